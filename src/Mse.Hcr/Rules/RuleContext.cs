namespace Mse.Hcr;

/// <summary>What a rule's reader may ask of the scenario.</summary>
/// <param name="levelAtMsy">The base operating model's median level of a quantity or of a named series, and the words that say
/// so.
/// NaN if it has none.</param>
/// <param name="hasEstimator">Whether the procedure has an estimator.</param>
/// <param name="programs">The child processes of this study.</param>
internal sealed class RuleContext(
    Func<RuleAxis, string?, (double Level, string Source)> levelAtMsy,
    bool hasEstimator,
    RulePrograms programs
)
{
    private readonly List<(string Name, double Value, string Source)> settings = [];

    public bool HasEstimator => hasEstimator;

    public RulePrograms Programs => programs;

    /// <summary>The base model's real years of a series.</summary>
    public Func<string, IReadOnlyList<IndexYear>> PastOf { get; init; } = _ => [];

    /// <summary>Every setting read, as the number that all replicates use.</summary>
    public IEnumerable<Assumption> Assumptions =>
        settings.Select(setting => new Assumption(setting.Name, Figures.Number(setting.Value, 6), setting.Source));

    /// <summary>The settings read so far, by key.</summary>
    public Dictionary<string, double> Numbers() => settings.ToDictionary(setting => setting.Name, setting => setting.Value);

    public static RuleAxis AxisOf(Control control) =>
        control switch
        {
            Control.EffortPerMonth => RuleAxis.EffortPerMonth,
            Control.CatchPerYear => RuleAxis.CatchPerYear,
            _ => RuleAxis.FPerYear,
        };

    /// <summary>A plain setting, required unless it has a default.</summary>
    public double Number(Node block, string key, Interval allowed, double? otherwise = null)
    {
        Node? stated = otherwise is null ? block[key] : block.Optional(key);
        return Keep(key, stated?.Number(allowed) ?? otherwise.GetValueOrDefault(), stated is null ? "default" : "stated");
    }

    /// <summary>A setting that is a number, or `{times_msy: x}` of the matching level.</summary>
    public double Level(Node block, string key, RuleAxis quantity, double? otherwise = null)
    {
        if (block.Optional(key) is not { IsMap: true } relative)
            return Number(block, key, Interval.NonNegative, otherwise);
        double times = relative["times_msy"].Number(Interval.NonNegative);
        (double level, string source) = levelAtMsy(quantity, quantity == RuleAxis.Index ? block.Peek("series")?.Text() : null);
        if (double.IsNaN(level))
            relative.Report($"{source} Give this setting as a number.");
        if (double.IsInfinity(times * level))
            relative.Report("this is beyond the range of numbers. Lower it.");
        return Keep(key, times * level, Invariant($"{times:G6} x {source}"));
    }

    /// <summary>Notes a setting that the rule has worked out, and how.</summary>
    public double Keep(string name, double value, string source)
    {
        if (double.IsFinite(value))
            settings.Add((name, value, source));
        return value;
    }
}

/// <summary>A year's mean of an index, and its catch, which is NaN unless every month has one.</summary>
internal readonly record struct IndexYear(int Year, double Index, double Catch);
