using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// A symmetric band matrix with many states to a time step. Unlike <see cref="BandMatrix"/> it keeps both halves of each row,
/// with zeros around, so that its loops run over whole vectors with no edge cases. Element (i, j) is at Row(i) + j.
/// </summary>
internal sealed class WideBand(int size, int bandwidth)
{
    private const int Chunk = 8;

    private readonly int stride = 2 * bandwidth + 1 + Chunk;

    public double[] Elements { get; } = new double[(size + 2 * bandwidth + 1) * (2 * bandwidth + 1 + Chunk)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Row(int i) => (i + bandwidth) * stride + bandwidth - i;

    /// <summary>
    /// Overwrites it with L D L': 1 / D on the diagonal, L' to the right and L D to the left.
    /// Returns the log determinant, or NaN if it is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Factor()
    {
        ref double cells = ref MemoryMarshal.GetArrayDataReference(Elements);
        double logDeterminant = 0;
        double product = 1;
        for (int i = 0; i < size; i++)
        {
            ref double diagonal = ref Unsafe.Add(ref cells, Row(i) + i);
            for (int first = 0; first <= bandwidth; first += Chunk)
            {
                ref double target = ref Unsafe.Add(ref diagonal, first);
                Vector256<double> low = Vector256.LoadUnsafe(ref target);
                Vector256<double> high = Vector256.LoadUnsafe(ref target, 4);
                for (int back = bandwidth - first; back > 0; back--)
                {
                    Vector256<double> factor = Vector256.Create(-Unsafe.Subtract(ref diagonal, back));
                    ref double earlier = ref Unsafe.Subtract(ref target, back * (stride - 1));
                    low = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref earlier), low);
                    high = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref earlier, 4), high);
                }

                low.StoreUnsafe(ref target);
                high.StoreUnsafe(ref target, 4);
            }

            double pivot = diagonal;
            if (!(pivot > 0))
                return double.NaN;
            double inverse = diagonal = 1 / pivot;
            for (int ahead = 1; ahead <= bandwidth; ahead++)
            {
                double element = Unsafe.Add(ref diagonal, ahead);
                Unsafe.Add(ref diagonal, ahead * (stride - 1)) = element;
                Unsafe.Add(ref diagonal, ahead) = element * inverse;
            }

            product *= pivot;
            if (product is < 1e-100 or > 1e100)
            {
                logDeterminant += Math.Log(product);
                product = 1;
            }
        }

        return logDeterminant + Math.Log(product);
    }

    /// <summary>Once factored, overwrites a vector with the inverse times it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < size; i++)
        {
            int first = Math.Max(0, i - bandwidth);
            vector[i] = (vector[i] - Dense.Dot(vector[first..i], Elements.AsSpan(Row(i) + first))) * Elements[Row(i) + i];
        }

        SolveUpper(vector, size - 1);
    }

    /// <summary>Fills a zeroed vector with one of the directions whose outer products sum to the inverse.</summary>
    public void Direction(int index, Span<double> vector)
    {
        vector[index] = Math.Sqrt(Elements[Row(index) + index]);
        SolveUpper(vector, index - 1);
    }

    /// <summary>Once factored, writes the part of the inverse that lies within the band (Takahashi and others 1973).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(WideBand inverse)
    {
        if (inverse.Elements.Length != Elements.Length || inverse.stride != stride)
            throw new ArgumentException("The shapes differ.", nameof(inverse));
        for (int i = size - 1; i >= 0; i--)
        {
            ref double factors = ref Elements[Row(i) + i];
            ref double diagonal = ref inverse.Elements[Row(i) + i];
            for (int first = 1; first <= bandwidth; first += Chunk)
            {
                ref double target = ref Unsafe.Add(ref diagonal, first);
                Vector256<double> low = default;
                Vector256<double> high = default;
                for (int ahead = bandwidth; ahead > 0; ahead--)
                {
                    Vector256<double> factor = Vector256.Create(-Unsafe.Add(ref factors, ahead));
                    ref double later = ref Unsafe.Add(ref target, ahead * (stride - 1));
                    low = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref later), low);
                    high = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref later, 4), high);
                }

                low.StoreUnsafe(ref target);
                high.StoreUnsafe(ref target, 4);
            }

            // The last chunk ran past the band.
            Vector256<double>.Zero.StoreUnsafe(ref Unsafe.Add(ref diagonal, bandwidth + 1));
            Vector256<double>.Zero.StoreUnsafe(ref Unsafe.Add(ref diagonal, bandwidth + 5));
            double own = factors;
            for (int ahead = 1; ahead <= bandwidth; ahead++)
            {
                double element = Unsafe.Add(ref diagonal, ahead);
                Unsafe.Add(ref diagonal, ahead * (stride - 1)) = element;
                own -= element * Unsafe.Add(ref factors, ahead);
            }

            diagonal = own;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveUpper(Span<double> vector, int last)
    {
        for (int i = last; i >= 0; i--)
        {
            int count = Math.Min(bandwidth, size - 1 - i);
            vector[i] -= Dense.Dot(vector.Slice(i + 1, count), Elements.AsSpan(Row(i) + i + 1));
        }
    }
}
