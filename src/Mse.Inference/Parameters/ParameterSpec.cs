namespace Mse.Inference;

/// <summary>One scalar parameter: fixed, or estimated within <paramref name="Bounds"/> from <paramref name="Start"/>.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Bounds">The values that make sense. A prior's range narrows them.</param>
/// <param name="Start">Its fixed value, or where the search starts. NaN stands for the prior's median.</param>
internal sealed record ParameterSpec(string Name, Interval Bounds, double Start = double.NaN)
{
    public bool IsFixed { get; init; }

    /// <summary>Without one, the sampler takes the parameter as uniform, or as log-uniform if it has just one bound.</summary>
    public Distribution? Prior { get; init; }

    /// <summary>The optimiser holds it at its start until this phase.</summary>
    public int Phase { get; init; } = 1;

    public ParameterRole Role { get; init; }

    /// <summary>
    /// The size of a large change, for a parameter with no bounds. A normal prior's sd, if smaller, takes its place.
    /// </summary>
    public double Scale { get; init; } = 1;

    /// <summary>False keeps a working parameter, such as the log of a reported state, out of the results.</summary>
    public bool IsReported { get; init; } = true;

    /// <summary>
    /// For a parameter with no bounds that matters less the further it is from some value, such as a logit: that value.
    /// Its coordinate is then linear within <see cref="Scale"/> of there, and logarithmic beyond.
    /// </summary>
    public double? Centre { get; init; }

    /// <summary>
    /// For an sd, the value under which its gradient fades, so that a search may stick there. It then gets a second search.
    /// </summary>
    public double? CollapsesUnder { get; init; }

    /// <summary>A higher value under which such an sd gets that search, since a better optimum may lie at zero.</summary>
    public double? SearchedAgainUnder { get; init; }

    /// <summary>Whether the user gave <see cref="Start"/>.</summary>
    public bool StartIsGiven { get; init; }

    /// <summary>The caller's note of where it was set. Null for a default.</summary>
    public object? Origin { get; init; }

    public double Lower => Math.Max(Bounds.Lower, Prior?.Lower ?? double.NegativeInfinity);

    public double Upper => Math.Min(Bounds.Upper, Prior?.Upper ?? double.PositiveInfinity);

    public static ParameterSpec Fixed(string name, double value) => new(name, Interval.Any, value) { IsFixed = true };
}

internal enum ParameterRole
{
    Ordinary,

    /// <summary>
    /// A random effect whose density is in the likelihood. The optimiser finds its mode together with the other parameters.
    /// </summary>
    Deviation,

    /// <summary>
    /// A random effect with no bounds, which the optimiser integrates out by Laplace's method.
    /// See <see cref="IStateSpaceLikelihood"/>.
    /// </summary>
    State,
}
