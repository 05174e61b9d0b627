namespace Mse.Population;

/// <summary>The terms on which one stock's fleets fish. One instance serves one thread.</summary>
/// <param name="mix">How an F is shared.</param>
internal sealed class Regulation(FleetMix mix)
{
    private readonly Dictionary<AgeSeason, AgeSeason> regulated = new(ReferenceEqualityComparer.Instance);

    public FleetMix Mix => mix;

    /// <summary>Zero if there is none.</summary>
    public double MinimumSize { get; init; }

    public bool LimitsLandings { get; init; }

    /// <summary>Empty unless a quota is allocated.</summary>
    public QuotaGroup[] Groups { get; init; } = [];

    /// <summary>A season with the gear that the terms leave.</summary>
    public AgeSeason Apply(AgeSeason season)
    {
        if (MinimumSize == 0)
            return season;
        if (!regulated.TryGetValue(season, out AgeSeason? found))
            regulated[season] = found = season with
            {
                Gears = Array.ConvertAll(season.Gears, gear => gear.WithMinimumSize(MinimumSize)),
            };
        return found;
    }

    /// <summary>The row of a gear that a quota counts.</summary>
    public double[] Counted(Gear gear) => LimitsLandings ? gear.LandedWeight : gear.KilledWeight;
}

/// <summary>Fleets with one share of a quota between them. Their F is in fixed proportions, which add up to 1.</summary>
internal sealed record QuotaGroup(double Share, int[] Fleets, double[] Proportions);
