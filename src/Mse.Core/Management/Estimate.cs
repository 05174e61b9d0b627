namespace Mse.Core;

/// <summary>An estimator's view of the stock at the end of its data.</summary>
/// <param name="SsbRatio">Spawning biomass over its reference level.</param>
/// <param name="Biomass">The stock that fishing acts on, in the unit of catch.</param>
/// <param name="ReferenceFPerYear">The reference fishing mortality, such as Fmsy.</param>
public readonly record struct Estimate(double SsbRatio, double Biomass, double ReferenceFPerYear)
{
    /// <summary>What an estimator returns when its fit fails. The scenario's fallback then applies.</summary>
    public static Estimate Failed { get; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>The standard error of ln <see cref="SsbRatio"/>.</summary>
    public double SsbRatioLogSd { get; init; }

    /// <summary>The standard error of the log of the catch at the reference F.</summary>
    public double CatchLogSd { get; init; }

    /// <summary>Natural mortality, for a stock that gains no recruits within a year. Leave it null where catch is F x biomass.</summary>
    public double? MPerYear { get; init; }

    internal bool IsUsable =>
        Interval.NonNegative.Contains(SsbRatio) && Interval.NonNegative.Contains(Biomass) && Interval.NonNegative.Contains(ReferenceFPerYear)
        && Interval.NonNegative.Contains(SsbRatioLogSd) && Interval.NonNegative.Contains(CatchLogSd) && Interval.NonNegative.Contains(MPerYear ?? 0);

    /// <summary>A year's catch at a fishing mortality: Baranov's if <see cref="MPerYear"/> is given, else F x biomass.</summary>
    public double CatchAt(double fPerYear) =>
        MPerYear is { } m && m + fPerYear > 0 ? Biomass * fPerYear / (fPerYear + m) * (1 - Math.Exp(-fPerYear - m)) : Biomass * fPerYear;
}
