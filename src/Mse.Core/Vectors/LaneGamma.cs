using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Core;

/// <summary>The logarithm and the gamma functions that likelihoods need, with the same bits at each vector width.</summary>
internal static class LaneGamma
{
    private const double TwoTo52 = 4503599627370496.0;

    /// <summary>ln x for x from 1e-307 to 1e307, within 3 units in the last place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = 2^k m, with m within a factor of root 2 of 1. Then ln m = 2 atanh(s), with s = (m - 1) / (m + 1).
        T k = ExponentPlusTwoTo52(x * T.All(1.4142135623730951)) - T.All(TwoTo52 + 1023);
        T m = x * T.LowBitsToExponent(T.All(TwoTo52 + 1023) - k);
        T s = (m - T.All(1)) / (m + T.All(1));
        T square = s * s;
        T sum = T.MultiplyAdd(square, T.All(2.0 / 19), T.All(2.0 / 17));
        sum = T.MultiplyAdd(sum, square, T.All(2.0 / 15));
        sum = T.MultiplyAdd(sum, square, T.All(2.0 / 13));
        sum = T.MultiplyAdd(sum, square, T.All(2.0 / 11));
        sum = T.MultiplyAdd(sum, square, T.All(2.0 / 9));
        sum = T.MultiplyAdd(sum, square, T.All(2.0 / 7));
        sum = T.MultiplyAdd(sum, square, T.All(2.0 / 5));
        sum = T.MultiplyAdd(sum, square, T.All(2.0 / 3));
        sum = T.MultiplyAdd(sum, square, T.All(2));
        return T.MultiplyAdd(k, T.All(0.6931471805599453), sum * s);
    }

    /// <summary>
    /// ln Gamma(x + n) - ln Gamma(x) and its slope in x, for each x from 1e-100 to 1e30 and n from 0 to 1e30.
    /// Both are 0 where n is.
    /// The spans are of one length, a multiple of 8.
    /// </summary>
    public static void LogRising(ReadOnlySpan<double> x, ReadOnlySpan<double> n, Span<double> values, Span<double> slopes)
    {
        if (Vector512.IsHardwareAccelerated)
            LogRising<Lanes512>(x, n, values, slopes);
        else if (Vector256.IsHardwareAccelerated)
            LogRising<Lanes256>(x, n, values, slopes);
        else
            LogRising<Lanes128>(x, n, values, slopes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LogRising<T>(ReadOnlySpan<double> x, ReadOnlySpan<double> n, Span<double> values, Span<double> slopes)
        where T : struct, ILanes<T>
    {
        if (x.Length % 8 != 0 || n.Length != x.Length || values.Length != x.Length || slopes.Length != x.Length)
            throw new ArgumentException("The spans must be of one length, a multiple of 8.", nameof(x));
        ref double start = ref Unsafe.AsRef(in x[0]);
        ref double steps = ref Unsafe.AsRef(in n[0]);
        ref double value = ref values[0];
        ref double slope = ref slopes[0];

        // Gamma(x) = Gamma(x + 8) / (x (x + 1) ... (x + 7)). Three short loops overlap in the processor better than one long one.
        for (int at = 0; at < x.Length; at += T.Count)
        {
            T low = T.Load(ref start, at);
            T lowProduct = EightFactors(low, out T lowSlope);
            T highProduct = EightFactors(low + T.Load(ref steps, at), out T highSlope);
            Log(lowProduct / highProduct).Store(ref value, at);
            (lowSlope / lowProduct - highSlope / highProduct).Store(ref slope, at);
        }

        AddStirling<T>(ref start, ref steps, 0, ref value, ref slope, x.Length);
        AddStirling<T>(ref start, ref steps, 1, ref value, ref slope, x.Length);
    }

    // Adds ln Gamma and digamma at x + n + 8 (for a share of 1), or takes them away at x + 8 (for 0).
    // The constant of Stirling's series cancels.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddStirling<T>(ref double x, ref double n, double share, ref double values, ref double slopes, int count)
        where T : struct, ILanes<T>
    {
        T sign = T.All(2 * share - 1);
        T ofSteps = T.All(share);
        for (int at = 0; at < count; at += T.Count)
        {
            T z = T.MultiplyAdd(T.Load(ref n, at), ofSteps, T.Load(ref x, at)) + T.All(8);
            T log = Log(z);
            T inverse = T.All(1) / z;
            T square = inverse * inverse;
            T series = T.MultiplyAdd(square, T.All(1.0 / 1188), T.All(-1.0 / 1680));
            series = T.MultiplyAdd(series, square, T.All(1.0 / 1260));
            series = T.MultiplyAdd(series, square, T.All(-1.0 / 360));
            series = T.MultiplyAdd(series, square, T.All(1.0 / 12));
            T slope = T.MultiplyAdd(square, T.All(-1.0 / 132), T.All(1.0 / 240));
            slope = T.MultiplyAdd(slope, square, T.All(-1.0 / 252));
            slope = T.MultiplyAdd(slope, square, T.All(1.0 / 120));
            slope = T.MultiplyAdd(slope, square, T.All(-1.0 / 12));
            slope = T.MultiplyAdd(T.MultiplyAdd(slope, inverse, T.All(-0.5)), inverse, log);
            T value = T.MultiplyAdd(z - T.All(0.5), log, series * inverse - z);
            T.MultiplyAdd(value, sign, T.Load(ref values, at)).Store(ref values, at);
            T.MultiplyAdd(slope, sign, T.Load(ref slopes, at)).Store(ref slopes, at);
        }
    }

    // x (x + 1) ... (x + 7) = u (u + 12) (u + 6) (u + 10), with u = x (x + 7).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T EightFactors<T>(T x, out T slope)
        where T : struct, ILanes<T>
    {
        T u = x * (x + T.All(7));
        T outer = u * (u + T.All(12));
        T inner = (u + T.All(6)) * (u + T.All(10));
        slope = T.MultiplyAdd(u + T.All(6), inner, (u + T.All(8)) * outer) * T.MultiplyAdd(x, T.All(4), T.All(14));
        return outer * inner;
    }

    // 2^52 plus the biased exponent of a positive number.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ExponentPlusTwoTo52<T>(T x)
        where T : struct, ILanes<T>
    {
        const ulong Bits = 0x4330000000000000;
        if (typeof(T) == typeof(Lanes512))
            return Unsafe.BitCast<Vector512<ulong>, T>((Unsafe.BitCast<T, Vector512<ulong>>(x) >> 52) | Vector512.Create(Bits));
        if (typeof(T) == typeof(Lanes256))
            return Unsafe.BitCast<Vector256<ulong>, T>((Unsafe.BitCast<T, Vector256<ulong>>(x) >> 52) | Vector256.Create(Bits));
        return Unsafe.BitCast<Vector128<ulong>, T>((Unsafe.BitCast<T, Vector128<ulong>>(x) >> 52) | Vector128.Create(Bits));
    }
}
