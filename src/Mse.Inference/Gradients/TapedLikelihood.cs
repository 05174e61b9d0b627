namespace Mse.Inference;

/// <summary>A likelihood written once as array arithmetic, which the tape differentiates.</summary>
internal abstract class TapedLikelihood : ILikelihood
{
    private readonly List<(int Component, double Value)> terms = [];
    private Taped total;

    protected Tape Tape { get; } = new();

    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components)
    {
        Taped input = Run(values);
        foreach ((int component, double value) in terms)
            components[component] += value;
        Tape.Reverse(total);
        input.Adjoints.CopyTo(gradient);
        return total.Value;
    }

    /// <summary>Computes the model from values[slot], and calls <see cref="AddLoss"/> for each term.</summary>
    protected abstract void Record(Taped values);

    /// <summary>Adds the sum of some negative log densities to a component.</summary>
    protected void AddLoss(int component, Taped losses)
    {
        Taped sum = losses.Sum();
        terms.Add((component, sum.Value));
        total += sum;
    }

    /// <summary>Records the model at some values, and returns them on the tape.</summary>
    protected Taped Run(ReadOnlySpan<double> values)
    {
        Tape.Reset();
        terms.Clear();
        total = Tape.Constant(0.0);
        Taped input = Tape.Constant(values);
        Record(input);
        return input;
    }
}
