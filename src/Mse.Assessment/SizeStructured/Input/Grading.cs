using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Mse.Assessment;

/// <summary>
/// A commercial category, which covers the cells from <paramref name="First"/> up to but not including <paramref name="End"/>.
/// </summary>
internal sealed record Grade(string Name, int First, int End);

/// <summary>
/// The processors' grading. The limits of all grades cut tail weight into cells, heaviest first. Each cell in turn takes, of the
/// animals still on the belt, a share that is a normal curve about its lower limit or its mid-weight, and the last takes the
/// rest.
/// </summary>
internal sealed class Grading
{
    public const double GramsPerPound = 453.59237;
    private const int PointsPerBin = 50;

    // Counts per pound at the cells' edges, rising. The ends may be 0 and infinity.
    private readonly double[] edges;

    private Grading(
        double[] edges,
        IReadOnlyList<Grade> grades,
        SizeStructure structure,
        double sdShare,
        double weightFactor,
        bool byMidWeight
    )
    {
        this.edges = edges;
        Grades = grades;
        Shares = new BinRows(structure.Bins.Count, 2 * Cells);
        double Centre(int cell) => weightFactor * (Grams(edges[cell + 1]) + (byMidWeight ? Width(cell) / 2 : 0));
        for (int point = 0; point < structure.Bins.Count * PointsPerBin; point++)
        {
            double grams = (point + 0.5) / PointsPerBin * structure.BinWidth;
            double left = 1.0 / PointsPerBin;
            Span<double> row = Shares[point / PointsPerBin];
            for (int cell = 0; cell < Cells; cell++)
            {
                double taken = cell == Cells - 1 ? left : left * Normal.CDF(Centre(cell), sdShare * Width(cell), grams);
                row[cell] += taken * grams * SizeBiology.KilogramsPerGram;
                row[Cells + cell] += taken;
                left -= taken;
            }
        }
    }

    public int Cells => edges.Length - 1;

    public IReadOnlyList<Grade> Grades { get; }

    /// <summary>For an animal of each bin: the kg that it adds to each cell, then the number.</summary>
    public BinRows Shares { get; }

    /// <summary>The tail weight at a count per pound.</summary>
    public static double Grams(double countPerPound) => GramsPerPound / countPerPound;

    public static Grading Read(Node block, SizeStructure structure)
    {
        Node list = block["grades"];
        (string Name, Node Node, double Min, double Max)[] ranges =
        [
            .. list.Entries()
                .Select(grade =>
                    (
                        grade.Name,
                        grade.Value,
                        grade.Value.Optional("min_count")?.Number(Interval.Positive) ?? 0,
                        grade.Value.Optional("max_count")?.Number(Interval.Positive) ?? double.PositiveInfinity
                    )
                ),
        ];
        double sdShare = block.Optional("sd_share")?.Number(Interval.Positive) ?? 0.16;
        double weightFactor = block.Optional("weight_factor")?.Number(Interval.Positive) ?? 1;
        bool byMidWeight = block.Optional("centre")?.Choice("lower_limit", "mid_weight") == "mid_weight";
        foreach (var range in ranges.Where(range => range.Min >= range.Max))
            range.Node.Report("min_count must be under max_count.");
        block.ThrowIfErrors();

        var sized = ranges.Where(range => range.Min > 0 || double.IsFinite(range.Max)).ToArray();
        double[] edges = [.. sized.SelectMany(range => new[] { range.Min, range.Max }).Distinct().Order()];
        if (edges.Length < 3)
            throw list.Error("define at least two grades, each with a min_count, a max_count or both.");
        foreach (
            (double low, double high) in edges
                .Zip(edges.Skip(1))
                .Where(cell => !sized.Any(range => range.Min <= cell.First && range.Max >= cell.Second))
        )
            list.Report(
                Invariant($"no grade covers counts from {low} to {high}. Make the grades meet, as 90-110 and 110-130 do.")
            );
        double plusGroup = (structure.Bins.Count - 1) * structure.BinWidth;
        if (Grams(edges[1]) > plusGroup)
        {
            sized
                .First(range => range.Min == edges[1] || range.Max == edges[1])
                .Node.Report(
                    Invariant($"a count of {edges[1]} a pound is {Grams(edges[1]):0.00} g, but the last bin ")
                        + Invariant($"holds all above {plusGroup:0.##} g. Add bins, or merge the largest grades.")
                );
        }

        block.ThrowIfErrors();
        int Edge(double count) => Array.IndexOf(edges, Math.Clamp(count, edges[0], edges[^1]));
        Grade[] grades = [.. ranges.Select(range => new Grade(range.Name, Edge(range.Min), Edge(range.Max)))];
        return new Grading(edges, grades, structure, sdShare, weightFactor, byMidWeight);
    }

    public Grade Find(string name, Location namedAt) =>
        Grades.FirstOrDefault(grade => grade.Name == name)
        ?? throw new InputException(
            namedAt,
            $"the grade '{name}' has no definition. Add it under 'grading.grades'. "
                + $"{Spelling.Suggest(name, Grades.Select(grade => grade.Name))}"
        );

    /// <summary>The mean count per pound of a run of cells, from the kg and numbers in all of them.</summary>
    public double CountPerPound(ReadOnlySpan<double> cells, Grade grade) =>
        Total(cells, Cells + grade.First, Cells + grade.End)
        / Total(cells, grade.First, grade.End)
        * GramsPerPound
        * SizeBiology.KilogramsPerGram;

    /// <summary>A run of cells as counts per pound.</summary>
    public string Describe(int first, int end) =>
        first == 0 ? Invariant($"under {edges[end]}")
        : end == Cells ? Invariant($"over {edges[first]}")
        : Invariant($"{edges[first]}-{edges[end]}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(ReadOnlySpan<double> cells, int first, int end)
    {
        double total = 0;
        for (int cell = first; cell < end; cell++)
            total += cells[cell];
        return total;
    }

    // In grams. A top cell with no upper limit borrows the width of the next.
    private double Width(int cell) => edges[cell] == 0 ? Width(cell + 1) : Grams(edges[cell]) - Grams(edges[cell + 1]);
}
