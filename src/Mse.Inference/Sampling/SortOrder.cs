using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mse.Inference;

/// <summary>Sorts draws by their leading bits, which is several times as fast as comparing them. For one thread.</summary>
internal sealed class SortOrder(int capacity)
{
    private const int DigitBits = 11;
    private const int Digits = 1 << DigitBits;

    private readonly int[] allKeys = new int[capacity];
    private readonly int[] allOrder = new int[capacity];
    private readonly int[] byLowDigit = new int[capacity];
    private readonly double[] unsorted = new double[capacity];

    /// <summary>Sorts finite values in place, and returns the place that each came from, until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Sort(Span<double> values)
    {
        Span<int> keys = allKeys.AsSpan(0, values.Length);
        Span<int> order = allOrder.AsSpan(0, values.Length);
        SetKeys(values, keys);
        for (int i = 0; i < order.Length; i++)
            order[i] = i;
        ByDigit(order, keys, 0, byLowDigit);
        ByDigit(byLowDigit.AsSpan(0, values.Length), keys, DigitBits, order);
        values.CopyTo(unsorted);
        for (int i = 0; i < order.Length; i++)
            values[i] = unsorted[order[i]];

        // Values with one key are still in their first order.
        for (int first = 0, end = 1; first < order.Length; first = end++)
        {
            while (end < order.Length && keys[order[end]] == keys[order[first]])
                end++;
            if (end - first > 1)
                values[first..end].Sort(order[first..end]);
        }

        return order;
    }

    // Two digits that never fall as the value rises.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SetKeys(ReadOnlySpan<double> values, Span<int> keys)
    {
        long lowest = long.MaxValue;
        long highest = long.MinValue;
        foreach (double value in values)
        {
            lowest = Math.Min(lowest, Ordinal(value));
            highest = Math.Max(highest, Ordinal(value));
        }

        int shift = Math.Max(0, 64 - BitOperations.LeadingZeroCount((ulong)(highest - lowest)) - 2 * DigitBits);
        for (int i = 0; i < keys.Length; i++)
            keys[i] = (int)((ulong)(Ordinal(values[i]) - lowest) >> shift);
    }

    // A double's bits rise with its size, so those of a negative one are turned over.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Ordinal(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return bits ^ ((bits >> 63) & long.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ByDigit(ReadOnlySpan<int> order, ReadOnlySpan<int> keys, int shift, Span<int> next)
    {
        Span<int> starts = stackalloc int[Digits + 1];
        foreach (int key in keys)
            starts[((key >> shift) & (Digits - 1)) + 1]++;
        for (int digit = 1; digit < Digits; digit++)
            starts[digit] += starts[digit - 1];
        foreach (int place in order)
            next[starts[(keys[place] >> shift) & (Digits - 1)]++] = place;
    }
}
