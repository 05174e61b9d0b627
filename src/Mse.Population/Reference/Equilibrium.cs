namespace Mse.Population;

/// <summary>A stock that has settled under a constant F. Catch is per month. SSB per recruit is NaN in a model without recruits.</summary>
internal readonly record struct Equilibrium(double Ssb, double Biomass, double ExploitableBiomass, double Catch, double SsbPerRecruit)
{
    public Equilibrium Times(double factor) => new(Ssb * factor, Biomass * factor, ExploitableBiomass * factor, Catch * factor, SsbPerRecruit);
}
