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
    private readonly List<RuleSetting> offered = [];

    public bool HasEstimator => hasEstimator;

    public RulePrograms Programs => programs;

    /// <summary>The base model's real years of a series.</summary>
    public Func<string, IReadOnlyList<IndexYear>> PastOf { get; init; } = _ => [];

    /// <summary>Every setting read, as the number that all replicates use.</summary>
    public IEnumerable<Assumption> Assumptions =>
        settings.Select(setting => new Assumption(setting.Name, Figures.Number(setting.Value, 6), setting.Source));

    /// <summary>Every number that the readers asked for, whether it has a value or not.</summary>
    public IReadOnlyList<RuleSetting> Offered => offered;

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
    public double Number(Node block, string key, Interval allowed, double? otherwise = null) =>
        Offer(new RuleSetting(block, key, Read(block, key, allowed, otherwise), allowed));

    /// <summary>A setting with a default, which is not the rule's own and so stays out of its words.</summary>
    public double Unlisted(Node block, string key, Interval allowed, double otherwise) =>
        Offer(new RuleSetting(block, key, block.Optional(key)?.Number(allowed) ?? otherwise, allowed));

    /// <summary>A setting that is a whole number, and has a default.</summary>
    public int Integer(Node block, string key, int min, int max, int otherwise)
    {
        int value = block.Optional(key)?.Integer(min, max) ?? otherwise;
        Offer(new RuleSetting(block, key, value, new Interval(min, max)) { IsWhole = true });
        return value;
    }

    /// <summary>A setting that is a number, or `{times_msy: x}` of the matching level.</summary>
    public double Level(Node block, string key, RuleAxis quantity, double? otherwise = null)
    {
        string? series = quantity == RuleAxis.Index ? block.Peek("series")?.Text() : null;
        double value = block.Optional(key) is { IsMap: true } relative
            ? TimesMsy(relative, key, levelAtMsy(quantity, series))
            : Read(block, key, Interval.NonNegative, otherwise);
        return Offer(
            new RuleSetting(block, key, value, Interval.NonNegative)
            {
                Quantity = quantity,
                LevelAtMsy = () => levelAtMsy(quantity, series).Level,
            }
        );
    }

    /// <summary>The same for a setting that the procedure can do without.</summary>
    public double? OptionalLevel(Node block, string key, RuleAxis quantity)
    {
        double value = Level(block, key, quantity, double.NaN);
        return block.Peek(key) is null ? null : value;
    }

    /// <summary>Notes a setting that the rule has worked out, and how.</summary>
    public double Derived(Node block, string key, double value, string source) =>
        Offer(new RuleSetting(block, key, Keep(key, value, source), Interval.Positive));

    private double Read(Node block, string key, Interval allowed, double? otherwise)
    {
        Node? stated = otherwise is null ? block[key] : block.Optional(key);
        return Keep(key, stated?.Number(allowed) ?? otherwise.GetValueOrDefault(), stated is null ? "default" : "stated");
    }

    private double TimesMsy(Node relative, string key, (double Level, string Source) atMsy)
    {
        double times = relative["times_msy"].Number(Interval.NonNegative);
        (double level, string source) = atMsy;
        if (double.IsNaN(level))
            relative.Report($"{source} Give this setting as a number.");
        if (double.IsInfinity(times * level))
            relative.Report("this is beyond the range of numbers. Lower it.");
        return Keep(key, times * level, Invariant($"{times:G6} x {source}"));
    }

    private double Offer(RuleSetting setting)
    {
        offered.Add(setting);
        return setting.Value;
    }

    private double Keep(string name, double value, string source)
    {
        if (double.IsFinite(value))
            settings.Add((name, value, source));
        return value;
    }
}

/// <summary>A number of a procedure, as its reader asked for it. The value is not finite where it has none.</summary>
internal sealed record RuleSetting(Node Block, string Key, double Value, Interval Allowed)
{
    public bool IsWhole { get; init; }

    /// <summary>What a level is a level of.</summary>
    public RuleAxis? Quantity { get; init; }

    /// <summary>For a level, what `times_msy: 1` stands for.</summary>
    public Func<double>? LevelAtMsy { get; init; }
}

/// <summary>A year's mean of an index, and its catch, which is NaN unless every month has one.</summary>
internal readonly record struct IndexYear(int Year, double Index, double Catch);
