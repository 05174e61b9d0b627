namespace Mse.Core;

/// <summary>
/// A rule's diagram: straight lines through the points, with the zone boundaries on the x axis (NaN if it has none).
/// </summary>
internal sealed record RuleShape(RuleAxis XAxis, RuleAxis YAxis, double[] X, double[] Y, double Limit, double Trigger);

internal enum RuleAxis
{
    CatchRate,
    Index,
    IndexSlope,
    SsbRatio,
    EffortPerMonth,
    CatchPerYear,
    FPerYear,

    /// <summary>F over its estimated reference level.</summary>
    FRatio,

    /// <summary>New advice over the last.</summary>
    Change,

    /// <summary>In the stock's own unit.</summary>
    Ssb,
}
