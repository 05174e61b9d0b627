namespace Mse.Population;

/// <summary>How an index sees an age-structured stock.</summary>
/// <param name="Area">Null for all.</param>
/// <param name="Selected">[season][cell].</param>
internal sealed record AgeSurvey(int? Area, double[][] Selected)
{
    /// <summary>
    /// [season][cell]: the weight of the fish that it selects, and of those in the sea. Null if they are the same.
    /// </summary>
    public (double[][] Own, double[][] InSea)? Weights { get; init; }

    /// <summary>By calendar month, how many months after the start of that month it is taken.</summary>
    public double[] MonthsLater { get; init; } = new double[12];

    /// <summary>Whether it adds up a season, as a fishery does: N (1 - exp(-Z d)) / Z. It is then taken at mid-season.</summary>
    public bool SpansSeason { get; init; }

    /// <summary>The numbers or the weight that it sees, once the month's mortality is set.</summary>
    /// <param name="stock">At the start of the month.</param>
    /// <param name="weighs">False for numbers.</param>
    /// <param name="ages">Those that count, from the first.</param>
    /// <param name="atAge">Empty, or takes the numbers at each age.</param>
    public double See(AgePopulation stock, bool weighs, Range ages, Span<double> atAge) =>
        Count(stock.Biology.Layout, stock.Month, stock.Numbers, stock.Kernel.Z, ages, atAge, weighs ? stock : null);

    /// <summary>The same from the numbers and the month's Z, by area and cell. It weighs them only given a stock.</summary>
    public double Count(
        AgeLayout layout,
        int month,
        ReadOnlySpan<double> numbers,
        ReadOnlySpan<double> z,
        Range ages,
        Span<double> atAge,
        AgePopulation? weighed = null
    )
    {
        int season = layout.SeasonOf(month);
        (int first, int count) = ages.GetOffsetAndLength(layout.Ages);
        double total = 0;
        atAge.Clear();
        for (int area = Area ?? 0; area <= (Area ?? layout.Areas - 1); area++)
        {
            for (int morph = 0; morph < layout.Morphs; morph++)
            {
                for (int age = first; age < first + count; age++)
                {
                    int cell = layout.Cell(morph, age);
                    int place = area * layout.Width + cell;
                    double seen =
                        numbers[place] * Selected[season][cell] * Exposure(z[place], month, layout.SeasonMonths[season]);
                    total += weighed is null ? seen : seen * Weight(weighed, season, cell);
                    if (!atAge.IsEmpty)
                        atAge[age] += seen;
                }
            }
        }

        return total;
    }

    private double Exposure(double z, int month, int seasonMonths)
    {
        double survival = MonthsLater[month] == 0 ? 1 : Math.Exp(-z * MonthsLater[month]);
        if (!SpansSeason)
            return survival;

        // The mean of the season over its middle. The limit keeps one month of heavy fishing from standing for them all.
        double half = Math.Clamp(z * seasonMonths / 2, 1e-9, 2);
        return survival * Math.Sinh(half) / half * seasonMonths / 12;
    }

    // Its own weights follow those in the sea, in years when these differ.
    private double Weight(AgePopulation stock, int season, int cell)
    {
        double now = stock.Season.Weight[cell];
        if (Weights is not var (own, inSea))
            return stock.WeightScale * now;
        return stock.WeightScale * own[season][cell] * (inSea[season][cell] > 0 ? now / inSea[season][cell] : 1);
    }
}
