using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// The linear algebra of the hot loops. Matrices are stored row by row, and sums have one order on every machine.
/// </summary>
internal static class Dense
{
    // The columns whose sums stay in registers while rows are combined.
    private const int Panel = 16;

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

    /// <summary>The same for one source and then another, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(
        Span<double> target,
        double factor,
        ReadOnlySpan<double> source,
        double otherFactor,
        ReadOnlySpan<double> otherSource
    )
    {
        ref double to = ref MemoryMarshal.GetReference(target);
        ref double from = ref MemoryMarshal.GetReference(source[..target.Length]);
        ref double other = ref MemoryMarshal.GetReference(otherSource[..target.Length]);
        Vector256<double> factors = Vector256.Create(factor);
        Vector256<double> otherFactors = Vector256.Create(otherFactor);
        nuint i = 0;
        nuint count = (nuint)target.Length;
        for (; i + 4 <= count; i += 4)
        {
            Vector256<double> sum = Vector256.LoadUnsafe(ref to, i);
            sum = Vector256.FusedMultiplyAdd(factors, Vector256.LoadUnsafe(ref from, i), sum);
            Vector256.FusedMultiplyAdd(otherFactors, Vector256.LoadUnsafe(ref other, i), sum).StoreUnsafe(ref to, i);
        }

        for (; i < count; i++)
        {
            double sum = Math.FusedMultiplyAdd(factor, Unsafe.Add(ref from, i), Unsafe.Add(ref to, i));
            Unsafe.Add(ref to, i) = Math.FusedMultiplyAdd(otherFactor, Unsafe.Add(ref other, i), sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> target, double factor)
    {
        ref double to = ref MemoryMarshal.GetReference(target);
        nuint i = 0;
        nuint count = (nuint)target.Length;
        for (; i + 4 <= count; i += 4)
            (Vector256.LoadUnsafe(ref to, i) * factor).StoreUnsafe(ref to, i);
        for (; i < count; i++)
            Unsafe.Add(ref to, i) *= factor;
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        double[][] inverse = CopyLower(lower, Square(lower.Length));
        InvertLowerInPlace(inverse);
        return inverse;
    }

    /// <summary>The same for a square matrix that is zero above its diagonal, which it overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void InvertLowerInPlace(double[][] lower)
    {
        double[] weights = new double[lower.Length];
        for (int i = 0; i < lower.Length; i++)
        {
            double[] row = lower[i];
            double scale = 1 / row[i];
            row.AsSpan(0, i).CopyTo(weights);
            Scale(weights.AsSpan(0, i), -scale);
            for (int first = 0; first < i; first += Panel)
                Combine(row, first, i, weights.AsSpan(first..i), lower.AsSpan(first..i));
            row[i] = scale;
        }
    }

    /// <summary>The sum of each row's outer product with itself.</summary>
    public static double[][] OuterSum(IEnumerable<double[]> rows, int size)
    {
        double[][] sum = Square(size);
        SumOuterProducts([.. rows], sum);
        return sum;
    }

    /// <summary>Overwrites a Cholesky factor, square and zero above its diagonal, with the inverse of its matrix.</summary>
    public static double[][] InvertFromFactor(double[][] lower)
    {
        InvertLowerInPlace(lower);
        SumOuterProducts(lower, lower);
        return lower;
    }

    public static double[][] Copy(double[][] matrix) => Array.ConvertAll(matrix, row => row.AsSpan().ToArray());

    /// <summary>Zeroes, in rows that end at the diagonal.</summary>
    public static double[][] Triangle(int size)
    {
        var lower = new double[size][];
        for (int i = 0; i < size; i++)
            lower[i] = new double[i + 1];
        return lower;
    }

    /// <summary>Copies a lower triangle into a triangle, or into a square, which it clears above the diagonal.</summary>
    public static double[][] CopyLower(double[][] matrix, double[][] into)
    {
        for (int i = 0; i < into.Length; i++)
        {
            matrix[i].AsSpan(0, i + 1).CopyTo(into[i]);
            into[i].AsSpan(i + 1).Clear();
        }

        return into;
    }

    // The rows of a lower triangle may be those of the sum, as row i of the sum needs none before the i-th.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumOuterProducts(double[][] rows, double[][] sum)
    {
        double[] weights = new double[rows.Length];
        bool inPlace = rows == sum;
        for (int i = 0; i < sum.Length; i++)
        {
            int from = inPlace ? i : 0;
            for (int row = from; row < rows.Length; row++)
                weights[row] = rows[row][i];
            for (int first = 0; first <= i; first += Panel)
                Combine(sum[i], first, i + 1, weights.AsSpan(from), rows.AsSpan(from));
        }

        for (int i = 0; i < sum.Length; i++)
        {
            for (int j = 0; j < i; j++)
                sum[j][i] = sum[i][j];
        }
    }

    // Sets a panel of the target to the weighted sum of the rows, in their order. Columns from the end on may be set as well.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(double[] target, int first, int end, ReadOnlySpan<double> weights, ReadOnlySpan<double[]> rows)
    {
        if (first + Panel > target.Length)
        {
            for (int column = first; column < end; column++)
            {
                double sum = 0;
                for (int row = 0; row < rows.Length; row++)
                    sum = Math.FusedMultiplyAdd(weights[row], rows[row][column], sum);
                target[column] = sum;
            }

            return;
        }

        Vector256<double> one = default;
        Vector256<double> two = default;
        Vector256<double> three = default;
        Vector256<double> four = default;
        for (int row = 0; row < rows.Length; row++)
        {
            ref double from = ref MemoryMarshal.GetReference(rows[row].AsSpan(first, Panel));
            Vector256<double> weight = Vector256.Create(weights[row]);
            one = Vector256.FusedMultiplyAdd(weight, Vector256.LoadUnsafe(ref from), one);
            two = Vector256.FusedMultiplyAdd(weight, Vector256.LoadUnsafe(ref from, 4), two);
            three = Vector256.FusedMultiplyAdd(weight, Vector256.LoadUnsafe(ref from, 8), three);
            four = Vector256.FusedMultiplyAdd(weight, Vector256.LoadUnsafe(ref from, 12), four);
        }

        ref double to = ref target[first];
        one.StoreUnsafe(ref to);
        two.StoreUnsafe(ref to, 4);
        three.StoreUnsafe(ref to, 8);
        four.StoreUnsafe(ref to, 12);
    }
}
