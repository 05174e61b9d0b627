namespace Mse.Population;

/// <summary>
/// A stock that has settled under a constant F, or into a yearly cycle. Values are means over the months, and catch is per month.
/// SSB per recruit is NaN in a model without recruits.
/// </summary>
internal readonly record struct Equilibrium(
    double Ssb,
    double Biomass,
    double ExploitableBiomass,
    double Catch,
    double SsbPerRecruit
)
{
    /// <summary>See <see cref="ReferenceYear.SsbShape"/>.</summary>
    public double[]? SsbShape { get; init; }

    /// <summary>See <see cref="ReferenceYear.CatchPerF"/>.</summary>
    public double[]? CatchPerF { get; init; }

    /// <summary>Each month's value over their mean. Null if all are 0.</summary>
    public static double[]? ShapeOf(double[] months)
    {
        double mean = months.Average();
        return mean > 0 ? Array.ConvertAll(months, value => value / mean) : null;
    }

    public Equilibrium Times(double factor) =>
        this with
        {
            Ssb = Ssb * factor,
            Biomass = Biomass * factor,
            ExploitableBiomass = ExploitableBiomass * factor,
            Catch = Catch * factor,
        };

    /// <summary>This as the reference, reached at a mean F a month.</summary>
    public ReferenceYear AsReference(double f) => new(f, Ssb, SsbShape, CatchPerF);
}
