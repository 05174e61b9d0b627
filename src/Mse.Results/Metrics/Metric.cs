namespace Mse.Results;

/// <summary>A measure of performance. <paramref name="Name"/> is its name in files. Its words are in Reporting.</summary>
internal sealed record Metric(string Name, MetricUnit Unit, Better Better)
{
    /// <summary>Whether it was scored by version 1.0, on each month's F and on the zones that rules named.</summary>
    public bool IsMonthly { get; init; }

    /// <summary>The period that it covers. Null for the whole run.</summary>
    public string? Period { get; init; }

    /// <summary>Its name without the period.</summary>
    public string Stem => Period is null ? Name : Name[..Name.IndexOf('[', StringComparison.Ordinal)];

    /// <summary>A future's part of the numerator and of the denominator, for a metric that is a ratio of counts.</summary>
    public Func<ScoreRow, (int Part, int Whole)>? Counted { get; init; }

    /// <summary>The score, for a metric that is its mean over the futures in which it is defined.</summary>
    public Average? Averaged { get; init; }

    /// <summary>
    /// It is a rate of error that is undefined only when there was no chance to err. It then meets an upper limit.
    /// </summary>
    public bool MayHaveNoOccasion { get; init; }
}

internal enum MetricUnit
{
    /// <summary>From 0 to 1, shown as a percentage.</summary>
    Share,

    /// <summary>A relative change, which may pass 1, shown as a percentage.</summary>
    Change,

    /// <summary>A multiple of a reference level.</summary>
    Ratio,
    Months,
    CatchPerMonth,
    EffortPerMonth,
    CatchRate,
}

internal enum Better
{
    Lower,
    Higher,
    Neither,
}

/// <summary>A figure with its Monte Carlo standard error. Either is NaN where it is undefined.</summary>
internal readonly record struct MetricValue(double Value, double McSe)
{
    public static MetricValue Undefined { get; } = new(double.NaN, double.NaN);
}
