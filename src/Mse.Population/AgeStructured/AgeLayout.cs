namespace Mse.Population;

/// <summary>
/// The shape of an age-structured stock. A cell is one age of one morph. Biology has a value for each cell, and numbers have
/// one such row for each area. Rows are padded with zeros to whole vectors. Months and seasons count from 0.
/// </summary>
internal sealed class AgeLayout
{
    private readonly int[] seasonOfMonth;

    public AgeLayout(int firstAge, int ages, int morphs, int areas, int[] seasonMonths, int[] fleetAreas)
    {
        FirstAge = firstAge;
        Ages = ages;
        Morphs = morphs;
        Areas = areas;
        SeasonMonths = seasonMonths;
        FleetAreas = fleetAreas;
        Width = (morphs * ages + Lanes512.Count - 1) / Lanes512.Count * Lanes512.Count;
        seasonOfMonth = [.. seasonMonths.SelectMany((months, season) => Enumerable.Repeat(season, months))];
        FleetsIn =
        [
            .. Enumerable
                .Range(0, areas)
                .Select(area => Enumerable.Range(0, Fleets).Where(fleet => fleetAreas[fleet] == area).ToArray()),
        ];
    }

    public int FirstAge { get; }

    public int Ages { get; }

    /// <summary>Whether fish stay in the last age. Otherwise they die after it.</summary>
    public bool HasPlusGroup { get; init; } = true;

    public int Morphs { get; }

    public int Areas { get; }

    public int[] SeasonMonths { get; }

    public int Seasons => SeasonMonths.Length;

    public int[] FleetAreas { get; }

    public int Fleets => FleetAreas.Length;

    /// <summary>By area.</summary>
    public int[][] FleetsIn { get; }

    /// <summary>The length of a row.</summary>
    public int Width { get; }

    /// <summary><paramref name="age"/> counts from the first.</summary>
    public int Cell(int morph, int age) => morph * Ages + age;

    public int SeasonOf(int month) => seasonOfMonth[month];

    public int FirstMonthOf(int season) => Array.IndexOf(seasonOfMonth, season);

    public bool EndsSeason(int month) => month == 11 || seasonOfMonth[month + 1] != seasonOfMonth[month];

    /// <summary>A row from each morph's values at age.</summary>
    public double[] Row(Func<int, double[]> ofMorph)
    {
        double[] row = new double[Width];
        for (int morph = 0; morph < Morphs; morph++)
            ofMorph(morph).AsSpan(0, Ages).CopyTo(row.AsSpan(Cell(morph, 0)));
        return row;
    }
}
