using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>Catch by grade and average counts, which both see the catch through the grading.</summary>
internal sealed class GradeLikelihood(SizeStructure structure, SizeData data, Grading grading, SizeDynamics stock)
{
    private readonly BinRows back = grading.Shares.Transposed();
    private readonly BinRows byBin = new(1, structure.Bins.Count);

    // By month: kg in each cell, then numbers.
    private readonly BinRows cells = new(data.Months, 2 * grading.Cells);
    private readonly BinRows cellSlopes = new(data.Months, 2 * grading.Cells);
    private readonly int[] months =
    [
        .. data.Graded.Select(record => record.Month).Union(data.AverageCounts.Select(record => record.Month)),
    ];

    // The part of the average counts' log density that their own sds fix.
    private readonly double countConstant = -data
        .AverageCounts.Where(record => record.Sd > 0)
        .Sum(record => Math.Log(record.Sd) + Constants.LogSqrt2Pi);

    public void Add(SizeValues values, SizeValues gradient, Span<double> terms, List<SizeResidual>? residuals)
    {
        cellSlopes.All.Clear();
        foreach (int month in months)
            Sort(month);
        foreach (GradedMonth graded in data.Graded)
            terms[(int)SizeSource.GradedCatch] += GradedCatch(graded, values, gradient, residuals);
        terms[(int)SizeSource.AverageCounts] = structure.Weights[(int)SizeSource.AverageCounts] * countConstant;
        foreach (CountRecord record in data.AverageCounts)
            terms[(int)SizeSource.AverageCounts] += AverageCount(record, values, gradient, residuals);
        foreach (int month in months)
            ReverseSort(month);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToCells(Span<double> slopes, int first, int end, double slope)
    {
        for (int cell = first; cell < end; cell++)
            slopes[cell] += slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(int month)
    {
        Span<Vector256<double>> both = byBin.Vectors(0);
        Span<Vector256<double>> females = stock.Caught[0].Vectors(month);
        Span<Vector256<double>> males = stock.Caught[1].Vectors(month);
        for (int at = 0; at < both.Length; at++)
            both[at] = females[at] + males[at];
        grading.Shares.Combine(byBin[0], cells.Vectors(month));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReverseSort(int month)
    {
        Span<Vector256<double>> both = byBin.Vectors(0);
        Span<Vector256<double>> females = stock.CaughtSlopes[0].Vectors(month);
        Span<Vector256<double>> males = stock.CaughtSlopes[1].Vectors(month);
        back.Combine(cellSlopes[month], both);
        for (int at = 0; at < both.Length; at++)
        {
            females[at] = females[at] + both[at];
            males[at] = males[at] + both[at];
        }
    }

    // Each block is normal as in equation 8, given the month's total. Dividing by the density of that total makes it so.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GradedCatch(GradedMonth graded, SizeValues values, SizeValues gradient, List<SizeResidual>? residuals)
    {
        Span<double> kilograms = cells[graded.Month];
        Span<double> slopes = cellSlopes[graded.Month];
        double weight = structure.Weights[(int)SizeSource.GradedCatch];
        double scale = values[SizeParameter.GradeScale];
        double landed = 0;
        double modelled = 0;
        foreach (GradedBlock block in graded.Blocks)
        {
            landed = landed + block.Catch;
            modelled = modelled + Grading.Total(kilograms, block.First, block.End);
        }
        double value = Math.Log(2 * Math.PI * scale * landed) / 2;
        double inScale = 0.5 / scale;
        double inModelled = 0;
        double raising = landed / modelled;
        foreach (GradedBlock block in graded.Blocks)
        {
            double ofBlock = Grading.Total(kilograms, block.First, block.End);
            double expected = ofBlock * raising;
            ScaledTerm term = ScaledTerm.Normal(block.Catch, expected, scale);
            value = value + term.Value;
            inScale = inScale + term.InScale;
            inModelled = inModelled - term.InExpected * expected / modelled;
            AddToCells(slopes, block.First, block.End, weight * term.InExpected * raising);
            if (graded.Blocks.Length > 1)
                residuals?.Add(
                    Residual(
                        SizeSource.GradedCatch,
                        graded.Month,
                        block.First,
                        block.End,
                        block.Catch,
                        expected,
                        Math.Sqrt(scale * expected * (1 - expected / landed))
                    )
                );

            // k parts hold k - 1 free shares. Of two parts each is the other's mirror, and either one is equation 14.
            double power = block.Parts.Length > 2 ? 1 - 1.0 / block.Parts.Length : 1;
            foreach (GradedPart part in block.Parts.AsSpan(block.Parts.Length == 2 ? 1 : 0))
            {
                double share = Grading.Total(kilograms, part.First, part.End) / ofBlock;
                ScaledTerm split = Overlap.Between(part.Least, part.Most, block.Catch, share, scale);
                value = value + power * split.Value;
                inScale = inScale + power * split.InScale;
                AddToCells(slopes, part.First, part.End, weight * power * split.InExpected / ofBlock);
                AddToCells(slopes, block.First, block.End, -weight * power * split.InExpected * share / ofBlock);
            }
        }

        foreach (GradedBlock block in graded.Blocks)
            AddToCells(slopes, block.First, block.End, weight * inModelled);
        gradient[SizeParameter.GradeScale] += weight * inScale;
        return weight * value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AverageCount(CountRecord record, SizeValues values, SizeValues gradient, List<SizeResidual>? residuals)
    {
        (int month, Grade grade, double count, double sd) = record;
        Span<double> sorted = cells[month];
        Span<double> slopes = cellSlopes[month];
        double weight = structure.Weights[(int)SizeSource.AverageCounts];
        double scale = values[SizeParameter.CountScale];
        double kilograms = Grading.Total(sorted, grade.First, grade.End);
        double expected = grading.CountPerPound(sorted, grade);
        double z = (count - expected) / sd;
        ScaledTerm term = double.IsNaN(sd) ? ScaledTerm.Normal(count, expected, scale) : new(-z * z / 2, z / sd, 0);
        double inRatio = weight * term.InExpected / kilograms;
        AddToCells(slopes, grade.First, grade.End, -inRatio * expected);
        AddToCells(
            slopes,
            grading.Cells + grade.First,
            grading.Cells + grade.End,
            inRatio * Grading.GramsPerPound * SizeBiology.KilogramsPerGram
        );
        gradient[SizeParameter.CountScale] += weight * term.InScale;
        residuals?.Add(
            Residual(
                SizeSource.AverageCounts,
                month,
                grade.First,
                grade.End,
                count,
                expected,
                double.IsNaN(sd) ? Math.Sqrt(scale * expected) : sd
            )
        );
        return weight * term.Value;
    }

    private SizeResidual Residual(SizeSource source, int month, int first, int end, double observed, double expected, double sd)
    {
        var run = new Grade(grading.Describe(first, end), first, end);
        return new SizeResidual(
            source,
            month,
            run.Name,
            Grading.Grams(grading.CountPerPound(cells[month], run)),
            observed,
            expected,
            sd
        );
    }
}
