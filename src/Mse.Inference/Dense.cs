using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// The linear algebra of the hot loops. Matrices are stored row by row, and sums have one order on every machine.
/// </summary>
internal static class Dense
{
    /// <summary>Over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double a = ref MemoryMarshal.GetReference(left);
        ref double b = ref MemoryMarshal.GetReference(right[..left.Length]);
        Vector256<double> even = default;
        Vector256<double> odd = default;
        nuint i = 0;
        nuint count = (nuint)left.Length;
        for (; i + 8 <= count; i += 8)
        {
            even = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref a, i), Vector256.LoadUnsafe(ref b, i), even);
            odd = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref a, i + 4), Vector256.LoadUnsafe(ref b, i + 4), odd);
        }

        even += odd;
        double sum = even[0] + even[1] + (even[2] + even[3]);
        for (; i < count; i++)
            sum = Math.FusedMultiplyAdd(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), sum);
        return sum;
    }

    /// <summary>target += factor x source, over the length of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double to = ref MemoryMarshal.GetReference(target);
        ref double from = ref MemoryMarshal.GetReference(source[..target.Length]);
        Vector256<double> factors = Vector256.Create(factor);
        nuint i = 0;
        nuint count = (nuint)target.Length;
        for (; i + 4 <= count; i += 4)
            Vector256
                .FusedMultiplyAdd(factors, Vector256.LoadUnsafe(ref from, i), Vector256.LoadUnsafe(ref to, i))
                .StoreUnsafe(ref to, i);
        for (; i < count; i++)
            Unsafe.Add(ref to, i) = Math.FusedMultiplyAdd(factor, Unsafe.Add(ref from, i), Unsafe.Add(ref to, i));
    }

    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    public static double[][] Square(int size, double diagonal = 0)
    {
        var matrix = new double[size][];
        for (int i = 0; i < size; i++)
            (matrix[i] = new double[size])[i] = diagonal;
        return matrix;
    }

    /// <summary>
    /// Overwrites the lower triangle of a symmetric matrix with its Cholesky factor.
    /// Returns -1, or the row at which it is not positive definite.
    /// </summary>
    public static int Cholesky(double[][] matrix)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            // Column by column, so that the rows below do not wait for each other.
            double[] row = matrix[i];
            ReadOnlySpan<double> done = row.AsSpan(0, i);
            double pivot = row[i] - Dot(done, done);
            if (!(pivot > 0) || double.IsInfinity(pivot))
                return i;
            double inverse = 1 / (row[i] = Math.Sqrt(pivot));
            for (int j = i + 1; j < matrix.Length; j++)
                matrix[j][i] = (matrix[j][i] - Dot(done, matrix[j])) * inverse;
        }

        return -1;
    }

    /// <summary>The inverse of a lower triangle.</summary>
    public static double[][] InvertLower(double[][] lower)
    {
        double[][] inverse = Square(lower.Length);
        for (int i = 0; i < lower.Length; i++)
        {
            double scale = inverse[i][i] = 1 / lower[i][i];
            for (int j = 0; j < i; j++)
                AddScaled(inverse[i].AsSpan(0, j + 1), -lower[i][j] * scale, inverse[j]);
        }

        return inverse;
    }

    /// <summary>The sum of each row's outer product with itself.</summary>
    public static double[][] OuterSum(IEnumerable<double[]> rows, int size)
    {
        double[][] sum = Square(size);
        foreach (double[] row in rows)
        {
            for (int i = 0; i < size; i++)
            {
                if (row[i] != 0)
                    AddScaled(sum[i].AsSpan(0, i + 1), row[i], row);
            }
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
                sum[j][i] = sum[i][j];
        }

        return sum;
    }

    public static double[][] Copy(double[][] matrix) => Array.ConvertAll(matrix, row => (double[])row.Clone());
}
