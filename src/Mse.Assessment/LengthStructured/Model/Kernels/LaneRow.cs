using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Assessment;

/// <summary>
/// Values by length bin, padded to whole vectors so that loops over them need no remainder.
/// Its width is checked once, and places within it are not.
/// </summary>
internal readonly ref struct LaneRow<T>
    where T : struct, ILanes<T>
{
    private readonly ref double first;

    /// <summary>One of several rows that lie end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneRow(ReadOnlySpan<double> rows, int width, int row = 0) =>
        first = ref MemoryMarshal.GetReference(rows.Slice(row * width, width));

    /// <summary>The vector that starts at a bin.</summary>
    public T this[nint bin]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Load(ref first, bin);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.Store(ref first, bin);
    }

    /// <summary>One bin's value in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T All(nint bin) => T.All(Unsafe.Add(ref first, bin));
}
