using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>Functions of eight doubles. They give the same bits whether or not the processor's vectors are that wide.</summary>
internal static class EightLanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> lanes) => new Lanes512(lanes).Sum();

    /// <summary>For x up to 709.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x) =>
        Unsafe.BitCast<Lanes512, Vector512<double>>(LaneMath.Exp(new Lanes512(x)));

    /// <summary>NaN unless x is between 1e-300 and 1e300.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Log(Vector512<double> x) =>
        Vector512.ConditionalSelect(
            Vector512.GreaterThan(x, Vector512.Create(1e-300)) & Vector512.LessThan(x, Vector512.Create(1e300)),
            Unsafe.BitCast<Lanes512, Vector512<double>>(LaneMath.Log(new Lanes512(x))),
            Vector512.Create(double.NaN)
        );
}
