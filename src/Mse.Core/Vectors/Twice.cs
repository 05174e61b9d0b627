using System.Runtime.CompilerServices;

namespace Mse.Core;

/// <summary>Two vectors as one. Their instructions interleave, which hides latency, and a broadcast value serves both.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Twice<T>(T low, T high) : ILanes<Twice<T>>
    where T : struct, ILanes<T>
{
    private readonly T low = low;
    private readonly T high = high;

    public static int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 2 * T.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator +(Twice<T> left, Twice<T> right) => new(left.low + right.low, left.high + right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator -(Twice<T> left, Twice<T> right) => new(left.low - right.low, left.high - right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator *(Twice<T> left, Twice<T> right) => new(left.low * right.low, left.high * right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator /(Twice<T> left, Twice<T> right) => new(left.low / right.low, left.high / right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator <(Twice<T> left, Twice<T> right) => new(left.low < right.low, left.high < right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator >(Twice<T> left, Twice<T> right) => new(left.low > right.low, left.high > right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator <=(Twice<T> left, Twice<T> right) => new(left.low <= right.low, left.high <= right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator >=(Twice<T> left, Twice<T> right) => new(left.low >= right.low, left.high >= right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator &(Twice<T> left, Twice<T> right) => new(left.low & right.low, left.high & right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator |(Twice<T> left, Twice<T> right) => new(left.low | right.low, left.high | right.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> operator ~(Twice<T> mask) => new(~mask.low, ~mask.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Twice<T>(double value) => All(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Equal(Twice<T> left, Twice<T> right) =>
        new(T.Equal(left.low, right.low), T.Equal(left.high, right.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Select(Twice<T> mask, Twice<T> whereSet, Twice<T> elsewhere) =>
        new(T.Select(mask.low, whereSet.low, elsewhere.low), T.Select(mask.high, whereSet.high, elsewhere.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Twice<T> mask) => T.Any(mask.low | mask.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Min(Twice<T> left, Twice<T> right) => new(T.Min(left.low, right.low), T.Min(left.high, right.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> All(double value)
    {
        T both = T.All(value);
        return new(both, both);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Load(ref double source, nint offset) =>
        new(T.Load(ref source, offset), T.Load(ref source, offset + T.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> MultiplyAdd(Twice<T> left, Twice<T> right, Twice<T> addend) =>
        new(T.MultiplyAdd(left.low, right.low, addend.low), T.MultiplyAdd(left.high, right.high, addend.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> Max(Twice<T> left, Twice<T> right) => new(T.Max(left.low, right.low), T.Max(left.high, right.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twice<T> LowBitsToExponent(Twice<T> value) =>
        new(T.LowBitsToExponent(value.low), T.LowBitsToExponent(value.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double destination, nint offset)
    {
        low.Store(ref destination, offset);
        high.Store(ref destination, offset + T.Count);
    }
}
