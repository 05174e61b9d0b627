using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// One sex's monthly transitions between bins. This is <see cref="WeightBinGrowth"/>'s matrix, written out so that its adjoint
/// can share the normal densities.
/// </summary>
internal sealed class SexGrowth(SizeBins bins)
{
    private readonly BinRows edges = BinRows.Of(bins.UpperLength[..(bins.Count - 1)].Append(0).ToArray());
    private readonly BinRows below = new(1, bins.Count);

    // [from][to]: the standard normal density at the upper edge of each bin.
    private readonly BinRows densities = new(bins.Count, bins.Count);
    private double linf;
    private double remaining;
    private double sd;

    /// <summary>[from][to].</summary>
    public BinRows Forward { get; } = new(bins.Count, bins.Count);

    /// <summary>[to][from].</summary>
    public BinRows Back { get; } = new(bins.Count, bins.Count);

    /// <summary>Of the log density in the upper triangle of <see cref="Forward"/>.</summary>
    public BinRows Slopes { get; } = new(bins.Count, bins.Count);

    /// <summary>Sets the transitions, and returns them as [from * bins + to].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Set(double ownLinf, SizeValues values)
    {
        linf = ownLinf;
        remaining = Math.Exp(-values[GrowthK]);
        sd = values[GrowthSd];
        int count = bins.Count;
        double[] matrix = new double[count * count];
        Span<double> back = Back.All;
        Span<double> upTo = below[0];
        for (int from = 0; from < count; from++)
        {
            SetBelow(from);
            upTo[count - 1] = 1;
            Span<double> row = Forward[from];
            double reached = 0;
            for (int to = from; to < count; to++)
            {
                row[to] = upTo[to] - reached;
                back[to * Back.Stride + from] = row[to];
                reached = upTo[to];
            }

            row[..count].CopyTo(matrix.AsSpan(from * count));
        }

        return matrix;
    }

    /// <summary>Each upper edge moves probability between the bins on its two sides. Returns the slope in Linf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Reverse(SizeValues gradient)
    {
        Span<double> upper = edges[0];
        double inLinf = 0;
        for (int from = 0; from < bins.Count - 1; from++)
        {
            Span<double> inRow = Slopes[from];
            Span<double> density = densities[from];
            double mean = Mean(from);
            double inMean = 0;
            double moment = 0;
            for (int to = from; to < bins.Count - 1; to++)
            {
                double slope = (inRow[to + 1] - inRow[to]) * density[to];
                inMean += slope;
                moment += slope * (upper[to] - mean);
            }

            inLinf += inMean / sd * (1 - remaining);
            gradient[GrowthK] += inMean / sd * (linf - mean);
            gradient[GrowthSd] += moment / (sd * sd);
        }

        gradient[LinfFemale] += inLinf;
        return inLinf;
    }

    private double Mean(int from) => bins.MidLength[from] + (linf - bins.MidLength[from]) * (1 - remaining);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetBelow(int from)
    {
        Span<Vector512<double>> upper = edges.Vectors(0);
        Span<Vector512<double>> density = densities.Vectors(from);
        Span<Vector512<double>> upTo = below.Vectors(0);
        Vector512<double> mean = Vector512.Create(Mean(from));
        for (int at = from / Vector512<double>.Count; at < upper.Length; at++)
        {
            Vector512<double> z = (upper[at] - mean) / sd;
            density[at] = NormalLanes.Density(z);
            upTo[at] = NormalLanes.Below(z, density[at]);
        }
    }
}
