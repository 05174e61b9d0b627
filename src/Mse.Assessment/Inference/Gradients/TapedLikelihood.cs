namespace Mse.Assessment;

/// <summary>A likelihood written once as array arithmetic, which the tape differentiates.</summary>
internal abstract class TapedLikelihood : ILikelihood
{
    private readonly List<(int Component, double Value)> terms = [];
    private Taped total;

    protected Tape Tape { get; } = new();

    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components)
    {
        Taped input = Run(values);
        foreach ((int component, double value) in terms) components[component] += value;
        Tape.Reverse(total);
        input.Adjoints.CopyTo(gradient);
        return total.Value;
    }

    public void Report(ReadOnlySpan<double> values, FitOutput output)
    {
        Run(values);
        Report(output);
    }

    /// <summary>Computes the model from values[slot], and calls <see cref="AddLoss"/> for each term.</summary>
    protected abstract void Record(Taped values);

    /// <summary>Reports from the arrays that <see cref="Record"/> has just kept.</summary>
    protected abstract void Report(FitOutput output);

    /// <summary>Adds the sum of some negative log densities to a component.</summary>
    protected void AddLoss(int component, Taped losses)
    {
        Taped sum = losses.Sum();
        terms.Add((component, sum.Value));
        total += sum;
    }

    private Taped Run(ReadOnlySpan<double> values)
    {
        Tape.Reset();
        terms.Clear();
        total = Tape.Constant(0.0);
        Taped input = Tape.Constant(values);
        Record(input);
        return input;
    }
}
