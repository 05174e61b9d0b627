namespace Mse.Core;

/// <summary>A rule that can give the numbers of its latest decision, so that an advice page can show the sum.</summary>
internal interface IShowsWorking
{
    RuleWorking Working(Estimate? estimate);
}

internal abstract record RuleWorking
{
    /// <summary>The level of the index or the SSB that the rule acted on, if it has one.</summary>
    public double Index { get; init; } = double.NaN;

    /// <summary>The yearly trend of the log index, if the rule acted on that.</summary>
    public double IndexSlope { get; init; } = double.NaN;
}

/// <summary>The status is the one on the ramp, which is a percentile of the estimate if the rule takes one.</summary>
internal sealed record HockeyStickWorking(double Status, double FPerYear) : RuleWorking;

/// <summary>The forecast SSB, the F on the rule's line there, and the F advised, which differs only under the limit.</summary>
internal sealed record IcesWorking(double Target, double Trigger, double Limit, double Ssb, double LineF, double FPerYear)
    : RuleWorking;

internal sealed record HarvestRateWorking(
    string Series,
    int Months,
    IReadOnlyList<Observation> Values,
    double HarvestRate,
    double Trigger,
    double Multiplier
) : IndexWorking(Series, Months, Values);

/// <summary>The ramp, and the step that made the latest index.</summary>
internal sealed record CatchRateWorking(double Limit, double Trigger, double Min, double Max, double Smoothing, double Recovery)
    : RuleWorking
{
    public required (double IndexBefore, double CatchRate, bool Closed) LastStep { get; init; }
}

/// <summary>A rule on a window of an index, with the values that it used, newest first.</summary>
internal abstract record IndexWorking(string Series, int Months, IReadOnlyList<Observation> Values) : RuleWorking;

internal sealed record IndexTargetWorking(
    string Series,
    int Months,
    IReadOnlyList<Observation> Values,
    double Target,
    double AtTarget,
    double Gain
) : IndexWorking(Series, Months, Values);

/// <summary>A value of zero stands as a share of the highest.</summary>
internal sealed record IndexSlopeWorking(
    string Series,
    int Months,
    IReadOnlyList<Observation> Values,
    double Gain,
    double ZeroShare
) : IndexWorking(Series, Months, Values);
