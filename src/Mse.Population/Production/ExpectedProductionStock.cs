namespace Mse.Population;

/// <summary>
/// A production stock without process error. The year's surplus and predation come from January's biomass, in twelfths.
/// </summary>
internal sealed class ExpectedProductionStock : IExpectedStock
{
    private readonly Func<double, double> yearlyGain;
    private readonly ProductionCycle cycle;
    private readonly double bMsy;
    private double january;
    private double monthlyGain;

    /// <param name="yearlyGain">Surplus less predation, from January's biomass.</param>
    /// <param name="cycle">That of the fleet's pattern.</param>
    /// <param name="bMsy">It sets the floor.</param>
    /// <param name="month">The coming month.</param>
    /// <param name="biomass">At its start.</param>
    /// <param name="january">At the start of its year.</param>
    public ExpectedProductionStock(
        Func<double, double> yearlyGain,
        ProductionCycle cycle,
        double bMsy,
        Month month,
        double biomass,
        double january
    )
    {
        this.yearlyGain = yearlyGain;
        this.cycle = cycle;
        this.bMsy = bMsy;
        Month = month;
        Ssb = biomass;
        StartYear(january);
    }

    public Month Month { get; private set; }

    public double Ssb { get; private set; }

    public double? JanuaryBiomass => january;

    // In a steady year, a month's biomass is January's x (1 + harvest rate x (the share of the year gone - the share of its catch
    // gone)).
    public double? YearsCatch(double fPerYear, double shareBefore)
    {
        const double LeastOverJanuary = 0.05;
        double harvestRate = cycle.HarvestRateAt(fPerYear / 12);
        double overJanuary = 1 + harvestRate * ((Month.Number - 1) / 12.0 - shareBefore);
        return harvestRate * Ssb / Math.Max(overJanuary, LeastOverJanuary);
    }

    public double CatchAt(double f) =>
        ProductionCurve.CatchAboveFloor(Math.Min(f, ProductionCurve.MaxF) * Ssb, Ssb, monthlyGain, bMsy);

    public double Step(double f)
    {
        double landed = CatchAt(f);
        Ssb = Math.Max(ProductionCurve.Floor * bMsy, Ssb - landed + monthlyGain);
        Month += 1;
        if (Month.Number == 1)
            StartYear(Ssb);
        return landed;
    }

    public IExpectedStock Copy() => (IExpectedStock)MemberwiseClone();

    private void StartYear(double biomass)
    {
        january = biomass;
        monthlyGain = yearlyGain(biomass) / 12;
    }
}
