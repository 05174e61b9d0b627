using System.Runtime.InteropServices;

namespace Mse.Inference;

/// <summary>A likelihood written once as array arithmetic, which the tape differentiates.</summary>
internal abstract class TapedLikelihood : ILikelihood
{
    private readonly List<Taped> terms = [];
    private readonly List<int> termComponents = [];

    protected Tape Tape { get; } = new();

    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components)
    {
        Taped input = Run(values);
        double total = 0;
        for (int term = 0; term < terms.Count; term++)
        {
            double sum = 0;
            foreach (double loss in terms[term].Values)
                sum += loss;
            components[termComponents[term]] += sum;
            total += sum;
        }

        Tape.Reverse(CollectionsMarshal.AsSpan(terms));
        input.Adjoints.CopyTo(gradient);
        return total;
    }

    /// <summary>Computes the model from values[slot], and calls <see cref="AddLoss"/> for each term.</summary>
    protected abstract void Record(Taped values);

    /// <summary>Adds the sum of some negative log densities to a component.</summary>
    protected void AddLoss(int component, Taped losses)
    {
        terms.Add(losses);
        termComponents.Add(component);
    }

    /// <summary>Records the model at some values, and returns them on the tape.</summary>
    protected Taped Run(ReadOnlySpan<double> values)
    {
        Tape.Reset();
        terms.Clear();
        termComponents.Clear();
        Taped input = Tape.Constant(values);
        Record(input);
        return input;
    }
}
