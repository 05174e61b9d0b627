using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// A triangular matrix packed for products with a vector: eight rows and four columns at a time, so that sums stay in registers.
/// </summary>
internal sealed class TriangularMap
{
    private const int Block = 8;

    private readonly PaddedVector packed;
    private readonly int size;
    private readonly bool transposed;

    /// <summary>A lower triangle, or its transpose. What lies above its diagonal is not read.</summary>
    public TriangularMap(double[][] lower, bool transposed)
    {
        size = lower.Length;
        this.transposed = transposed;
        int columns = Enumerable.Range(0, size).Where(row => row % Block == 0).Select(Columns).Sum(span => span.To - span.From);
        packed = new PaddedVector(columns * Block);
        Span<double> elements = packed.Values;
        int next = 0;
        for (int first = 0; first < size; first += Block)
        {
            (int from, int to) = Columns(first);
            for (int column = from; column < to; column++)
            {
                for (int row = first; row < first + Block; row++)
                    elements[next++] = transposed ? Element(lower, column, row) : Element(lower, row, column);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(PaddedVector vector, PaddedVector product)
    {
        ref double factors = ref MemoryMarshal.GetReference(vector.Values[..size]);
        ref Vector512<double> element = ref MemoryMarshal.GetReference(packed.Blocks);
        Span<Vector512<double>> sums = product.Blocks;
        for (int first = 0; first < size; first += Block)
        {
            Vector512<double> a = default;
            Vector512<double> b = default;
            Vector512<double> c = default;
            Vector512<double> d = default;
            (int from, int to) = Columns(first);
            for (nint column = from; column < to; column += 4)
            {
                ref double factor = ref Unsafe.Add(ref factors, column);
                a = Vector512.FusedMultiplyAdd(Vector512.Create(factor), element, a);
                b = Vector512.FusedMultiplyAdd(Vector512.Create(Unsafe.Add(ref factor, 1)), Unsafe.Add(ref element, 1), b);
                c = Vector512.FusedMultiplyAdd(Vector512.Create(Unsafe.Add(ref factor, 2)), Unsafe.Add(ref element, 2), c);
                d = Vector512.FusedMultiplyAdd(Vector512.Create(Unsafe.Add(ref factor, 3)), Unsafe.Add(ref element, 3), d);
                element = ref Unsafe.Add(ref element, 4);
            }

            sums[first / Block] = a + b + (c + d);
        }
    }

    public double[][] MultiplyEach(IEnumerable<double[]> vectors)
    {
        var factor = new PaddedVector(size);
        var product = new PaddedVector(size);
        return
        [
            .. vectors.Select(vector =>
            {
                vector.CopyTo(factor.Values);
                Multiply(factor, product);
                return product.Values.ToArray();
            }),
        ];
    }

    /// <summary>This x a symmetric matrix x the transpose of this.</summary>
    public double[][] Sandwich(double[][] symmetric)
    {
        double[][] half = MultiplyEach(symmetric);
        return MultiplyEach(Enumerable.Range(0, size).Select(column => Array.ConvertAll(half, row => row[column])));
    }

    private static double Element(double[][] lower, int row, int column) =>
        column <= row && row < lower.Length ? lower[row][column] : 0;

    // In fours, which may run into the vector's padding.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int From, int To) Columns(int firstRow)
    {
        int end = (size + 3) & ~3;
        return transposed ? (firstRow, end) : (0, Math.Min(end, firstRow + Block));
    }
}
