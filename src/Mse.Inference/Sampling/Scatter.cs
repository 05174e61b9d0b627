using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>The first two moments of many long rows.</summary>
internal static class Scatter
{
    public static double[] Mean(IEnumerable<double[]> rows)
    {
        double[][] all = [.. rows];
        double[] mean = new double[all[0].Length];
        foreach (double[] row in all)
            Dense.AddScaled(mean, 1.0 / all.Length, row);
        return mean;
    }

    /// <summary>The sum of the outer products of the rows less their mean, each first multiplied by a map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Of(double[][] rows, TriangularMap map)
    {
        // The sums outgrow the fastest cache, so each pass over them takes four rows.
        double[] mean = Mean(rows);
        var offset = new PaddedVector(mean.Length);
        PaddedVector[] sums = [.. mean.Select(_ => new PaddedVector(mean.Length))];
        PaddedVector[] four = [.. Enumerable.Range(0, 4).Select(_ => new PaddedVector(mean.Length))];
        for (int first = 0; first < rows.Length; first += four.Length)
        {
            for (int i = 0; i < four.Length; i++)
            {
                (first + i < rows.Length ? rows[first + i] : mean).CopyTo(offset.Values);
                Dense.AddScaled(offset.Values, -1, mean);
                map.Multiply(offset, four[i]);
            }

            AddToLowerTriangle(sums, four);
        }

        double[][] scatter = Dense.Square(mean.Length);
        for (int i = 0; i < mean.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                scatter[i][j] = scatter[j][i] = sums[i].Values[j];
        }

        return scatter;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddToLowerTriangle(PaddedVector[] sums, PaddedVector[] four)
    {
        Span<Vector512<double>> a = four[0].Blocks;
        Span<Vector512<double>> b = four[1].Blocks;
        Span<Vector512<double>> c = four[2].Blocks;
        Span<Vector512<double>> d = four[3].Blocks;
        for (int row = 0; row < sums.Length; row++)
        {
            Span<Vector512<double>> sum = sums[row].Blocks[..(row / Vector512<double>.Count + 1)];
            Vector512<double> ofA = Vector512.Create(four[0].Values[row]);
            Vector512<double> ofB = Vector512.Create(four[1].Values[row]);
            Vector512<double> ofC = Vector512.Create(four[2].Values[row]);
            Vector512<double> ofD = Vector512.Create(four[3].Values[row]);
            for (int at = 0; at < sum.Length; at++)
                sum[at] += ofA * a[at] + ofB * b[at] + (ofC * c[at] + ofD * d[at]);
        }
    }
}
