namespace Mse.Assessment;

/// <summary>
/// The runs of cells that the data speak of, each as a column of one matrix. One product then gives all that a month needs.
/// </summary>
internal sealed class GradeColumns
{
    private readonly List<(int First, int End)> runs = [];

    public GradeColumns(SizeData data, Grading grading)
    {
        ILookup<int, GradedBlock> blocks = data
            .Graded.SelectMany(graded => graded.Blocks, (graded, block) => (graded.Month, Block: block))
            .ToLookup(row => row.Month, row => row.Block);
        ILookup<int, CountRecord> counts = data.AverageCounts.ToLookup(record => record.Month);
        Months =
        [
            .. blocks
                .Select(month => month.Key)
                .Union(counts.Select(month => month.Key))
                .Order()
                .Select(month => new Records(
                    month,
                    [.. blocks[month].Select(Place)],
                    [.. counts[month].Select(record => Place(record, grading.Cells))]
                )),
        ];
        Splits = [.. blocks.SelectMany(month => month.SelectMany(block => SplitsOf(month.Key, block)))];
        Shares = new BinRows(grading.Shares.Rows, runs.Count);
        for (int bin = 0; bin < Shares.Rows; bin++)
        {
            for (int column = 0; column < runs.Count; column++)
                Shares[bin][column] = Grading.Total(grading.Shares[bin], runs[column].First, runs[column].End);
        }
    }

    /// <summary>[bin][column]: the kg or the number that an animal adds.</summary>
    public BinRows Shares { get; }

    /// <summary>Those with any graded catch or average count.</summary>
    public Records[] Months { get; }

    public Split[] Splits { get; }

    private Block Place(GradedBlock block) => new(block, Column(block.First, block.End));

    // k parts hold k - 1 free shares. Of two parts each is the other's mirror, and either one is equation 14.
    private IEnumerable<Split> SplitsOf(int month, GradedBlock block)
    {
        int count = block.Parts.Length;
        double power = count > 2 ? 1 - 1.0 / count : 1;
        return block
            .Parts.Skip(count == 2 ? 1 : 0)
            .Select(part => new Split(month, Place(block), part, Column(part.First, part.End), power));
    }

    private Count Place(CountRecord record, int cells) =>
        new(
            record,
            Column(record.Grade.First, record.Grade.End),
            Column(cells + record.Grade.First, cells + record.Grade.End),
            1 / (record.Sd * record.Sd)
        );

    private int Column(int first, int end)
    {
        if (!runs.Contains((first, end)))
            runs.Add((first, end));
        return runs.IndexOf((first, end));
    }

    public sealed record Records(int Month, Block[] Blocks, Count[] Counts);

    public readonly record struct Block(GradedBlock Landed, int Column);

    /// <summary>A part of a block, whose log density counts <paramref name="Power"/> times.</summary>
    public sealed record Split(int Month, Block Block, GradedPart Part, int Column, double Power);

    /// <summary><paramref name="Precision"/> is NaN where the record has no sd.</summary>
    public readonly record struct Count(CountRecord Record, int KilogramColumn, int NumberColumn, double Precision);
}
