namespace Mse.Core;

/// <summary>
/// A vector of doubles of some width. Every operation acts on each lane alone and is exactly rounded,
/// so a kernel written against this gives the same bits at every width.
/// A comparison gives a mask: all bits set in the lanes where it holds, and none elsewhere. So `mask &amp; x` is x or 0.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator <(T left, T right);

    static abstract T operator >(T left, T right);

    static abstract T operator <=(T left, T right);

    static abstract T operator >=(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator ~(T mask);

    static abstract implicit operator T(double value);

    static abstract T All(double value);

    static abstract T Equal(T left, T right);

    static abstract T Select(T mask, T whereSet, T elsewhere);

    static abstract bool Any(T mask);

    /// <summary>No bounds are checked.</summary>
    static abstract T Load(ref double source, nint offset);

    /// <summary>left x right + addend, rounded once.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>The larger value. Only <paramref name="right"/> may be NaN, and is then the result.</summary>
    static abstract T Max(T left, T right);

    /// <summary>The smaller value, on the same terms.</summary>
    static abstract T Min(T left, T right);

    /// <summary>Moves each lane's low 12 bits into its sign and exponent.</summary>
    static abstract T LowBitsToExponent(T value);

    /// <summary>No bounds are checked.</summary>
    void Store(ref double destination, nint offset);
}
