using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>
/// The seabob rule (Medley 2019): effort follows a smoothed catch rate down a ramp.
/// <see cref="QuarterlyBudget"/> keeps its accounts.
/// </summary>
internal sealed class CatchRateRule(Ramp ramp, double smoothing, double recovery) : IGradedRule, IShowsWorking
{
    private int monthsSeen = -1;
    private (double IndexBefore, double CatchRate, bool Closed) lastStep = (double.NaN, double.NaN, false);

    public double Index { get; private set; }

    [Registered("catch_rate")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        double max = context.Level(block, "max_effort", RuleAxis.EffortPerMonth);
        double min = context.Level(block, "min_effort", RuleAxis.EffortPerMonth, 0);
        double trigger = context.Level(block, "trigger", RuleAxis.CatchRate);
        double limit = context.Level(block, "limit", RuleAxis.CatchRate);
        double smoothing = context.Number(block, "smoothing", new Interval(0, 1, OpenLower: true), 0.75);
        double recovery = context.Number(block, "recovery", Interval.Share, 0.15);
        Ramp ramp = new Ramp(limit, trigger, min, max).Checked(block, "min_effort", "max_effort");
        return new RuleDefinition(Control.EffortPerMonth, () => new CatchRateRule(ramp, smoothing, recovery))
        {
            Shape = ramp.Shape(RuleAxis.CatchRate, RuleAxis.EffortPerMonth),
            Every = 1,
            Lag = 2,
            BudgetPerMonth = max,
            DeepestCut = ramp.DeepestCut,
        };
    }

    /// <summary>Starts from a known index, which stands for the first months of the data.</summary>
    public void StartAt(double index, int monthsCovered)
    {
        Index = index;
        monthsSeen = monthsCovered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Advice Decide(Situation situation)
    {
        Observations data = situation.Data;
        if (monthsSeen < 0)
        {
            Index = data.StartingCatchRate;
            monthsSeen = 0;
        }
        for (; monthsSeen < data.Catch.Length; monthsSeen++)
        {
            // The index recovers in a closure, and stands still in a month with no data.
            double effort = data.Effort[monthsSeen];
            double rate = data.CatchRateScale * data.Catch[monthsSeen] / effort;
            lastStep = (Index, rate, effort == 0);
            Index =
                effort == 0 ? Index * (1 + recovery)
                : double.IsNaN(rate) ? Index
                : smoothing * rate + (1 - smoothing) * Index;
        }

        return ramp.At(Index);
    }

    public RuleWorking Working(Estimate? estimate) =>
        new CatchRateWorking(ramp.Limit, ramp.Trigger, ramp.Min, ramp.Max, smoothing, recovery)
        {
            LastStep = lastStep,
            Index = Index,
        };

    public AdviceRange Range(Situation situation) => new(ramp.Max, ramp.Min);
}
