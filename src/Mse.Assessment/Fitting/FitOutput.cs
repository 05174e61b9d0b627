namespace Mse.Assessment;

/// <summary>
/// Collects what a model reports at one set of values. Parameters are reported for it, unless it gives their names itself.
/// </summary>
internal sealed class FitOutput
{
    private readonly List<double> values = [];
    private readonly List<(string Name, QuantityKind Kind)> quantities = [];
    private readonly List<(double[] Expected, double[] Sd)> fits = [];
    private bool named;

    public IReadOnlyList<(string Name, QuantityKind Kind)> Quantities => quantities;

    public IReadOnlyList<double> Values => values;

    /// <summary>For each of the model's series, in order.</summary>
    public IReadOnlyList<(double[] Expected, double[] Sd)> Fits => fits;

    public void Add(string name, double value, QuantityKind kind = QuantityKind.Positive)
    {
        if (!named)
            quantities.Add((name, kind));
        values.Add(value);
    }

    /// <summary>Adds stem[first], stem[first + 1] and so on, for years or bins.</summary>
    public void Add(string stem, int first, ReadOnlySpan<double> vector, QuantityKind kind = QuantityKind.Positive)
    {
        for (int i = 0; i < vector.Length; i++)
            Add(named ? "" : Invariant($"{stem}[{first + i}]"), vector[i], kind);
    }

    /// <summary>Adds stem[2011-03] and so on, a value every <paramref name="step"/> months.</summary>
    public void Add(
        string stem,
        Month first,
        ReadOnlySpan<double> vector,
        QuantityKind kind = QuantityKind.Positive,
        int step = 1
    )
    {
        for (int i = 0; i < vector.Length; i++)
            Add(named ? "" : $"{stem}[{first + i * step}]", vector[i], kind);
    }

    /// <summary>
    /// Gives the next series' expected values (medians, on the data's own scale) and standard deviations (of logs, for a log
    /// series).
    /// </summary>
    public void AddFit(ReadOnlySpan<double> expected, ReadOnlySpan<double> sd) => fits.Add((expected.ToArray(), sd.ToArray()));

    /// <summary>Replaces the contents with the report at these values. Names are kept from the first call.</summary>
    public FitOutput Fill(IModelLikelihood likelihood, ReadOnlySpan<double> at)
    {
        values.Clear();
        fits.Clear();
        likelihood.Report(at, this);
        named = true;
        return values.Count == quantities.Count
            ? this
            : throw new InvalidOperationException("A model must report the same quantities at every call.");
    }
}

internal enum QuantityKind
{
    /// <summary>Its asymptotic interval is made on the log scale.</summary>
    Positive,
    Signed,

    /// <summary>Stored in the draws for an operating model, and left out of the estimates.</summary>
    DrawsOnly,
}
