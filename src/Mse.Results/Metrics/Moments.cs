using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>Sums for a ratio of counts over futures. They are integers, so their order does not matter.</summary>
internal struct RatioMoments
{
    private long parts;
    private long wholes;
    private long partSquares;
    private long wholeSquares;
    private long products;

    public void Add(long part, long whole)
    {
        parts = parts + part;
        wholes = wholes + whole;
        partSquares = partSquares + part * part;
        wholeSquares = wholeSquares + whole * whole;
        products = products + part * whole;
    }

    /// <summary>R = Σ part / Σ whole, with the delta method's variance n / (n - 1) x Σ (part - R whole)² / (Σ whole)².</summary>
    public readonly MetricValue Value(int futures)
    {
        if (wholes == 0)
            return MetricValue.Undefined;
        Int128 scaled =
            (Int128)partSquares * wholes * wholes - 2 * (Int128)products * parts * wholes + (Int128)wholeSquares * parts * parts;
        return new MetricValue((double)parts / wholes, Math.Sqrt((double)scaled * futures / (futures - 1)) / wholes / wholes);
    }

    public readonly double Share(long part, long whole, int futures) =>
        (parts + (double)(part * wholes - parts * whole) * futures / wholes) / wholes;
}

/// <summary>Sums for a mean over the futures in which a score is defined.</summary>
internal struct MeanMoments
{
    private OrderlessSum values;
    private OrderlessSum squares;
    private int count;

    public void Add(double value)
    {
        if (double.IsNaN(value))
            return;
        count++;
        values.Add(value);
        squares.Add(Math.Min(value * value, double.MaxValue));
    }

    public readonly MetricValue Value()
    {
        if (count == 0)
            return MetricValue.Undefined;
        double mean = values.Total / count;
        double spread = squares.Total - count * mean * mean;

        // Equal values leave only rounding.
        return new MetricValue(mean, Math.Sqrt((spread < 1e-14 * squares.Total ? 0 : spread) / (count - 1) / count));
    }

    public readonly double Share(double value, int futures)
    {
        double mean = values.Total / count;
        return count == futures ? value
            : double.IsNaN(value) ? mean
            : mean + (value - mean) * futures / count;
    }
}

/// <summary>
/// A sum of finite doubles with the same bits in any order. Each term is cut into base-2³² digits at fixed places, and the three
/// highest places seen are summed as integers, without carrying. That keeps at least 64 bits under the largest term.
/// </summary>
internal struct OrderlessSum
{
    private long high;
    private long middle;
    private long low;
    private int place;

    public readonly double Total => Math.ScaleB((double)(((Int128)high << 64) + ((Int128)middle << 32) + low), 32 * place - 1075);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        // |value| = mantissa x 2^(exponent - 1075). Subnormal numbers count as zero.
        long bits = BitConverter.DoubleToInt64Bits(value);
        long sign = (bits >> 63) | 1;
        int exponent = (int)(bits >> 52) & 0x7FF;
        if (exponent == 0)
            return;
        ulong mantissa = ((ulong)bits & ((1UL << 52) - 1)) | (1UL << 52);
        ulong upper = mantissa >> (32 - (exponent & 31));
        long top = sign * (long)(upper >> 32);
        long second = sign * (uint)upper;
        long third = sign * (uint)(mantissa << (exponent & 31));
        int own = exponent >> 5;
        if (top == 0)
        {
            top = second;
            second = third;
            third = 0;
            own = own - 1;
        }
        for (; place < own; place++)
            (high, middle, low) = (0, high, middle);
        for (; own < place; own++)
            (top, second, third) = (0, top, second);
        high = high + top;
        middle = middle + second;
        low = low + third;
    }
}
