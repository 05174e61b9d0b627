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
internal readonly ref struct KernelCall(ReadOnlySpan<Taped> inputs, Taped output)
{
    private readonly ReadOnlySpan<Taped> inputs = inputs;

    public int InputCount => inputs.Length;

    public Span<double> Output => output.Values;

    public Span<double> OutputAdjoint => output.Adjoints;

    public ReadOnlySpan<double> Input(int index) => inputs[index].Values;

    public Span<double> InputAdjoint(int index) => inputs[index].Adjoints;
}

/// <summary>
/// Reverse-mode differentiation over whole arrays. Each pass reuses the memory of the last, so only the first allocates.
/// </summary>
internal sealed class Tape
{
    private readonly List<Step> steps = [];
    private Taped[] arguments = new Taped[64];
    private double[] values = new double[1024];
    private double[] adjoints = new double[1024];
    private int used;
    private int argumentCount;

    /// <summary>Forgets the last pass.</summary>
    public void Reset()
    {
        steps.Clear();
        used = argumentCount = 0;
    }

    /// <summary>Puts data or parameter values on the tape.</summary>
    public Taped Constant(params ReadOnlySpan<double> source)
    {
        Taped result = Allocate(source.Length);
        source.CopyTo(result.Values);
        return result;
    }

    public Taped Apply(IKernel kernel, int length, params ReadOnlySpan<Taped> inputs)
    {
        if (argumentCount + inputs.Length > arguments.Length)
            Array.Resize(ref arguments, 2 * (argumentCount + inputs.Length));
        inputs.CopyTo(arguments.AsSpan(argumentCount));
        Taped output = Allocate(length);
        output.Values.Clear();
        steps.Add(new Step(kernel, argumentCount, inputs.Length, output));
        argumentCount += inputs.Length;
        kernel.Forward(new KernelCall(inputs, output));
        return output;
    }

    /// <summary>Finds the derivative of a scalar by everything on the tape.</summary>
    public void Reverse(Taped result)
    {
        if (adjoints.Length < used)
            adjoints = new double[values.Length];
        Array.Clear(adjoints, 0, used);
        result.Adjoints[0] = 1;
        for (int i = steps.Count - 1; i >= 0; i--)
        {
            Step step = steps[i];
            step.Kernel.Reverse(new KernelCall(arguments.AsSpan(step.FirstArgument, step.ArgumentCount), step.Output));
        }
    }

    public Span<double> Values(int offset, int length) => values.AsSpan(offset, length);

    public Span<double> Adjoints(int offset, int length) => adjoints.AsSpan(offset, length);

    private Taped Allocate(int length)
    {
        if (used + length > values.Length)
            Array.Resize(ref values, 2 * (used + length));
        used += length;
        return new Taped(this, used - length, length);
    }

    private readonly record struct Step(IKernel Kernel, int FirstArgument, int ArgumentCount, Taped Output);
}
