namespace Mse.Population;

/// <summary>
/// The length bins and the seasons that a length-structured model steps through. An annual model has one season.
/// </summary>
internal sealed class LengthGrid(double[] edges, int[] seasonMonths)
{
    public double[] Edges { get; } = edges;

    public double[] Midpoints { get; } = [.. edges.Zip(edges.Skip(1), (lower, upper) => (lower + upper) / 2)];

    public int[] SeasonMonths { get; } = seasonMonths;

    public int Bins => Midpoints.Length;

    public int Seasons => SeasonMonths.Length;

    /// <summary>Reads `bins` (the edges, or `from`, `to` and `width`) and `seasons` (the months in each).</summary>
    public static LengthGrid Read(Node block)
    {
        int[] months = [.. block.Optional("seasons")?.Items().Select(season => season.Integer(1, 12)) ?? [12]];
        if (months.Sum() != 12)
            throw block["seasons"]
                .Error("give the number of months in each season. They must add up to 12, such as [3, 3, 3, 3].");
        Node bins = block["bins"];
        double[] edges = bins.IsMap ? EvenEdges(bins) : bins.Numbers(Interval.NonNegative);
        if (edges.Length < 3 || edges.Length > Limits.Bins + 1 || !edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second))
            throw bins.Error(
                Invariant($"give the edges of 2 to {Limits.Bins} bins in rising order, ")
                    + "or 'from', 'to' and a 'width' that divides the range."
            );
        return new LengthGrid(edges, months);
    }

    /// <summary>The months of the year that have passed when a season starts.</summary>
    public int MonthsBefore(int season) => SeasonMonths.Take(season).Sum();

    /// <summary>The season in progress some months into the year, and the share of it that has passed.</summary>
    public (int Season, double Elapsed) Locate(double months)
    {
        int season = 0;
        while (season < Seasons - 1 && months >= SeasonMonths[season])
            months -= SeasonMonths[season++];
        return (season, months / SeasonMonths[season]);
    }

    /// <summary>The bin that holds a length, from its lower edge up to but not including its upper edge, or -1.</summary>
    public int BinOf(double length) => length < Edges[^1] ? Array.FindLastIndex(Edges, edge => edge <= length) : -1;

    private static double[] EvenEdges(Node bins)
    {
        double from = bins["from"].Number(Interval.NonNegative);
        double to = bins["to"].Number(Interval.Positive);
        double width = bins["width"].Number(Interval.Positive);
        double count = Math.Round((to - from) / width);
        bool fits = count is >= 1 and <= Limits.Bins && Math.Abs(from + count * width - to) < 1e-9 * to;
        return fits ? [.. Enumerable.Range(0, (int)count + 1).Select(edge => Math.Round(from + edge * width, 10))] : [];
    }
}

/// <summary>
/// Whose arithmetic a length-structured model follows where the NSLSAP program departs from its own documentation.
/// </summary>
internal enum LengthConventions
{
    Standard,
    Nslsap,
}
