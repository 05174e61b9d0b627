namespace Mse.Assessment;

/// <summary>A run of cells whose catch is known only to lie between two amounts. A bound that says nothing is infinite.</summary>
internal readonly record struct GradedPart(int First, int End, double Least, double Most);

/// <summary>
/// A run of cells whose catch is known exactly.
/// Where grades overlap inside it, <paramref name="Parts"/> holds what is known of the split.
/// </summary>
internal sealed record GradedBlock(int First, int End, double Catch, GradedPart[] Parts);

/// <summary>A month's catch by grade, as blocks that do not overlap.</summary>
internal sealed record GradedMonth(int Month, GradedBlock[] Blocks)
{
    /// <summary>Cuts the cells wherever no landed grade straddles the cut.</summary>
    public static GradedMonth From(int month, int cells, IEnumerable<(Grade Grade, double Catch)> rows)
    {
        (Grade Grade, double Catch)[] landed = [.. rows.Where(row => row.Catch > 0)];
        double Inside(int first, int end) =>
            landed.Where(row => row.Grade.First >= first && row.Grade.End <= end).Sum(row => row.Catch);
        double Touching(int first, int end) =>
            landed.Where(row => row.Grade.First < end && row.Grade.End > first).Sum(row => row.Catch);
        GradedPart Part(int first, int end, double ofBlock) =>
            new(
                first,
                end,
                Inside(first, end) > 0 ? Inside(first, end) : double.NegativeInfinity,
                Touching(first, end) < ofBlock ? Touching(first, end) : double.PositiveInfinity
            );

        return new GradedMonth(
            month,
            [
                .. Runs(0, cells, cut => !landed.Any(row => row.Grade.First < cut && row.Grade.End > cut))
                    .Select(block =>
                    {
                        double ofBlock = Inside(block.First, block.End);
                        (int First, int End)[] parts = Runs(block.First, block.End, cut =>
                            landed.Any(row => row.Grade.First == cut || row.Grade.End == cut)
                        );
                        return new GradedBlock(
                            block.First,
                            block.End,
                            ofBlock,
                            parts.Length > 1 ? [.. parts.Select(part => Part(part.First, part.End, ofBlock))] : []
                        );
                    }),
            ]
        );
    }

    private static (int First, int End)[] Runs(int first, int end, Func<int, bool> isCut)
    {
        int[] cuts = [first, .. Enumerable.Range(first + 1, end - first - 1).Where(isCut), end];
        return [.. cuts.Zip(cuts.Skip(1))];
    }
}
