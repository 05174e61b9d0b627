using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>Catch by grade and average counts, which both see the catch through the grading.</summary>
internal sealed class GradeLikelihood
{
    private const double KilogramsPerPound = Grading.GramsPerPound * SizeBiology.KilogramsPerGram;

    private readonly SizeStructure structure;
    private readonly Grading grading;
    private readonly SizeDynamics stock;
    private readonly GradeColumns columns;
    private readonly Overlap overlap;
    private readonly BinRows back;
    private readonly BinRows byBin;

    // By month and column.
    private readonly BinRows amounts;
    private readonly BinRows amountSlopes;

    // The part of the average counts' log density that their own sds fix.
    private readonly double countConstant;

    public GradeLikelihood(SizeStructure structure, SizeData data, Grading grading, SizeDynamics stock)
    {
        this.structure = structure;
        this.grading = grading;
        this.stock = stock;
        columns = new GradeColumns(data, grading);
        overlap = new Overlap([.. columns.Splits.Select(split => (split.Part.Least, split.Part.Most, split.Block.Landed.Catch))]);
        back = columns.Shares.Transposed();
        byBin = new BinRows(1, structure.Bins.Count);
        amounts = new BinRows(data.Months, columns.Shares.Columns);
        amountSlopes = new BinRows(data.Months, columns.Shares.Columns);
        countConstant = -data
            .AverageCounts.Where(record => record.Sd > 0)
            .Sum(record => Math.Log(record.Sd) + Constants.LogSqrt2Pi);
    }

    public void Add(SizeValues values, SizeValues gradient, Span<double> terms)
    {
        var gradeVariances = new LogProduct();
        var countVariances = new LogProduct();
        foreach (GradeColumns.Records records in columns.Months)
            Sort(records.Month);
        double graded = Splits(values[SizeParameter.GradeScale], gradient);
        double counted = countConstant;
        foreach (GradeColumns.Records records in columns.Months)
        {
            if (records.Blocks.Length > 0)
                graded += GradedCatch(records, values, gradient, ref gradeVariances);
            counted += AverageCounts(records, values, gradient, ref countVariances);
        }

        foreach (GradeColumns.Records records in columns.Months)
            ReverseSort(records.Month);
        terms[(int)SizeSource.GradedCatch] = Weight(SizeSource.GradedCatch) * (graded - gradeVariances.Value / 2);
        terms[(int)SizeSource.AverageCounts] = Weight(SizeSource.AverageCounts) * (counted - countVariances.Value / 2);
    }

    /// <summary>At the values last added.</summary>
    public IEnumerable<SizeResidual> Residuals(SizeValues values) =>
        [
            .. columns
                .Months.Where(records => records.Blocks.Length > 1)
                .SelectMany(records => BlockResiduals(records, values[SizeParameter.GradeScale])),
            .. columns
                .Months.SelectMany(records => records.Counts)
                .Select(count => CountResidual(count.Record, values[SizeParameter.CountScale])),
        ];

