using System.Collections.Concurrent;

namespace Mse.Population;

/// <summary>What a unit of one fleet's F does to a fish of each cell, in one season.</summary>
/// <param name="Killed">Selectivity x (retention + (1 - retention) x discard mortality).</param>
/// <param name="KilledWeight">The same, times the weight of those fish.</param>
/// <param name="Landed">Selectivity x retention.</param>
/// <param name="LandedWeight">The same, times the weight of those fish.</param>
internal sealed record Gear(double[] Killed, double[] KilledWeight, double[] Landed, double[] LandedWeight)
{
    // A search over minimum sizes must not fill the memory.
    private const int MostKept = 64;

    private ConcurrentDictionary<double, Gear>? bySize;

    /// <summary>The part of its landings that is shorter than a length. Null where lengths are not known.</summary>
    public Func<double, Undersized>? Under { get; init; }

    public bool Discards { get; } = !KilledWeight.SequenceEqual(LandedWeight);

    public static Gear Mean(IReadOnlyList<Gear> years) =>
        new(
            Rows.Mean(years.Select(year => year.Killed)),
            Rows.Mean(years.Select(year => year.KilledWeight)),
            Rows.Mean(years.Select(year => year.Landed)),
            Rows.Mean(years.Select(year => year.LandedWeight))
        )
        {
            Under = years[^1].Under,
        };

    /// <summary>The same gear on fish that are heavier by a factor in each cell.</summary>
    public Gear Reweighted(double[] factors) =>
        new(Killed, KilledWeight.Times(factors), Landed, LandedWeight.Times(factors)) { Under = Under };

    /// <summary>Shorter fish are still caught, but are released, and some of them survive.</summary>
    public Gear WithMinimumSize(double length)
    {
        ConcurrentDictionary<double, Gear> known = bySize ??= new(concurrencyLevel: 1, capacity: 1);
        if (known.Count > MostKept)
            known.Clear();
        return known.GetOrAdd(length, Releasing);
    }

    private Gear Releasing(double length)
    {
        Undersized released = Under!(length);
        static double[] Less(double[] whole, double[] landed, double[] shares) =>
            [.. whole.Select((value, cell) => Math.Max(0, value - landed[cell] * shares[cell]))];
        return new Gear(
            Less(Killed, Landed, released.SurvivingNumbers),
            Less(KilledWeight, LandedWeight, released.SurvivingWeight),
            Less(Landed, Landed, released.Numbers),
            Less(LandedWeight, LandedWeight, released.Weight)
        );
    }
}

/// <summary>Shares of each cell's landings: those under a length, and those that are and would survive release.</summary>
internal sealed record Undersized(double[] Numbers, double[] Weight, double[] SurvivingNumbers, double[] SurvivingWeight);
