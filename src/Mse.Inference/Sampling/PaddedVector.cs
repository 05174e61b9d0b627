using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>
/// A vector padded with zeros to whole blocks of eight lanes. It has eight on every processor, so its sums have one order.
/// </summary>
internal sealed class PaddedVector
{
    private const int Width = 8;

    private readonly double[] store;
    private readonly int origin;
    private readonly int size;
    private readonly int blocks;

    public PaddedVector(int size)
    {
        this.size = size;
        blocks = (size + Width - 1) / Width;

        // Pinned, so that it starts on a cache line and stays there.
        store = GC.AllocateArray<double>((blocks + 1) * Width, pinned: true);
        origin = (int)(-(long)Marshal.UnsafeAddrOfPinnedArrayElement(store, 0) & 63) / sizeof(double);
    }

    public PaddedVector(ReadOnlySpan<double> values)
        : this(values.Length) => values.CopyTo(Values);

    public Span<double> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref First, size);
    }

    public Span<Vector512<double>> Blocks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref First), blocks);
    }

    private ref double First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(store), origin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(PaddedVector other)
    {
        Span<Vector512<double>> to = Blocks;
        Span<Vector512<double>> from = other.Blocks;
        for (int at = 0; at < to.Length; at++)
            to[at] = from[at];
    }
}
