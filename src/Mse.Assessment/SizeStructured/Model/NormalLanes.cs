using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>The standard normal distribution at eight points at once.</summary>
internal static class NormalLanes
{
    // Mills' ratio x (z + 5) as a polynomial in (z - 5) / (z + 5), from the highest power down.
    // It interpolates at 24 Chebyshev nodes, and is right to 2e-16 for every z from 0.
    private static ReadOnlySpan<double> Terms =>
        [
            -3.557387268980383e-10,
            -1.9658975117262993e-09,
            3.31402066848201e-09,
            2.3233082810126316e-08,
            -1.7716963082651295e-08,
            -1.6895078588786817e-07,
            9.714014063729512e-08,
            1.0865133209531299e-06,
            -8.364769829555506e-07,
            -6.940506858753588e-06,
            9.975019887056722e-06,
            4.1812674011026156e-05,
            -0.00012473575030704642,
            -0.00014883252059344195,
            0.0013658591836822514,
            -0.001999962068763271,
            -0.007503282824110726,
            0.05212550242204108,
            -0.17325473408686237,
            0.4136447157321585,
            -0.7859110755465564,
            1.2415470615738775,
            -1.66786659518896,
            1.9280810471531575,
        ];

    /// <summary>Zero beyond 30 sd, so that no product of it is subnormal, and slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Density(Vector512<double> z)
    {
        Vector512<double> square = z * z;
        Vector512<double> density = EightLanes.Exp(square * -0.5) * Constants.InvSqrt2Pi;
        return Vector512.AndNot(density, Vector512.GreaterThan(square, Vector512.Create(900.0)));
    }

    /// <summary>The probability beyond |z|, over the density there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MillsRatio(Vector512<double> z)
    {
        Vector512<double> inverse = Vector512<double>.One / (Vector512.Abs(z) + Vector512.Create(5.0));
        Vector512<double> place = Vector512.FusedMultiplyAdd(inverse, Vector512.Create(-10.0), Vector512<double>.One);
        Vector512<double> square = place * place;
        Vector512<double> odd = default;
        Vector512<double> even = default;
        for (int term = 0; term < Terms.Length; term += 2)
        {
            odd = Vector512.FusedMultiplyAdd(odd, square, Vector512.Create(Terms[term]));
            even = Vector512.FusedMultiplyAdd(even, square, Vector512.Create(Terms[term + 1]));
        }

        return Vector512.FusedMultiplyAdd(odd, place, even) * inverse;
    }

    /// <summary>The probability under z, given its <see cref="Density"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Below(Vector512<double> z, Vector512<double> density)
    {
        Vector512<double> tail = density * MillsRatio(z);
        return Vector512.ConditionalSelect(Vector512.LessThan(z, Vector512<double>.Zero), tail, Vector512<double>.One - tail);
    }
}
