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
    private readonly BinRows back;
    private readonly BinRows byBin;

    // One month's amounts in the columns, and the slopes in them.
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
        back = columns.Shares.Transposed();
        byBin = new BinRows(1, structure.Bins.Count);
        amounts = new BinRows(1, columns.Shares.Columns);
        amountSlopes = new BinRows(1, columns.Shares.Columns);
        countConstant = -data
            .AverageCounts.Where(record => record.Sd > 0)
            .Sum(record => Math.Log(record.Sd) + Constants.LogSqrt2Pi);
    }

    public void Add(SizeValues values, SizeValues gradient, Span<double> terms, List<SizeResidual>? residuals)
    {
        var gradeVariances = new LogProduct();
        var countVariances = new LogProduct();
        double graded = 0;
        double counted = countConstant;
        List<SizeResidual>? countResiduals = residuals is null ? null : [];
        foreach (GradeColumns.Records records in columns.Months)
        {
            Sort(records.Month);
            if (records.Blocks.Length > 0)
                graded += GradedCatch(records, values, gradient, ref gradeVariances, residuals);
            counted += AverageCounts(records, values, gradient, ref countVariances, countResiduals);
            ReverseSort(records.Month);
        }

        residuals?.AddRange(countResiduals!);
        terms[(int)SizeSource.GradedCatch] = Weight(SizeSource.GradedCatch) * (graded - gradeVariances.Value / 2);
        terms[(int)SizeSource.AverageCounts] = Weight(SizeSource.AverageCounts) * (counted - countVariances.Value / 2);
    }

    private double Weight(SizeSource source) => structure.Weights[(int)source];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(int month)
    {
        Span<Vector512<double>> both = byBin.Vectors(0);
        Span<Vector512<double>> females = stock.Caught[0].Vectors(month);
        Span<Vector512<double>> males = stock.Caught[1].Vectors(month);
        for (int at = 0; at < both.Length; at++)
            both[at] = females[at] + males[at];
        columns.Shares.Combine(byBin[0], amounts.Vectors(0));
        foreach (ref Vector512<double> slopes in amountSlopes.Vectors(0))
            slopes = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReverseSort(int month)
    {
        Span<Vector512<double>> both = byBin.Vectors(0);
        Span<Vector512<double>> females = stock.CaughtSlopes[0].Vectors(month);
        Span<Vector512<double>> males = stock.CaughtSlopes[1].Vectors(month);
        back.Combine(amountSlopes[0], both);
        for (int at = 0; at < both.Length; at++)
        {
            females[at] = females[at] + both[at];
            males[at] = males[at] + both[at];
        }
    }

    // Each block is normal as in equation 8, given the month's total. Dividing by the density of that total makes it so.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GradedCatch(
        GradeColumns.Records records,
        SizeValues values,
        SizeValues gradient,
        ref LogProduct variances,
        List<SizeResidual>? residuals
    )
    {
        Span<double> kilograms = amounts[0];
        Span<double> slopes = amountSlopes[0];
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
            if (residuals is not null && records.Blocks.Length > 1)
                residuals.Add(Residual(records.Month, block.Landed, expected, scale * expected * (1 - expected / landed)));
        }

        double inModelled = -weight * inLogRaising / modelled;
        gradient[SizeParameter.GradeScale] += weight * inScale;
        foreach (GradeColumns.Block block in records.Blocks)
        {
            slopes[block.Column] += inModelled;
            if (block.PartColumns.Length > 0)
                value += Split(block, scale, gradient);
        }

        return value;
    }

    // k parts hold k - 1 free shares. Of two parts each is the other's mirror, and either one is equation 14.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Split(GradeColumns.Block block, double scale, SizeValues gradient)
    {
        Span<double> kilograms = amounts[0];
        Span<double> slopes = amountSlopes[0];
        GradedPart[] parts = block.Landed.Parts;
        double power = parts.Length > 2 ? 1 - 1.0 / parts.Length : 1;
        double weight = Weight(SizeSource.GradedCatch) * power;
        double ofBlock = kilograms[block.Column];
        double value = 0;
        for (int part = parts.Length == 2 ? 1 : 0; part < parts.Length; part++)
        {
            double share = kilograms[block.PartColumns[part]] / ofBlock;
            ScaledTerm split = Overlap.Between(parts[part].Least, parts[part].Most, block.Landed.Catch, share, scale);
            double inPart = weight * split.InExpected / ofBlock;
            value += split.Value;
            gradient[SizeParameter.GradeScale] += weight * split.InScale;
            slopes[block.PartColumns[part]] += inPart;
            slopes[block.Column] -= inPart * share;
        }

        return power * value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AverageCounts(
        GradeColumns.Records records,
        SizeValues values,
        SizeValues gradient,
        ref LogProduct variances,
        List<SizeResidual>? residuals
    )
    {
        Span<double> sorted = amounts[0];
        Span<double> slopes = amountSlopes[0];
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
        if (residuals is not null)
            AddResiduals(records.Counts, scale, residuals);
        return value;
    }

    private SizeResidual Residual(int month, GradedBlock block, double expected, double variance)
    {
        (string name, double count) = Describe(block.First, block.End);
        return new(SizeSource.GradedCatch, month, name, Grading.Grams(count), block.Catch, expected, Math.Sqrt(variance));
    }

    private void AddResiduals(GradeColumns.Count[] counts, double scale, List<SizeResidual> residuals)
    {
        foreach ((int month, Grade grade, double observed, double sd) in counts.Select(count => count.Record))
        {
            (string name, double expected) = Describe(grade.First, grade.End);
            double spread = double.IsNaN(sd) ? Math.Sqrt(scale * expected) : sd;
            residuals.Add(new(SizeSource.AverageCounts, month, name, Grading.Grams(expected), observed, expected, spread));
        }
    }

    // A run of cells in the month last sorted.
    private (string Name, double CountPerPound) Describe(int first, int end)
    {
        var run = new Grade(grading.Describe(first, end), first, end);
        Span<Vector512<double>> cells = stackalloc Vector512<double>[grading.Shares.Stride / Vector512<double>.Count];
        grading.Shares.Combine(byBin[0], cells);
        return (run.Name, grading.CountPerPound(MemoryMarshal.Cast<Vector512<double>, double>(cells), run));
    }
}
