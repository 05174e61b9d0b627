using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Core;

/// <summary>Moves values into lanes and out of them. Lanes beyond the last item repeat it.</summary>
internal static class Lanes
{
    /// <summary>The width of the widest vector that any kernel takes.</summary>
    public const int Widest = 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane<T>(this ref T vector, int lane)
        where T : struct, ILanes<T> => ref MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref vector), T.Count)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T At<T>(double[] values, int first)
        where T : struct, ILanes<T> => T.Load(ref MemoryMarshal.GetReference(values.AsSpan(first, T.Count)), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CopyTo<T>(this T vector, double[] values, int first)
        where T : struct, ILanes<T> => vector.Store(ref MemoryMarshal.GetReference(values.AsSpan(first, T.Count)), 0);

    public static T Of<T, TItem>(ReadOnlySpan<TItem> items, Func<TItem, double> value)
        where T : struct, ILanes<T>
    {
        T vector = default;
        for (int lane = 0; lane < T.Count; lane++)
            vector.Lane(lane) = lane < items.Length ? value(items[lane]) : vector.Lane(lane - 1);
        return vector;
    }

    /// <summary>Fills a series by month from each item's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weave<T, TItem>(ReadOnlySpan<TItem> items, Func<TItem, double[]> series, T[] woven)
        where T : struct, ILanes<T>
    {
        Span<double> values = MemoryMarshal.Cast<T, double>(woven.AsSpan());
        for (int lane = 0; lane < T.Count; lane++)
        {
            ReadOnlySpan<double> own = series(items[Math.Min(lane, items.Length - 1)]).AsSpan(0, woven.Length);
            for (int month = 0; month < own.Length; month++)
                values[month * T.Count + lane] = own[month];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Abs<T>(T value)
        where T : struct, ILanes<T> => value & BitConverter.Int64BitsToDouble(long.MaxValue);

    /// <summary>A mask of the lanes that are not NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IsKnown<T>(T value)
        where T : struct, ILanes<T> => T.Equal(value, value);

    /// <summary>A mask with every lane set, or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Mask<T>(bool holds)
        where T : struct, ILanes<T> => BitConverter.Int64BitsToDouble(holds ? -1 : 0);
}
