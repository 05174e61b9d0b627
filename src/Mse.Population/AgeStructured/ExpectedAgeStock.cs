using System.Runtime.CompilerServices;

namespace Mse.Population;

/// <summary>
/// An age-structured stock with its fleets, whose coming years bring the usual biology and the expected recruits.
/// Its catch is what the quota in force counts.
/// </summary>
/// <param name="population">At the start of an open month.</param>
/// <param name="usual">The biology of later years.</param>
/// <param name="usualTerms">Those before any procedure's.</param>
internal sealed class ExpectedAgeStock(AgePopulation population, AgeBiology usual, Regulation usualTerms) : IExpectedStock
{
    // Scratch, which copies share.
    private readonly double[] fleetF = new double[usual.Layout.Fleets];
    private Regulation? imposed;
    private Month imposedFrom;

    public AgePopulation Population { get; private set; } = population;

    public required Month Month { get; set; }

    public double Ssb => Population.Ssb;

    public int MonthsToSpawning => Month.MonthsUntil(usual.Spawning.Month + 1) + Math.Sign(usual.Spawning.YearsLater);

    public Regulation Terms => imposed is not null && Month - imposedFrom >= 0 ? imposed : usualTerms;

    /// <summary>Null unless an allocated quota is in force.</summary>
    public QuotaPlan? Plan
    {
        get => field is not null && field.Covers(Month) ? field : null;
        private set;
    }

    public FleetMix Mix => Plan?.Mix ?? Terms.Mix;

    /// <summary>With the gear that the terms leave.</summary>
    public AgeSeason Season => Terms.Apply(Population.Season);

    /// <summary>The mean over the exploitable biomass.</summary>
    public double? MPerYear
    {
        get
        {
            AgeSeason season = Population.Season;
            double Exploitable(Func<Gear, double[]> weights) =>
                season
                    .Gears.Select(
                        (gear, fleet) =>
                            usualTerms.Mix.Shares[fleet] * Population.Weigh(usual.Layout.FleetAreas[fleet], weights(gear))
                    )
                    .Sum();
            double total = Exploitable(gear => gear.KilledWeight);
            return total > 0 ? Population.MScale * Exploitable(gear => gear.KilledWeight.Times(season.M)) / total : 0;
        }
    }

    public void Impose(Regulation terms, Month from)
    {
        imposed = terms;
        imposedFrom = from;
    }

    /// <summary>Sets this month's mortality, from each fleet's F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fish(ReadOnlySpan<double> f)
    {
        Regulation terms = Terms;
        Population.Fish(terms.Apply(Population.Season), f, terms.LimitsLandings);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CatchAt(double f)
    {
        Mix.Spread(Population.Month, f, fleetF);
        Fish(fleetF);
        return Population.WeightScale * Population.Kernel.Counted(Population.Numbers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step(double f)
    {
        Mix.Spread(Population.Month, f, fleetF);
        Fish(fleetF);
        return Finish();
    }

    /// <summary>Goes back to the state that this is a copy of.</summary>
    public void Restore(ExpectedAgeStock original)
    {
        Population.Restore(original.Population);
        Month = original.Month;
    }

    /// <summary>Fishes for some of the population's quiet months as one step, and leaves the stock where it stands.</summary>
    /// <param name="f">Each fleet's, over all those months.</param>
    /// <param name="months">How many.</param>
    /// <param name="catches">Each fleet's is added to this, or all of theirs if it has one place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fish(ReadOnlySpan<double> f, int months, Span<double> catches)
    {
        Regulation terms = Terms;
        AgeSeason season = terms.Apply(Population.Season);
        Population.Fish(season, f, terms.LimitsLandings, months);
        if (catches.Length == 1)
        {
            catches[0] += Population.WeightScale * Population.Kernel.Counted(Population.Numbers);
            return;
        }

        for (int fleet = 0; fleet < f.Length; fleet++)
            catches[fleet] += f[fleet] * Population.PerF(fleet, terms.Counted(season.Gears[fleet]));
    }

    /// <summary>Ends the months that were fished, opens the next, and returns their catch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Finish(int months = 1)
    {
        double counted = Population.Die();
        Population.Close(months);
        Month += months;
        if (Population.Month == 0)
            Population.Biology = usual;
        Population.Open();
        return counted;
    }

    public double[]? Allocate(double[] effortShares, double quota, double maxF) =>
        Terms.Groups.Length == 0
            ? null
            : Adopt(new QuotaPlanner(Terms.Groups, Terms.Mix).Plan(this, Copy(), effortShares, quota, maxF));

    /// <summary>Puts a plan into force, and returns each of its months' share of the quota.</summary>
    public double[] Adopt(QuotaPlan plan)
    {
        Plan = plan;
        return plan.Totals;
    }

    public ExpectedAgeStock Copy()
    {
        var copy = (ExpectedAgeStock)MemberwiseClone();
        copy.Population = Population.Copy();
        return copy;
    }

    IExpectedStock IExpectedStock.Copy() => Copy();
}
