using System.Text.Json.Serialization;

namespace Mse.Core;

/// <summary>An estimator's view of the stock. The built-in ones give it for the first month of the advice.</summary>
/// <param name="SsbRatio">Spawning biomass over its reference level.</param>
/// <param name="Biomass">
/// The stock that fishing acts on, in the unit of catch. Where a built-in model has recruits, it is the biomass from which F x
/// biomass, or Baranov's equation with <see cref="MPerYear"/>, gives the forecast catch at the reference F.
/// </param>
/// <param name="ReferenceFPerYear">The reference fishing mortality, such as Fmsy.</param>
public readonly record struct Estimate(double SsbRatio, double Biomass, double ReferenceFPerYear)
{
    /// <summary>What an estimator returns when its fit fails. The scenario's fallback then applies.</summary>
    public static Estimate Failed { get; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>
    /// The month at whose start the estimate holds, and is scored. Null stands for the month after the decision.
    /// </summary>
    [JsonIgnore]
    public Month? Month { get; init; }

    /// <summary>The standard error of ln <see cref="SsbRatio"/>.</summary>
    public double SsbRatioLogSd { get; init; }

    /// <summary>The standard error of the log of the catch at the reference F.</summary>
    public double CatchLogSd { get; init; }

    /// <summary>
    /// Natural mortality, for a stock that gains no recruits within a year. Leave it null where catch is F x biomass.
    /// </summary>
    public double? MPerYear { get; init; }

    /// <summary>Null for an estimator that makes no forecast.</summary>
    internal ForecastWorking? Working { get; init; }

    internal bool IsUsable =>
        Interval.NonNegative.Contains(SsbRatio)
        && Interval.NonNegative.Contains(Biomass)
        && Interval.NonNegative.Contains(ReferenceFPerYear)
        && Interval.NonNegative.Contains(SsbRatioLogSd)
        && Interval.NonNegative.Contains(CatchLogSd)
        && Interval.NonNegative.Contains(MPerYear ?? 0);

    /// <summary>
    /// The catch a year at a fishing mortality. A built-in estimator forecasts it over the months of the advice.
    /// Otherwise it is Baranov's if <see cref="MPerYear"/> is given, and else F x biomass.
    /// </summary>
    public double CatchAt(double fPerYear)
    {
        if (Working is not null)
            return Biomass * Working.Yield.CatchPerBiomass(fPerYear);
        return MPerYear is { } m && m + fPerYear > 0 ? Baranov.Catch(Biomass, fPerYear, m) : Biomass * fPerYear;
    }
}
