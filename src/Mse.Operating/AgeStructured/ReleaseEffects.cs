namespace Mse.Operating;

/// <summary>
/// What one replicate's fleets discard from its starting stock, and what a minimum size would make them release.
/// </summary>
/// <param name="Discards">Whether any has dead discards without it.</param>
/// <param name="ReleasedShare">Of the weight that they would otherwise land.</param>
/// <param name="AllDie">The fleets that release some fish under it, of which none survive.</param>
internal sealed record ReleaseEffects(bool Discards, double ReleasedShare, string[] AllDie)
{
    private const double Negligible = 1e-6;

    public bool Releases => ReleasedShare > Negligible;

    /// <summary><paramref name="minimumSize"/> is 0 if there is none.</summary>
    public static ReleaseEffects Of(IStockDraw stock, double minimumSize)
    {
        var draw = (AgeDraw)stock;
        AgeBiology biology = draw.Cycles.Usual;
        bool discards = biology.Seasons.Any(season => season.Gears.Any(gear => gear.Discards));
        if (minimumSize == 0)
            return new ReleaseEffects(discards, 0, []);
        var population = new AgePopulation(biology, draw.Start, draw.Recruitment.Expected);
        population.Open(withRecruits: !draw.Start.HasRecruits);
        double Taken(int fleet, Func<Gear, double[]> row) =>
            biology.Seasons.Sum(season => population.Weigh(biology.Layout.FleetAreas[fleet], row(season.Gears[fleet])));
        double Lost(int fleet, Func<Gear, double[]> row) =>
            Taken(fleet, row) - Taken(fleet, gear => row(gear.WithMinimumSize(minimumSize)));
        double AsUsual(Func<int, double> value) => draw.Cycles.Mix.Shares.Select((share, fleet) => share * value(fleet)).Sum();
        bool AllDie(int fleet) =>
            Lost(fleet, gear => gear.LandedWeight) > Negligible * Taken(fleet, gear => gear.LandedWeight)
            && Lost(fleet, gear => gear.KilledWeight) <= 1e-12 * Taken(fleet, gear => gear.KilledWeight);
        return new ReleaseEffects(
            discards,
            AsUsual(fleet => Lost(fleet, gear => gear.LandedWeight)) / AsUsual(fleet => Taken(fleet, gear => gear.LandedWeight)),
            [.. draw.Source.Fleets.Where((_, fleet) => AllDie(fleet))]
        );
    }
}
