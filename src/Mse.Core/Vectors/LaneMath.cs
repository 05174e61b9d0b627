using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Core;

/// <summary>Elementary functions whose every bit is the same at each vector width.</summary>
internal static class LaneMath
{
    public const double Log2E = 1.4426950408889634;

    private const double TwoTo52 = 4503599627370496.0;

    // Adding 1.5 x 2^52 rounds to a whole number, and leaves it with the exponent's bias in the low bits.
    private const double Rounder = 6755399441055744.0 + 1023;

    /// <summary>e^x for x up to 709, within 2 units in the last place. Under -708 it stays at e^-708.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = k ln 2 + r.
        x = T.Max(T.All(-708), x);
        T shifted = T.MultiplyAdd(x, T.All(Log2E), T.All(Rounder));
        T k = shifted - T.All(Rounder);
        T r = T.MultiplyAdd(k, T.All(-0.6931471805599453), x);
        r = T.MultiplyAdd(k, T.All(-2.3190468138462996e-17), r);

        // Taylor's series of e^r, for |r| at most ln 2 / 2.
        T sum = T.MultiplyAdd(r, T.All(1.0 / 479001600), T.All(1.0 / 39916800));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 3628800));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 362880));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 40320));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 5040));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 720));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 120));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 24));
        sum = T.MultiplyAdd(sum, r, T.All(1.0 / 6));
        sum = T.MultiplyAdd(sum, r, T.All(0.5));
        sum = T.MultiplyAdd(sum, r, T.All(1));
        sum = T.MultiplyAdd(sum, r, T.All(1));
        return sum * T.LowBitsToExponent(shifted);
    }

    /// <summary>
    /// 2^x for x up to 1023, within 1e-15 of itself. Under -1022 it stays at 2^-1022. It takes five products fewer than e^x.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp2<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Max(T.All(-1022), x);
        T shifted = x + T.All(Rounder);
        T r = x - (shifted - T.All(Rounder));

        // Chebyshev's fit of (2^r - 1) / r, for |r| at most 1/2.
        T sum = T.MultiplyAdd(r, T.All(7.070977866508138e-09), T.All(1.0205905413765595e-07));
        sum = T.MultiplyAdd(sum, r, T.All(1.3215451633221434e-06));
        sum = T.MultiplyAdd(sum, r, T.All(1.5252672924850737e-05));
        sum = T.MultiplyAdd(sum, r, T.All(0.00015403530424776529));
        sum = T.MultiplyAdd(sum, r, T.All(0.0013333558200794592));
        sum = T.MultiplyAdd(sum, r, T.All(0.009618129107618665));
        sum = T.MultiplyAdd(sum, r, T.All(0.05550410866465167));
        sum = T.MultiplyAdd(sum, r, T.All(0.24022650695910075));
        sum = T.MultiplyAdd(sum, r, T.All(0.6931471805599462));
        T scale = T.LowBitsToExponent(shifted);
        return T.MultiplyAdd(sum, r * scale, scale);
    }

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
