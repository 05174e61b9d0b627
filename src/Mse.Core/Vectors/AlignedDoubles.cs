using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Core;

/// <summary>
/// Doubles that start on a cache line, so that no vector straddles two. If the collector moves them, only speed is lost.
/// </summary>
internal readonly struct AlignedDoubles
{
    private const int Line = 64;

    private readonly double[] array;
    private readonly int offset;

    public AlignedDoubles(int length)
    {
        array = new double[length + Line / sizeof(double)];
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref MemoryMarshal.GetArrayDataReference(array));
        offset = (int)(-address & (Line - 1)) / sizeof(double);
        Length = length;
    }

    public int Length { get; }

    public ref double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref array[offset + index];
    }
}
