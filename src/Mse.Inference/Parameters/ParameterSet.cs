namespace Mse.Inference;

/// <summary>A model's parameters, in the order of its `values`.</summary>
internal sealed class ParameterSet
{
    private readonly List<ParameterSpec> specs = [];
    private readonly Dictionary<string, int> places = [];

    public int Count => specs.Count;

    public IReadOnlyList<ParameterSpec> Specs => specs;

    public ParameterSpec this[int index] => specs[index];

    /// <summary>Declares a scalar, or the elements of a vector.</summary>
    public Slot Add(params IEnumerable<ParameterSpec> elements)
    {
        int offset = specs.Count;
        foreach (ParameterSpec spec in elements)
        {
            places.Add(spec.Name, specs.Count);
            specs.Add(spec);
        }

        return new Slot(offset, specs.Count - offset);
    }

    /// <summary>The same parameters, with one of them fixed.</summary>
    public ParameterSet Holding(int place, double value)
    {
        var held = new ParameterSet();
        held.Add(specs.Select((spec, i) => i == place ? ParameterSpec.Fixed(spec.Name, value) : spec));
        return held;
    }

    /// <summary>The place of a parameter in `values`, or -1.</summary>
    public int IndexOf(string name) => places.GetValueOrDefault(name, -1);

    /// <summary>The places of the estimated parameters that meet a condition.</summary>
    public int[] FreePlaces(Func<ParameterSpec, bool>? wanted = null) =>
        [.. Enumerable.Range(0, Count).Where(i => !specs[i].IsFixed && wanted?.Invoke(specs[i]) != false)];

    /// <summary>The fixed values, and a start for each of the others.</summary>
    public double[] StartValues() => [.. specs.Select(StartOf)];

    /// <summary>A parameter's fixed value, or a start within its bounds.</summary>
    public static double StartOf(ParameterSpec spec)
    {
        double lower = spec.Lower;
        double upper = spec.Upper;
        if (spec.IsFixed || spec.StartIsGiven || (spec.Start >= lower && spec.Start <= upper))
            return spec.Start;
        if (spec.Prior is { } prior)
            return prior.Quantile((prior.Cdf(lower) + prior.Cdf(upper)) / 2);
        return (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => lower > 0 ? Math.Sqrt(lower * upper) : (lower + upper) / 2,
            (true, false) => lower + Math.Max(1, Math.Abs(lower)),
            (false, true) => upper - Math.Max(1, Math.Abs(upper)),
            _ => 0,
        };
    }
}

/// <summary>
/// Where a parameter stands in `values` and in the gradient: write values[slot] for a scalar, and values[slot.Range] for a
/// vector.
/// </summary>
internal readonly record struct Slot(int Offset, int Length)
{
    public Range Range => Offset..(Offset + Length);

    public static implicit operator int(Slot slot) => slot.Offset;
}
