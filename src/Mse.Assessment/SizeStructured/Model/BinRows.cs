using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Assessment;

/// <summary>
/// A matrix whose rows are padded with zeros to whole blocks, to be read as vectors. Vectors have eight lanes on every
/// processor, so sums across bins have one order.
/// </summary>
internal sealed class BinRows
{
    private const int Block = 16;
    private readonly double[] values;
    private readonly int origin;

    public BinRows(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        Stride = Padded(columns);

        // Pinned, so that rows start on a cache line and stay there.
        values = GC.AllocateArray<double>(rows * Stride + 8, pinned: true);
        origin = (int)(-(long)Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & 63) / sizeof(double);
    }

    /// <summary>Where a matrix's other elements are zero, or not wanted.</summary>
    public enum Shape
    {
        Full,
        UpperTriangle,
        LowerTriangle,
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public Span<double> All => values.AsSpan(origin, Rows * Stride);

    /// <summary>Row after row.</summary>
    public Span<Vector512<double>> AllVectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref At(0, 0)), Rows * Stride >> 3);
    }

    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.AsSpan(origin + row * Stride, Stride);
    }

    public static int Padded(int columns) => (columns + Block - 1) / Block * Block;

    public static BinRows Of(params ReadOnlySpan<double[]> rows)
    {
        var matrix = new BinRows(rows.Length, rows[0].Length);
        for (int row = 0; row < rows.Length; row++)
            rows[row].CopyTo(matrix[row]);
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Vector512<double>> left, ReadOnlySpan<Vector512<double>> right)
    {
        Vector512<double> sum = default;
        for (int at = 0; at < left.Length; at++)
            sum = Vector512.FusedMultiplyAdd(left[at], right[at], sum);
        return EightLanes.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector512<double>> Vectors(int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows);
        return MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref At(row, 0)), Stride >> 3);
    }

    public BinRows Transposed()
    {
        var transposed = new BinRows(Columns, Rows);
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
                transposed[column][row] = this[row][column];
        }

        return transposed;
    }

    /// <summary>result = the sum over rows i of factors[i] x row i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(ReadOnlySpan<double> factors, Span<Vector512<double>> result, Shape shape = Shape.Full)
    {
        ref double factor = ref MemoryMarshal.GetReference(factors[..Rows]);
        nuint stride = (nuint)Stride;
        for (int block = 0; block < Stride; block += Block)
        {
            nint row = shape == Shape.LowerTriangle ? block : 0;
            nint end = shape == Shape.UpperTriangle ? Math.Min(block + Block, Rows) : Rows;
            ref double source = ref At((int)row, block);

            // Even and odd rows have sums of their own, which do not wait for each other.
            Vector512<double> evenLow = default;
            Vector512<double> evenHigh = default;
            Vector512<double> oddLow = default;
            Vector512<double> oddHigh = default;
            nuint at = 0;
            for (; row + 1 < end; row += 2, at += 2 * stride)
            {
                Vector512<double> even = Vector512.Create(Unsafe.Add(ref factor, row));
                Vector512<double> odd = Vector512.Create(Unsafe.Add(ref factor, row + 1));
                evenLow = Vector512.FusedMultiplyAdd(even, Vector512.LoadUnsafe(ref source, at), evenLow);
                evenHigh = Vector512.FusedMultiplyAdd(even, Vector512.LoadUnsafe(ref source, at + 8), evenHigh);
                oddLow = Vector512.FusedMultiplyAdd(odd, Vector512.LoadUnsafe(ref source, at + stride), oddLow);
                oddHigh = Vector512.FusedMultiplyAdd(odd, Vector512.LoadUnsafe(ref source, at + stride + 8), oddHigh);
            }

            if (row < end)
            {
                Vector512<double> last = Vector512.Create(Unsafe.Add(ref factor, row));
                evenLow = Vector512.FusedMultiplyAdd(last, Vector512.LoadUnsafe(ref source, at), evenLow);
                evenHigh = Vector512.FusedMultiplyAdd(last, Vector512.LoadUnsafe(ref source, at + 8), evenHigh);
            }

            result[block >> 3] = evenLow + oddLow;
            result[(block >> 3) + 1] = evenHigh + oddHigh;
        }
    }

    /// <summary>
    /// The upper triangle of this = the sum over i of (row i of left) x (row i + 1 of right), as outer products.
    /// </summary>
    public void SetToOuterProducts(BinRows left, BinRows right)
    {
        if (left.Stride != Stride || right.Stride != Stride || right.Rows <= left.Rows || Rows > Stride)
            throw new ArgumentException("The rows must be of one length, and the right must have more.", nameof(right));
        for (int row = 0; row < Rows; row += 4)
        {
            for (int block = row / Block * Block; block < Stride; block += Block)
                SetFourRows(row, block, ref left.At(0, row), ref right.At(1, block), left.Rows);
        }
    }

    // No bounds are checked.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double At(int row, int column) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), origin + row * Stride + column);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetFourRows(int first, int block, ref double left, ref double right, int count)
    {
        Vector512<double> low0 = default;
        Vector512<double> low1 = default;
        Vector512<double> low2 = default;
        Vector512<double> low3 = default;
        Vector512<double> high0 = default;
        Vector512<double> high1 = default;
        Vector512<double> high2 = default;
        Vector512<double> high3 = default;
        nuint stride = (nuint)Stride;
        nuint end = (nuint)count * stride;
        for (nuint at = 0; at < end; at += stride)
        {
            Vector512<double> low = Vector512.LoadUnsafe(ref right, at);
            Vector512<double> high = Vector512.LoadUnsafe(ref right, at + 8);
            Vector512<double> factor = Vector512.Create(Unsafe.Add(ref left, at));
            low0 = Vector512.FusedMultiplyAdd(factor, low, low0);
            high0 = Vector512.FusedMultiplyAdd(factor, high, high0);
            factor = Vector512.Create(Unsafe.Add(ref left, at + 1));
            low1 = Vector512.FusedMultiplyAdd(factor, low, low1);
            high1 = Vector512.FusedMultiplyAdd(factor, high, high1);
            factor = Vector512.Create(Unsafe.Add(ref left, at + 2));
            low2 = Vector512.FusedMultiplyAdd(factor, low, low2);
            high2 = Vector512.FusedMultiplyAdd(factor, high, high2);
            factor = Vector512.Create(Unsafe.Add(ref left, at + 3));
            low3 = Vector512.FusedMultiplyAdd(factor, low, low3);
            high3 = Vector512.FusedMultiplyAdd(factor, high, high3);
        }

        ReadOnlySpan<Vector512<double>> sums = [low0, high0, low1, high1, low2, high2, low3, high3];
        for (int row = first; row < Math.Min(first + 4, Rows); row++)
            sums.Slice(2 * (row - first), 2).CopyTo(Vectors(row)[(block >> 3)..]);
    }
}
