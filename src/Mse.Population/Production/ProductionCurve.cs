namespace Mse.Population;

/// <summary>
/// Pella and Tomlinson's surplus production: Schaefer's at shape 2, and Fox's in the limit of shape 1. Rates are per year.
/// </summary>
internal readonly record struct ProductionCurve(double R, double K, double Shape)
{
    /// <summary>The lowest B / Bmsy.</summary>
    public const double Floor = 0.001;

    /// <summary>The greatest share of the biomass that a month can take.</summary>
    public const double MaxF = 0.95;

    public double FMsy => R / Shape;

    /// <summary>K m^(-1/(m-1)).</summary>
    public double BMsy => K * (IsFox ? Math.Exp(-1) : Math.Pow(Shape, -1 / (Shape - 1)));

    public double Msy => FMsy * BMsy;

    private bool IsFox => Math.Abs(Shape - 1) < 1e-8;

    public static ProductionCurve FromMsy(double msy, double k, double shape) =>
        new(msy / new ProductionCurve(1, k, shape).Msy, k, shape);

    /// <summary>A year's predation, Holling's type III: predators x Omax x P² / (P² + P50²), with P = B / Bmsy.</summary>
    public static double Predation(double predators, double maxConsumption, double halfSaturation, double status) =>
        predators * maxConsumption * status * status / (status * status + halfSaturation * halfSaturation);

    /// <summary>
    /// The catch that is wanted, or as much of it as leaves the floor. <paramref name="gain"/> is the surplus less predation.
    /// </summary>
    public static double CatchAboveFloor(double wanted, double biomass, double gain, double bMsy) =>
        Math.Min(wanted, Math.Max(0, biomass + gain - Floor * bMsy));

    /// <summary>r / (m-1) x B x (1 - (B/K)^(m-1)).</summary>
    public double Surplus(double biomass) =>
        R * biomass * (IsFox ? -Math.Log(biomass / K) : (1 - Math.Pow(biomass / K, Shape - 1)) / (Shape - 1));

    /// <summary>The biomass at which surplus equals F x B.</summary>
    public double EquilibriumBiomass(double fPerYear) =>
        K * (IsFox ? Math.Exp(-fPerYear / R) : Math.Pow(Math.Max(0, 1 - fPerYear * (Shape - 1) / R), 1 / (Shape - 1)));
}
