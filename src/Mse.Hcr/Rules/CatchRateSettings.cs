using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>
/// The seabob rule (Medley 2019): effort follows a smoothed catch rate down a ramp.
/// <see cref="QuarterlyBudget{T}"/> keeps its accounts. A named series, such as one fleet's catch rate, may stand for the
/// fishery's.
/// </summary>
internal sealed record CatchRateSettings(Ramp Ramp, double Smoothing, double Recovery) : ILaneRuleSettings
{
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
        var settings = new CatchRateSettings(ramp, smoothing, recovery);
        return new RuleDefinition(Control.EffortPerMonth, series is null ? null : () => new SeriesRateRule(settings, series))
        {
            LaneSettings = series is null ? settings : null,
            Shape = ramp.Shape(axis, RuleAxis.EffortPerMonth),
            Series = block.Optional("series"),
            Texts = series is null ? [] : new Dictionary<string, string> { ["series"] = series },
            Every = 1,
            Lag = 2,
            BudgetPerMonth = max,
            DeepestCut = ramp.DeepestCut,
        };
    }

    /// <summary>The index after a month. It recovers in a closure, and stands still in a month with no data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T NextIndex<T>(T index, T rate, T isClosed, T smoothing, T recovery)
        where T : struct, ILanes<T>
    {
        T smoothed = T.Select(Lanes.IsKnown(rate), smoothing * rate + (1 - smoothing) * index, index);
        return T.Select(isClosed, index * (1 + recovery), smoothed);
    }

    public ILaneRule<T> Create<T>(ReadOnlySpan<Policy> policies, ReportLanes<T> data)
        where T : struct, ILanes<T> => new CatchRateRule<T>(policies, data);

    public CatchRateWorking Working(double index, (double IndexBefore, double CatchRate, bool Closed) lastStep) =>
        new(Ramp.Limit, Ramp.Trigger, Ramp.Min, Ramp.Max, Smoothing, Recovery) { LastStep = lastStep, Index = index };
}

/// <summary>A rule whose index may be known from an earlier advice.</summary>
internal interface IStartsFromIndex
{
    /// <summary>The index stands for the first months of the data.</summary>
    void StartAt(double index, int monthsCovered);
}
