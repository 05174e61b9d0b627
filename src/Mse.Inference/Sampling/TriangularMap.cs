using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// A triangular matrix packed for products with a vector: sixteen rows at a time, so that their sums stay in registers.
/// </summary>
internal sealed class TriangularMap
{
    private const int Block = 16;

    private readonly double[] packed;
    private readonly int size;
    private readonly bool transposed;

    /// <summary>A lower triangle, or its transpose.</summary>
    public TriangularMap(double[][] lower, bool transposed)
    {
        size = lower.Length;
        this.transposed = transposed;
        List<double> elements = [];
        for (int first = 0; first < size; first += Block)
        {
            (int from, int to) = Columns(first);
            for (int column = from; column < to; column++)
            {
                for (int row = first; row < first + Block; row++)
                    elements.Add(
                        row >= size ? 0
                        : transposed ? lower[column][row]
                        : lower[row][column]
                    );
            }
        }

        packed = [.. elements];
    }

    public void Multiply(double[] vector, double[] product)
    {
        Span<double> sums = stackalloc double[Block];
        ref double element = ref MemoryMarshal.GetArrayDataReference(packed);
        nuint at = 0;
        for (int first = 0; first < size; first += Block)
        {
            Vector256<double> a = default;
            Vector256<double> b = default;
            Vector256<double> c = default;
            Vector256<double> d = default;
            (int from, int to) = Columns(first);
            foreach (double value in vector.AsSpan(from, to - from))
            {
                Vector256<double> factor = Vector256.Create(value);
                a = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref element, at), a);
                b = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref element, at + 4), b);
                c = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref element, at + 8), c);
                d = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref element, at + 12), d);
                at += Block;
            }

            Span<double> target = first + Block <= size ? product.AsSpan(first) : sums;
            a.CopyTo(target);
            b.CopyTo(target[4..]);
            c.CopyTo(target[8..]);
            d.CopyTo(target[12..]);
            if (first + Block > size)
                sums[..(size - first)].CopyTo(product.AsSpan(first));
        }
    }

    private (int From, int To) Columns(int firstRow) => transposed ? (firstRow, size) : (0, Math.Min(size, firstRow + Block));
}
