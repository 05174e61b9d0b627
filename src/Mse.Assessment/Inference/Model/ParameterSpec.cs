namespace Mse.Assessment;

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

    /// <summary>The size of a large change, for a parameter with no bounds. A normal prior's sd, if smaller, takes its place.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>False keeps a working parameter, such as the log of a reported state, out of the results.</summary>
    public bool IsReported { get; init; } = true;

    /// <summary>
    /// For a parameter with no bounds that matters less the further it is from some value, such as a logit: that value.
    /// Its coordinate is then linear within <see cref="Scale"/> of there, and logarithmic beyond.
    /// </summary>
    public double? Centre { get; init; }

    /// <summary>Whether the user's file gave <see cref="Start"/>.</summary>
    public bool StartIsGiven { get; init; }

    /// <summary>Where the user's file sets it, for errors.</summary>
    public Location? Source { get; init; }

    public double Lower => Math.Max(Bounds.Lower, Prior?.Lower ?? double.NegativeInfinity);

    public double Upper => Math.Min(Bounds.Upper, Prior?.Upper ?? double.PositiveInfinity);

    public static ParameterSpec Fixed(string name, double value) => new(name, Interval.Any, value) { IsFixed = true };

    /// <summary>
    /// Lays a user's setting over these defaults: a number (fixed), `estimate`, or a map of `dist` and its arguments, `min`, `max`, `start`
    /// and `phase`. Null keeps the defaults. A `dist` replaces the default prior, and its median becomes the start.
    /// </summary>
    public ParameterSpec Read(Node? setting)
    {
        if (setting is null) return this;
        ParameterSpec here = this with { Source = setting.Location, IsFixed = false };
        if (setting.Is("estimate")) return here;
        if (setting.IsMap) return here.ReadMap(setting);
        if (setting.IsNumber) return here with { IsFixed = true, Prior = null, Start = setting.Number(Bounds) };
        setting.Report("expected a number, 'estimate', or a prior such as {dist: lognormal, median: 1, sdlog: 0.5}.");
        return here;
    }

    /// <summary>Reads a vector named like `name[label]`: one setting for all its elements, or a list with one for each.</summary>
    public ParameterSpec[] ReadVector(Node? setting, IReadOnlyList<string> labels, Func<int, double>? start = null)
    {
        if (setting is { IsList: true } && setting.Items().Count != labels.Count)
            throw setting.Error(Invariant($"expected one setting for all, or a list of {labels.Count}, found a list of {setting.Items().Count}."));
        return [.. labels.Select((label, i) =>
            (this with { Name = $"{Name}[{label}]", Start = start?.Invoke(i) ?? Start })
                .Read(setting is { IsList: true } ? setting.Items()[i] : setting))];
    }

    private ParameterSpec ReadMap(Node setting)
    {
        ParameterSpec spec = this with { Phase = setting.Optional("phase")?.Integer(1, 20) ?? Phase };
        if (setting.Optional("dist") is not null) spec = spec with { Prior = DistributionReader.Read(setting), Start = double.NaN };
        else
        {
            double lower = setting.Optional("min")?.Number(Interval.Any) ?? Bounds.Lower,
                upper = setting.Optional("max")?.Number(Interval.Any) ?? Bounds.Upper;
            spec = spec with { Bounds = new Interval(Math.Max(lower, Bounds.Lower), Math.Min(upper, Bounds.Upper)) };
        }

        if (spec.Lower >= spec.Upper || spec.Prior is { } prior && !(prior.Cdf(spec.Upper) - prior.Cdf(spec.Lower) > 1e-12))
            setting.Report($"this leaves no possible value, as {Name} must be {Bounds}. Change min, max or the prior.");
        else if (setting.Optional("start") is { } start)
            spec = spec with { Start = start.Number(new Interval(spec.Lower, spec.Upper, Bounds.OpenLower, Bounds.OpenUpper)), StartIsGiven = true };
        return spec;
    }
}

internal enum ParameterRole
{
    Ordinary,

    /// <summary>A random effect whose density is in the likelihood. The optimiser finds its mode together with the other parameters.</summary>
    Deviation,

    /// <summary>A random effect with no bounds, which the optimiser integrates out by Laplace's method. See <see cref="IStateSpaceLikelihood"/>.</summary>
    State,
}
