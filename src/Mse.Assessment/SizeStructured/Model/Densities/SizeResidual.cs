using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>One observation beside its fit.</summary>
/// <param name="Source">The table that it came from.</param>
/// <param name="Month">Counted from the model's first.</param>
/// <param name="Group">Its grade or sample group, if any.</param>
/// <param name="Grams">The mean tail weight of its class, or NaN.</param>
/// <param name="Observed">In the source's own unit.</param>
/// <param name="Expected">In the same unit.</param>
/// <param name="Sd">Of the observation about what is expected.</param>
internal readonly record struct SizeResidual(
    SizeSource Source,
    int Month,
    string Group,
    double Grams,
    double Observed,
    double Expected,
    double Sd
)
{
    public double Standardised => Sd > 0 ? (Observed - Expected) / Sd : 0;
}

/// <summary>A log density, with its slopes in what is expected and in the scale of the variance.</summary>
internal readonly record struct ScaledTerm(double Value, double InExpected, double InScale)
{
    /// <summary>
    /// A normal whose variance is scale x expected (equation 8). The value lacks -ln(2 pi variance) / 2, which the caller takes
    /// from <paramref name="variances"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScaledTerm Normal(double observed, double expected, double scale, ref LogProduct variances)
    {
        double variance = scale * expected;
        double precision = 1 / variance;
        double pull = (observed - expected) * precision;
        double square = pull * (observed - expected);
        double inVariance = (square - 1) / 2 * precision;
        variances.Add(2 * Math.PI * variance);
        return new ScaledTerm(-square / 2, pull + inVariance * scale, inVariance * expected);
    }
}
