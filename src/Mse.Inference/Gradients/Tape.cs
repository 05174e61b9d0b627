using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Inference;

/// <summary>
/// A step with a hand-written adjoint. Between the two calls it may keep what it needs, if it is applied once a pass.
/// </summary>
internal interface IKernel
{
    /// <summary>Fills the output, which arrives zeroed.</summary>
    void Forward(KernelCall call);

    /// <summary>Adds to each input's adjoint.</summary>
    void Reverse(KernelCall call);
}

/// <summary>The arrays of one use of a kernel.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly ref struct KernelCall(Tape tape, ReadOnlySpan<(int Offset, int Length)> arrays)
{
    // The output, then the inputs.
    private readonly ReadOnlySpan<(int Offset, int Length)> arrays = arrays;

    public int InputCount => arrays.Length - 1;

    public Span<double> Output
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => tape.Values(arrays[0].Offset, arrays[0].Length);
    }

    public Span<double> OutputAdjoint
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => tape.Adjoints(arrays[0].Offset, arrays[0].Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Input(int index) => tape.Values(arrays[index + 1].Offset, arrays[index + 1].Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> InputAdjoint(int index) => tape.Adjoints(arrays[index + 1].Offset, arrays[index + 1].Length);
}

/// <summary>
/// Reverse-mode differentiation over whole arrays. Each pass reuses the memory of the last, so only the first allocates.
/// </summary>
internal sealed class Tape
{
    // Doubles in a cache line. Longer arrays start on one, so that no vector straddles two.
    private const int Line = 8;

    private readonly List<Step> steps = [];
    private (int Offset, int Length)[] arrays = new (int, int)[64];
    private ArraySegment<double> values = Aligned(1024);
    private ArraySegment<double> adjoints = Aligned(0);
    private int used;
    private int arrayCount;

    /// <summary>Forgets the last pass.</summary>
    public void Reset()
    {
        Values(0, used).Clear();
        steps.Clear();
        used = arrayCount = 0;
    }

    /// <summary>Puts data or parameter values on the tape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Taped Constant(params ReadOnlySpan<double> source)
    {
        Taped result = Allocate(source.Length);
        source.CopyTo(result.Values);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Taped Apply(IKernel kernel, int length, params ReadOnlySpan<Taped> inputs)
    {
        int count = inputs.Length + 1;
        if (arrayCount + count > arrays.Length)
            Array.Resize(ref arrays, 2 * (arrayCount + count));
        Taped output = Allocate(length);
        Span<(int, int)> own = arrays.AsSpan(arrayCount, count);
        own[0] = (output.Offset, length);
        for (int input = 0; input < inputs.Length; input++)
            own[input + 1] = (inputs[input].Offset, inputs[input].Length);
        steps.Add(new Step(kernel, arrayCount, count));
        arrayCount += count;
        kernel.Forward(new KernelCall(this, own));
        return output;
    }

    /// <summary>Finds the derivative of the sum of some arrays' elements by everything on the tape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(ReadOnlySpan<Taped> terms)
    {
        if (adjoints.Count < used)
            adjoints = Aligned(used);
        Adjoints(0, used).Clear();
        foreach (Taped term in terms)
        {
            foreach (ref double adjoint in term.Adjoints)
                adjoint += 1;
        }

        ReadOnlySpan<Step> taken = CollectionsMarshal.AsSpan(steps);
        for (int i = taken.Length - 1; i >= 0; i--)
            taken[i].Kernel.Reverse(new KernelCall(this, arrays.AsSpan(taken[i].FirstArray, taken[i].ArrayCount)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Values(int offset, int length) => new(values.Array, values.Offset + offset, length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Adjoints(int offset, int length) => new(adjoints.Array, adjoints.Offset + offset, length);

    // If the collector moves the array, only speed is lost.
    private static ArraySegment<double> Aligned(int length)
    {
        double[] array = new double[length + Line];
        nint first = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref array[0]) / sizeof(double);
        return new(array, (int)(-first & (Line - 1)), length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Taped Allocate(int length)
    {
        int offset = length < Line ? used : (used + Line - 1) & -Line;
        if (offset + length > values.Count)
            Enlarge(2 * (offset + length));
        used = offset + length;
        return new Taped(this, offset, length);
    }

    private void Enlarge(int length)
    {
        ArraySegment<double> larger = Aligned(length);
        values.CopyTo(larger);
        values = larger;
    }

    private readonly record struct Step(IKernel Kernel, int FirstArray, int ArrayCount);
}
