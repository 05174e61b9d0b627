namespace Mse.Core;

/// <summary>The catch a year that an F takes from a stock over the months of one advice.</summary>
internal sealed class YieldCurve
{
    private readonly IExpectedStock start;
    private readonly FishingPlan plan;
    private readonly int months;
    private readonly double referenceF;
    private readonly double referenceCatch;

    /// <param name="start">The stock when the advice takes effect. It is not changed.</param>
    /// <param name="plan">Gives each month's share of the F.</param>
    /// <param name="months">How long the advice lasts.</param>
    /// <param name="referenceF">Per year.</param>
    public YieldCurve(IExpectedStock start, FishingPlan plan, int months, double referenceF)
    {
        this.start = start;
        this.plan = plan;
        this.referenceF = referenceF;
        // Advice for months with no fishing still needs a value, since the next may build on it.
        this.months = Enumerable.Range(0, months).Any(month => plan.Share(start.Month + month) > 0) ? months : 12;
        referenceCatch = Simulate(referenceF);
        double plainShare = new Estimate(1, 1, referenceF) { MPerYear = start.MPerYear }.CatchAt(referenceF);
        Biomass = start.JanuaryBiomass is not null || plainShare == 0 ? start.Ssb : referenceCatch / plainShare;
    }

    /// <summary>See <see cref="Estimate.Biomass"/>.</summary>
    public double Biomass { get; }

    public double CatchPerBiomass(double fPerYear) =>
        Biomass > 0 ? (fPerYear == referenceF ? referenceCatch : Simulate(fPerYear)) / Biomass : 0;

    public int MonthsToSpawning => start.MonthsToSpawning;

    /// <summary>The SSB after some months at an F.</summary>
    public double SsbAfter(int steps, double fPerYear)
    {
        IExpectedStock stock = steps == 0 ? start : start.Copy();
        Fish(stock, steps, fPerYear);
        return stock.Ssb;
    }

    private double Simulate(double fPerYear) => fPerYear == 0 ? 0 : Fish(start.Copy(), months, fPerYear);

    // Returns the catch a year.
    private double Fish(IExpectedStock stock, int steps, double fPerYear)
    {
        double landed = 0;
        double years = 0;
        double? yearsCatch = null;
        for (int month = 0; month < steps; month++)
        {
            if (month % 12 == 0)
                yearsCatch = stock.YearsCatch(fPerYear, plan.ShareBefore(stock.Month));
            double share = plan.Share(stock.Month);
            landed += stock.Step(Math.Min(share * (yearsCatch / stock.Ssb ?? fPerYear), plan.Season.MaxF));
            years += share;
        }

        return years > 0 ? landed / years : 0;
    }
}
