using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>
/// The seabob rule (Medley 2019): effort follows a smoothed catch rate down a ramp.
/// <see cref="QuarterlyBudget"/> keeps its accounts. A named series, such as one fleet's catch rate, may stand for the fishery's.
/// </summary>
internal sealed class CatchRateRule(Ramp ramp, double smoothing, double recovery, string? series = null)
    : IGradedRule,
        IShowsWorking
{
    private int monthsSeen = -1;
    private int valuesSeen;
    private int monthsCovered;
    private (double IndexBefore, double CatchRate, bool Closed) lastStep = (double.NaN, double.NaN, false);

    public double Index { get; private set; }

    [Registered("catch_rate")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        double max = context.Level(block, "max_effort", RuleAxis.EffortPerMonth);
        double min = context.Level(block, "min_effort", RuleAxis.EffortPerMonth, 0);
        string? series = block.Optional("series") is { } named && !named.Is(IndexWindow.CatchRate) ? named.Text() : null;
        RuleAxis axis = series is null ? RuleAxis.CatchRate : RuleAxis.Index;
        double trigger = context.Level(block, "trigger", axis);
        double limit = context.Level(block, "limit", axis);
        double smoothing = context.Number(block, "smoothing", new Interval(0, 1, OpenLower: true), 0.75);
        double recovery = context.Number(block, "recovery", Interval.Share, 0.15);
        Ramp ramp = new Ramp(limit, trigger, min, max).Checked(block, "min_effort", "max_effort");
        return new RuleDefinition(Control.EffortPerMonth, () => new CatchRateRule(ramp, smoothing, recovery, series))
        {
            Shape = ramp.Shape(axis, RuleAxis.EffortPerMonth),
            Series = block.Optional("series"),
            Texts = series is null ? [] : new Dictionary<string, string> { ["series"] = series },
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
        this.monthsCovered = monthsCovered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Advice Decide(Situation situation)
    {
        Observations data = situation.Data;
        if (series is not null)
            return DecideOnSeries(data, data.Series(series));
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

    // The first value starts the index. Until there is one, nothing is cut.
    private Advice DecideOnSeries(Observations data, IReadOnlyList<Observation> values)
    {
        if (monthsSeen < 0)
            StartAt(double.NaN, 0);
        void TakeValuesBefore(int month)
        {
            for (; valuesSeen < values.Count && values[valuesSeen].Month - data.First < month; valuesSeen++)
            {
                double value = values[valuesSeen].Value;
                bool isCovered = monthsCovered > 0 && values[valuesSeen].Month - data.First < monthsCovered;
                if (double.IsNaN(value) || isCovered)
                    continue;
                lastStep = (double.IsNaN(Index) ? value : Index, value, false);
                Index = smoothing * value + (1 - smoothing) * lastStep.IndexBefore;
            }
        }

        for (; monthsSeen < data.Effort.Length; monthsSeen++)
        {
            int before = valuesSeen;
            TakeValuesBefore(monthsSeen + 1);
            if (valuesSeen > before)
                continue;
            bool closed = data.Effort[monthsSeen] == 0;
            lastStep = (Index, double.NaN, closed);
            Index *= closed ? 1 + recovery : 1;
        }

        TakeValuesBefore(int.MaxValue);
        return double.IsNaN(Index) ? new Advice(ramp.Max, Zone.Target) { BindingLimit = BindingLimit.Fallback } : ramp.At(Index);
    }
}
