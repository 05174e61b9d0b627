using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Assessment;

/// <summary>
/// A sum over a whole padded row. Narrow vectors take turns at eight partial sums, so that its order is the same at every width.
/// </summary>
internal struct LaneSum<T>
    where T : struct, ILanes<T>
{
    private T first;
    private T second;
    private T third;
    private T fourth;

    /// <summary>In the order of <see cref="Lanes512.Sum"/>.</summary>
    public readonly double Total
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (typeof(T) == typeof(Lanes512))
                return Unsafe.BitCast<T, Lanes512>(first).Sum();
            if (typeof(T) == typeof(Lanes128))
                return Vector128.Sum(Unsafe.BitCast<T, Vector128<double>>(first + third + (second + fourth)));
            Vector256<double> four = Unsafe.BitCast<T, Vector256<double>>(first + second);
            return Vector128.Sum(four.GetLower() + four.GetUpper());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T terms)
    {
        if (typeof(T) == typeof(Lanes512))
            first += terms;
        else if (typeof(T) == typeof(Lanes256))
            (first, second) = (second, first + terms);
        else
            (first, second, third, fourth) = (second, third, fourth, first + terms);
    }
}
