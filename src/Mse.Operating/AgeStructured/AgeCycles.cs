using System.Collections.Concurrent;

namespace Mse.Operating;

/// <summary>A stock's biology and fleets, with the equilibria found so far. Replicates with the same biology share one.</summary>
internal sealed class AgeCycles(AgeBiology[] years, FleetMix mix, double[] pattern)
{
    private const int MostKept = 2000;

    private readonly ConcurrentDictionary<(double F, double MScale), Equilibrium> known = new();
    private readonly ConcurrentDictionary<AgeSeason, SeasonWeights> weights = new(ReferenceEqualityComparer.Instance);
    private int kept;
    private SettledNumbers? lastSettled;

    public AgeBiology[] Years => years;

    /// <summary>The mean of the years, which reference points and forecasts use.</summary>
    public AgeBiology Usual { get; } = years.Length == 1 ? years[0] : AgeBiology.Mean(years);

    public FleetMix Mix => mix;

    public double[] Pattern => pattern;

    /// <summary>By area and cell, what a fish adds to the biomass and to the exploitable biomass in a season.</summary>
    public SeasonWeights WeightsIn(AgeSeason season) => weights.GetOrAdd(season, static (own, cycles) => cycles.Weigh(own), this);

    /// <summary>At a mean F a month.</summary>
    public Equilibrium PerRecruit(double f, double mScale = 1)
    {
        if (known.TryGetValue((f, mScale), out Equilibrium found))
            return found;
        found = new AgeEquilibrium(Usual, mix, pattern, mScale).PerRecruit(f);
        if (kept < MostKept && known.TryAdd((f, mScale), found))
            Interlocked.Increment(ref kept);
        return found;
    }

    /// <summary>The stock that an F has settled, with some recruits each year.</summary>
    public AgeStart Settled(double f, double recruits)
    {
        SettledNumbers? last = lastSettled;
        if (last?.F != f)
            lastSettled = last = new SettledNumbers(f, new AgeEquilibrium(Usual, mix, pattern).January(f));
        double[] numbers = last.PerRecruit.Times(recruits);
        int lags = Usual.Arrivals.Max(arrival => arrival.Lag);
        return new AgeStart(numbers, HasRecruits: false, recruits * PerRecruit(f).Ssb, [.. Enumerable.Repeat(recruits, lags)]);
    }

    /// <summary>
    /// A stock known by its January numbers. Its last SSB is taken to be its next, if it is fished at an F until then.
    /// </summary>
    public AgeStart From(double[] numbers, double f, Func<double, double> curve)
    {
        var start = new AgeStart(numbers, HasRecruits: true, Ssb: 0, []);
        double[] fleetF = new double[Usual.Layout.Fleets];

        // Recruits that join before the spawning come from the SSB that is sought, and may add to it.
        for (int round = 0; round < 50; round++)
        {
            var stock = new AgePopulation(Usual, start, curve);
            for (stock.Open(withRecruits: false); stock.Month < Usual.Spawning.Month; stock.Open())
            {
                mix.Spread(stock.Month, f * pattern[stock.Month], fleetF);
                stock.Fish(stock.Season, fleetF);
                stock.Die();
                stock.Close();
            }

            if (Math.Abs(stock.Ssb - start.Ssb) <= 1e-13 * stock.Ssb)
                break;
            start = start with { Ssb = stock.Ssb };
        }

        return start;
    }

    private SeasonWeights Weigh(AgeSeason season)
    {
        AgeLayout layout = Usual.Layout;
        double[] exploitable = new double[layout.Areas * layout.Width];
        for (int fleet = 0; fleet < layout.Fleets; fleet++)
        {
            for (int cell = 0; cell < layout.Width; cell++)
                exploitable[layout.FleetAreas[fleet] * layout.Width + cell] +=
                    mix.Shares[fleet] * season.Gears[fleet].KilledWeight[cell];
        }

        return new SeasonWeights(season, [.. Enumerable.Repeat(season.Weight, layout.Areas).SelectMany(row => row)], exploitable);
    }

    private sealed record SettledNumbers(double F, double[] PerRecruit);
}

internal sealed record SeasonWeights(AgeSeason Season, double[] Biomass, double[] Exploitable);
