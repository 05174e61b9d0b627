namespace Mse.Population;

/// <summary>A stock by age alone, as a yearly assessment takes it. Each value is a mean over the fish of that age.</summary>
/// <param name="FirstAge">That of the first values.</param>
/// <param name="Numbers">On the first of January.</param>
/// <param name="Caught">The numbers that a small F would kill, in proportion.</param>
/// <param name="SpawningTime">As a share of the year.</param>
internal sealed record AgeSummary(int FirstAge, double[] Numbers, double[] Caught, double SpawningTime)
{
    public int Ages => Numbers.Length;

    /// <summary>Per year.</summary>
    public required double[] M { get; init; }

    public required double[] Weight { get; init; }

    public required double[] Fecundity { get; init; }

    public required double[] CatchWeight { get; init; }

    /// <param name="biology">The usual year.</param>
    /// <param name="mix">How F is shared.</param>
    /// <param name="numbers">By area and cell. They weigh the means.</param>
    public static AgeSummary Of(AgeBiology biology, FleetMix mix, double[] numbers)
    {
        AgeLayout layout = biology.Layout;

        // An age that has no fish in January still needs its means.
        double[] fish = Array.ConvertAll(numbers, count => Math.Max(count, 1e-12 * numbers.Max()));
        double[] Sum(Func<int, int, double> perFish) =>
            [
                .. Enumerable
                    .Range(0, layout.Ages)
                    .Select(age =>
                        (
                            from area in Enumerable.Range(0, layout.Areas)
                            from morph in Enumerable.Range(0, layout.Morphs)
                            select fish[area * layout.Width + layout.Cell(morph, age)] * perFish(area, layout.Cell(morph, age))
                        ).Sum()
                    ),
            ];
        double Fished(int area, Func<Gear, double> part) =>
            Enumerable
                .Range(0, 12)
                .Sum(month =>
                    layout
                        .FleetsIn[area]
                        .Sum(fleet =>
                            mix.Shares[fleet]
                            * mix.Activity[month][fleet]
                            * part(biology.Seasons[layout.SeasonOf(month)].Gears[fleet])
                        )
                );
        double[] all = Sum((_, _) => 1);
        double[] caught = Sum((area, cell) => Fished(area, gear => gear.Killed[cell]));
        return new AgeSummary(layout.FirstAge, all, caught, biology.Spawning.Month / 12.0 + biology.Spawning.YearsLater)
        {
            M = Sum((_, cell) => biology.MeanM(cell)).Over(all),
            Weight = Sum((_, cell) => biology.Seasons[0].Weight[cell]).Over(all),
            Fecundity = Sum((_, cell) => biology.Fecundity[cell]).Over(all),
            CatchWeight = Sum((area, cell) => Fished(area, gear => gear.KilledWeight[cell])).Over(caught),
        };
    }

    public static AgeSummary Mean(IReadOnlyList<AgeSummary> stocks)
    {
        double[] Of(Func<AgeSummary, double[]> part) => Rows.Mean(stocks.Select(part));
        return stocks[0] with
        {
            Numbers = Of(stock => stock.Numbers),
            Caught = Of(stock => stock.Caught),
            M = Of(stock => stock.M),
            Weight = Of(stock => stock.Weight),
            Fecundity = Of(stock => stock.Fecundity),
            CatchWeight = Of(stock => stock.CatchWeight),
        };
    }

    /// <summary>Some of its ages, counted from the first. The last of them takes in all that are older.</summary>
    public AgeSummary Pooled(Range ages)
    {
        (int first, int count) = ages.GetOffsetAndLength(Ages);
        int last = first + count - 1;
        double[] Summed(double[] values) => [.. values[first..last], values[last..].Sum()];
        double[] Mean(double[] values, double[] weights) => Summed(values.Times(weights)).Over(Summed(weights));
        return new AgeSummary(FirstAge + first, Summed(Numbers), Summed(Caught), SpawningTime)
        {
            M = Mean(M, Numbers),
            Weight = Mean(Weight, Numbers),
            Fecundity = Mean(Fecundity, Numbers),
            CatchWeight = Mean(CatchWeight, Caught),
        };
    }
}
