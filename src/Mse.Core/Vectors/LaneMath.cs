using System.Runtime.CompilerServices;

namespace Mse.Core;

/// <summary>Elementary functions whose every bit is the same at each vector width.</summary>
internal static class LaneMath
{
    /// <summary>e^x for x up to 709, within 2 units in the last place. Under -708 it stays at e^-708.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = k ln 2 + r. Adding 1.5 x 2^52 rounds to a whole k and leaves the biased exponent in the low bits.
        const double Rounder = 6755399441055744.0 + 1023;
        x = T.Max(T.All(-708), x);
        T shifted = T.MultiplyAdd(x, T.All(1.4426950408889634), T.All(Rounder));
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
}