    private double Weight(SizeSource source) => structure.Weights[(int)source];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> BothSexes(int month)
    {
        Span<Vector512<double>> both = byBin.Vectors(0);
        Span<Vector512<double>> females = stock.Caught[0].Vectors(month);
        Span<Vector512<double>> males = stock.Caught[1].Vectors(month);
        for (int at = 0; at < both.Length; at++)
            both[at] = females[at] + males[at];
        return byBin[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(int month)
    {
        columns.Shares.Combine(BothSexes(month), amounts.Vectors(month));
        foreach (ref Vector512<double> slopes in amountSlopes.Vectors(month))
            slopes = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReverseSort(int month)
    {
        Span<Vector512<double>> both = byBin.Vectors(0);
        Span<Vector512<double>> females = stock.CaughtSlopes[0].Vectors(month);
        Span<Vector512<double>> males = stock.CaughtSlopes[1].Vectors(month);
        back.Combine(amountSlopes[month], both);
        for (int at = 0; at < both.Length; at++)
        {
            females[at] = females[at] + both[at];
            males[at] = males[at] + both[at];
        }
    }

    // Each block is normal as in equation 8, given the month's total. Dividing by the density of that total makes it so.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GradedCatch(GradeColumns.Records records, SizeValues values, SizeValues gradient, ref LogProduct variances)
    {
        Span<double> kilograms = amounts[records.Month];
        Span<double> slopes = amountSlopes[records.Month];
        double weight = Weight(SizeSource.GradedCatch);
        double scale = values[SizeParameter.GradeScale];
        double landed = 0;
        double modelled = 0;
        foreach (GradeColumns.Block block in records.Blocks)
        {
            landed += block.Landed.Catch;
            modelled += kilograms[block.Column];
        }

        variances.Add(1 / (2 * Math.PI * scale * landed));
        double value = 0;
        double inScale = 0.5 / scale;
        double inLogRaising = 0;
        double raising = landed / modelled;
        foreach (GradeColumns.Block block in records.Blocks)
        {
            double expected = kilograms[block.Column] * raising;
            ScaledTerm term = ScaledTerm.Normal(block.Landed.Catch, expected, scale, ref variances);
            value += term.Value;
            inScale += term.InScale;
            inLogRaising += term.InExpected * expected;
            slopes[block.Column] += weight * term.InExpected * raising;
        }

        double inModelled = -weight * inLogRaising / modelled;
        gradient[SizeParameter.GradeScale] += weight * inScale;
        foreach (GradeColumns.Block block in records.Blocks)
            slopes[block.Column] += inModelled;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Splits(double scale, SizeValues gradient)
    {
        GradeColumns.Split[] splits = columns.Splits;
        Span<double> shares = overlap.Shares;
        for (int i = 0; i < splits.Length; i++)
        {
            Span<double> kilograms = amounts[splits[i].Month];
            shares[i] = kilograms[splits[i].Column] / kilograms[splits[i].Block.Column];
        }

        overlap.Evaluate(scale);
        double weight = Weight(SizeSource.GradedCatch);
        double value = 0;
        double inScale = 0;
        for (int i = 0; i < splits.Length; i++)
        {
            GradeColumns.Split split = splits[i];
            ScaledTerm term = overlap[i];
            Span<double> slopes = amountSlopes[split.Month];
            double inPart = weight * split.Power * term.InExpected / amounts[split.Month][split.Block.Column];
            value += split.Power * term.Value;
            inScale += split.Power * term.InScale;
            slopes[split.Column] += inPart;
            slopes[split.Block.Column] -= inPart * shares[i];
        }

        gradient[SizeParameter.GradeScale] += weight * inScale;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AverageCounts(GradeColumns.Records records, SizeValues values, SizeValues gradient, ref LogProduct variances)
    {
        Span<double> sorted = amounts[records.Month];
        Span<double> slopes = amountSlopes[records.Month];
        double weight = Weight(SizeSource.AverageCounts);
        double scale = values[SizeParameter.CountScale];
        double value = 0;
        double inScale = 0;
        foreach (ref readonly GradeColumns.Count count in records.Counts.AsSpan())
        {
            double perKilogram = 1 / sorted[count.KilogramColumn];
            double expected = sorted[count.NumberColumn] * KilogramsPerPound * perKilogram;
            double gap = count.Record.Count - expected;
            ScaledTerm term = double.IsNaN(count.Precision)
                ? ScaledTerm.Normal(count.Record.Count, expected, scale, ref variances)
                : new(-gap * gap * count.Precision / 2, gap * count.Precision, 0);
            double inRatio = weight * term.InExpected * perKilogram;
            slopes[count.KilogramColumn] -= inRatio * expected;
            slopes[count.NumberColumn] += inRatio * KilogramsPerPound;
            value += term.Value;
            inScale += term.InScale;
        }

        gradient[SizeParameter.CountScale] += weight * inScale;
        return value;
    }

    private IEnumerable<SizeResidual> BlockResiduals(GradeColumns.Records records, double scale)
    {
        double landed = records.Blocks.Sum(block => block.Landed.Catch);
        double modelled = records.Blocks.Sum(block => amounts[records.Month][block.Column]);
        foreach ((GradedBlock block, int column) in records.Blocks)
        {
            double expected = amounts[records.Month][column] * landed / modelled;
            double sd = Math.Sqrt(scale * expected * (1 - expected / landed));
            (string name, double count) = Describe(records.Month, block.First, block.End);
            yield return new(SizeSource.GradedCatch, records.Month, name, Grading.Grams(count), block.Catch, expected, sd);
        }
    }

    private SizeResidual CountResidual(CountRecord record, double scale)
    {
        (string name, double expected) = Describe(record.Month, record.Grade.First, record.Grade.End);
        double sd = double.IsNaN(record.Sd) ? Math.Sqrt(scale * expected) : record.Sd;
        return new(SizeSource.AverageCounts, record.Month, name, Grading.Grams(expected), record.Count, expected, sd);
    }

    private (string Name, double CountPerPound) Describe(int month, int first, int end)
    {
        var run = new Grade(grading.Describe(first, end), first, end);
        Span<Vector512<double>> cells = stackalloc Vector512<double>[grading.Shares.Stride / Vector512<double>.Count];
        grading.Shares.Combine(BothSexes(month), cells);
        return (run.Name, grading.CountPerPound(MemoryMarshal.Cast<Vector512<double>, double>(cells), run));
    }
}
