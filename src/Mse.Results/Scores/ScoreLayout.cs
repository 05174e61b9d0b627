namespace Mse.Results;

/// <summary>What is counted in each future. All are months, but for the declines and the fits.</summary>
internal enum Tally
{
    StockLimit,
    StockTrigger,

    // Two rows of each decision table. The `target` row is what they leave of the stock's zone.
    RuleLimitStockLimit,
    RuleLimitStockTrigger,
    RuleLimitStockTarget,
    RuleTriggerStockLimit,
    RuleTriggerStockTrigger,
    RuleTriggerStockTarget,
    InForceLimitStockLimit,
    InForceLimitStockTrigger,
    InForceLimitStockTarget,
    InForceTriggerStockLimit,
    InForceTriggerStockTrigger,
    InForceTriggerStockTarget,

    KobeGreen,
    Overfishing,
    Closed,
    LongestClosure,
    BeforeRebuilding,
    Capped,
    Declines,
    DeclinesCut,
    BeforeCuts,
    Fits,
    FailedFits,
    FallbackMonths,
    ZMonths,
    ZAboveReference,
    IndexMonths,
}

/// <summary>What is averaged in each future. Each is also the metric of the same name.</summary>
internal enum Average
{
    MeanCatch,
    ShortTermCatch,
    LongTermCatch,
    MeanCatchRatio,
    CatchChange,
    Aav,
    MeanEffort,
    MeanCatchRate,
    MeanSsbRatio,
    FinalSsbRatio,
    MeanZRatio,
    EstimateBias,
    EstimateError,
    MeanLandings,
}

/// <summary>
/// The order and names of the integer columns of `scores`: the tallies, the months under each band's edge, and the months under
/// the limit in each year.
/// </summary>
internal static class ScoreLayout
{
    public const int FirstBand = (int)Tally.IndexMonths + 1;
    public const int Edges = 4;
    public const int FirstYear = FirstBand + 6 * Edges;
    public const int Averages = (int)Average.MeanLandings + 1;

    /// <summary>
    /// A value within this share of a boundary is on it, so that rounding cannot make fishing at Fmsy into overfishing.
    /// </summary>
    public const double Tolerance = 1e-9;

    /// <summary>A value is under a boundary only if it is under this share of it.</summary>
    public const double Below = 1 - Tolerance;

    public static IReadOnlyList<string> BandQuantities { get; } =
    ["ssb", "biomass", "exploitable_biomass", "catch", "f", "index"];

    public static ReadOnlySpan<double> BandEdges => [0.5, 0.8, 1, 1.2];

    public static IReadOnlyList<string> AverageNames { get; } = [.. Enum.GetValues<Average>().Select(Words.Of)];

    private static string[] FixedNames { get; } =
    [
        .. Enum.GetValues<Tally>().Select(Words.Of),
        .. BandQuantities.SelectMany(quantity =>
            BandEdges.ToArray().Select(edge => Invariant($"{quantity}_under_{100 * edge:0}"))
        ),
    ];

    public static string[] CountNames(int years) =>
        [.. FixedNames, .. Enumerable.Range(1, years).Select(year => Invariant($"stock_limit_year_{year}"))];
}

/// <summary>
/// Years that are scored together: the whole run, or a named period. <paramref name="FirstYear"/> counts from 0.
/// </summary>
internal sealed record ScoreWindow(string? Period, int FirstYear, int Years)
{
    public int Months => 12 * Years;

    /// <summary>The name of a metric or a column in this window, such as `mean_catch[long]`.</summary>
    public string Name(string plain) => Period is null ? plain : $"{plain}[{Period}]";
}
