using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Assessment;

/// <summary>
/// A matrix whose rows are padded with zeros to whole blocks, to be read as vectors. Vectors have four lanes on every processor,
/// so sums across bins have one order.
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
    public static double Sum(Vector256<double> lanes) => lanes[0] + lanes[2] + (lanes[1] + lanes[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Exp(Vector256<double> x) =>
        Unsafe.BitCast<Lanes256, Vector256<double>>(LaneMath.Exp(new Lanes256(x)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Vector256<double>> left, ReadOnlySpan<Vector256<double>> right)
    {
        Vector256<double> sum = default;
        for (int at = 0; at < left.Length; at++)
            sum = Vector256.FusedMultiplyAdd(left[at], right[at], sum);
        return Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector256<double>> Vectors(int row) => MemoryMarshal.Cast<double, Vector256<double>>(this[row]);

    public BinRows Transposed() => TransposeInto(new BinRows(Columns, Rows));

    public BinRows TransposeInto(BinRows transposed)
    {
        Span<double> target = transposed.All;
        for (int row = 0; row < Rows; row++)
        {
            Span<double> source = this[row][..Columns];
            for (int column = 0; column < source.Length; column++)
                target[column * transposed.Stride + row] = source[column];
        }

        return transposed;
    }

    /// <summary>result = the sum over rows i of factors[i] x row i.</summary>
    public void Combine(ReadOnlySpan<double> factors, Span<Vector256<double>> result, Shape shape = Shape.Full)
    {
        for (int block = 0; block < Stride; block += Block)
        {
            int first = shape == Shape.LowerTriangle ? block : 0;
            int end = shape == Shape.UpperTriangle ? Math.Min(block + Block, Rows) : Rows;
            CombineBlock(factors[first..end], 1, first, end - first, block, result);
        }
    }

    /// <summary>
    /// The upper triangle of this = the sum over i of (row i of left) x (row i + shift of right), as outer products.
    /// </summary>
    public void SetToOuterProducts(BinRows left, BinRows right, int shift)
    {
        for (int row = 0; row < Rows; row++)
        {
            for (int block = row / Block * Block; block < Stride; block += Block)
                right.CombineBlock(left.All[row..], left.Stride, shift, left.Rows, block, Vectors(row));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CombineBlock(
        ReadOnlySpan<double> factors,
        int step,
        int first,
        int count,
        int block,
        Span<Vector256<double>> result
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + count, Rows);
        ref double row = ref values[origin];
        nuint at = (nuint)(first * Stride + block);
        nuint stride = (nuint)Stride;
        Vector256<double> sum0 = default;
        Vector256<double> sum1 = default;
        Vector256<double> sum2 = default;
        Vector256<double> sum3 = default;
        for (int index = 0; index < count * step; index += step, at += stride)
        {
            Vector256<double> factor = Vector256.Create(factors[index]);
            sum0 = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, at), sum0);
            sum1 = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, at + 4), sum1);
            sum2 = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, at + 8), sum2);
            sum3 = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, at + 12), sum3);
        }

        result = result.Slice(block / 4, 4);
        result[0] = sum0;
        result[1] = sum1;
        result[2] = sum2;
        result[3] = sum3;
    }
}
