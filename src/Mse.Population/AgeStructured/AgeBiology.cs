namespace Mse.Population;

/// <summary>One calendar year of an age-structured stock and of its fleets' gear.</summary>
/// <param name="Layout">Its shape.</param>
/// <param name="Seasons">From January on.</param>
/// <param name="Fecundity">What a fish of each cell adds to the SSB at spawning.</param>
/// <param name="Spawning">When that is.</param>
/// <param name="Arrivals">Where and when a year class joins.</param>
internal sealed record AgeBiology(
    AgeLayout Layout,
    AgeSeason[] Seasons,
    double[] Fecundity,
    Spawning Spawning,
    Arrival[] Arrivals
)
{
    /// <summary>A cell's M over the whole year.</summary>
    public double MeanM(int cell) => Seasons.Zip(Layout.SeasonMonths, (season, months) => season.M[cell] * months / 12).Sum();

    /// <summary>The mean of years that differ in M, weights, maturity and gear alone.</summary>
    public static AgeBiology Mean(IReadOnlyList<AgeBiology> years)
    {
        AgeSeason MeanOf(AgeSeason[] seasons) =>
            seasons[^1] with
            {
                M = Rows.Mean(seasons.Select(season => season.M)),
                Weight = Rows.Mean(seasons.Select(season => season.Weight)),
                Gears =
                [
                    .. seasons[^1].Gears.Select((_, fleet) => Gear.Mean([.. seasons.Select(season => season.Gears[fleet])])),
                ],
            };
        return years[^1] with
        {
            Seasons = [.. years[^1].Seasons.Select((_, season) => MeanOf([.. years.Select(year => year.Seasons[season])]))],
            Fecundity = Rows.Mean(years.Select(year => year.Fecundity)),
        };
    }
}

/// <param name="M">Per year.</param>
/// <param name="Weight">Of a fish in the sea, as the season starts.</param>
/// <param name="Gears">By fleet.</param>
/// <param name="Moves">At its end, and in December after ageing.</param>
internal sealed record AgeSeason(double[] M, double[] Weight, Gear[] Gears, Move[] Moves);

/// <summary>The share of each cell that leaves one area for another.</summary>
internal sealed record Move(int From, int To, double[] Shares);

/// <summary>Spawning is some years, or none, after the start of a month. That month's mortality applies over them.</summary>
internal readonly record struct Spawning(int Month, double YearsLater = 0);

/// <summary>A share of a year class, which joins at the start of a month, some calendar years after it was spawned.</summary>
internal readonly record struct Arrival(int Area, int Cell, int Month, int Lag, double Share);
