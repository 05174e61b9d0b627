namespace Mse.Assessment;

/// <summary>The columns that the model's tidy tables share.</summary>
internal static class LengthTable
{
    /// <summary>An optional column, with NaN where it is blank or absent.</summary>
    public static double[] Optional(this Table table, string heading, Interval allowed) =>
        table.Has(heading) ? table.NumbersWithGaps(heading, allowed) : [.. Enumerable.Repeat(double.NaN, table.RowCount)];

    /// <summary>Each row's season, from 0. An annual model needs no such column.</summary>
    public static int[] Seasons(this Table table, LengthGrid grid) =>
        grid.Seasons == 1 && !table.Has("season")
            ? new int[table.RowCount]
            : Array.ConvertAll(table.Integers("season", 1, grid.Seasons), season => season - 1);

    /// <summary>Each row's fleet, survey or block. With only one there need be no such column.</summary>
    public static string[] Names(this Table table, string heading, IReadOnlyList<string> known) =>
        known.Count == 1 && !table.Has(heading)
            ? [.. Enumerable.Repeat(known[0], table.RowCount)]
            :
            [
                .. table
                    .Texts(heading)
                    .Select(
                        (name, row) =>
                            known.FirstOrDefault(other => other == name)
                            ?? known.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
                            ?? throw new InputException(
                                table.Locate(row, heading),
                                $"the assessment file has no {heading} '{name}'. {Spelling.Suggest(name, known)}"
                            )
                    ),
            ];

    /// <summary>The bin that holds each row's length.</summary>
    public static int[] Bins(this Table table, LengthGrid grid, string heading = "length") =>
        [
            .. table
                .Numbers(heading, Interval.Any)
                .Select(
                    (length, row) =>
                        grid.BinOf(length) is >= 0 and var bin
                            ? bin
                            : throw new InputException(
                                table.Locate(row, heading),
                                Invariant($"{length} is outside the bins, which run from {grid.Edges[0]} to ")
                                    + Invariant($"under {grid.Edges[^1]}. Widen 'bins', or move it to the end bin.")
                            )
                ),
        ];

    /// <summary>
    /// Gathers a column into a vector over the bins for each key, with <paramref name="absent"/> where there is no row.
    /// A repeated row is an error.
    /// </summary>
    public static Dictionary<TKey, (double[] Values, int Row)> AtLength<TKey>(
        this Table table,
        LengthGrid grid,
        IEnumerable<TKey> keys,
        double[] values,
        double absent,
        string heading = "length"
    )
        where TKey : notnull
    {
        Dictionary<TKey, (double[] Values, int Row)> vectors = [];
        int[] bins = table.Bins(grid, heading);
        double[] lengths = table.Numbers(heading, Interval.Any);
        HashSet<(TKey, double)> seen = [];
        foreach ((int row, TKey key) in keys.Index())
        {
            // Counts from finer classes add up. Shares cannot.
            if (!seen.Add((key, absent == 0 ? lengths[row] : bins[row])))
                throw new InputException(
                    table.Locate(row, heading),
                    "an earlier row is for the same time, source and length. Keep one."
                );
            if (!vectors.TryGetValue(key, out (double[] Values, int Row) vector))
                vectors[key] = vector = ([.. Enumerable.Repeat(absent, grid.Bins)], row);
            vector.Values[bins[row]] = absent == 0 ? vector.Values[bins[row]] + values[row] : values[row];
        }

        return vectors;
    }
}
