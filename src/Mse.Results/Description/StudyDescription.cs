using System.Text.Json.Serialization;

namespace Mse.Results;

/// <summary>All that scores and reports need to know of a scenario. It is stored in `run.json`.</summary>
internal sealed record StudyDescription
{
    /// <summary>
    /// The scenario's own words about itself, such as that it is a reconstruction. A report shows them near the top.
    /// </summary>
    public string Description { get; init; } = "";

    /// <summary>Such as 2019-01.</summary>
    public required string Start { get; init; }

    public required int Years { get; init; }

    public required int Replicates { get; init; }

    public required bool MonthlyOutcomes { get; init; }

    /// <summary>The stock is in its limit zone under this level, which <see cref="LimitBasis"/> gives its meaning.</summary>
    public double LimitLevel { get; init; } = 0.5;

    public double TriggerLevel { get; init; } = 0.8;

    public LevelBasis LimitBasis { get; init; }

    public LevelBasis TriggerBasis { get; init; }

    public IReadOnlyList<Period> Periods { get; init; } = [];

    /// <summary>How the stored scores were counted. Release 1 did not write this.</summary>
    public Scoring Scoring { get; init; }

    public required IReadOnlyList<OperatingModelDescription> OperatingModels { get; init; }

    public required IReadOnlyList<ProcedureDescription> Procedures { get; init; }

    public Objectives Objectives { get; init; } = new([], null);

    /// <summary>What a reader must be told before the numbers, such as that a fit did not converge.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The code of the reports' language. Null for English.</summary>
    public string? Language { get; init; }

    /// <summary>What reports give catch and F by. Null leaves it to the stock and the rules.</summary>
    public ReportStep? Per { get; init; }

    [JsonIgnore]
    public StockZones Zones => new(new StockLevel(LimitLevel, LimitBasis), new StockLevel(TriggerLevel, TriggerBasis));

    /// <summary>The whole run, then each period.</summary>
    [JsonIgnore]
    public ScoreWindow[] Windows =>
        [
            new(null, 0, Years),
            .. Periods.Select(period => new ScoreWindow(period.Name, period.From - FirstMonth.Year, period.To - period.From + 1)),
        ];

    [JsonIgnore]
    public bool IsAtMsy => OperatingModels.All(model => model.Basis == "MSY");

    [JsonIgnore]
    public bool HasSameUnits => OperatingModels.All(model => model.Units == OperatingModels[0].Units);

    [JsonIgnore]
    public int Months => 12 * Years;

    [JsonIgnore]
    public Month FirstMonth =>
        Month.TryParse(Start, out Month month)
            ? month
            : throw new InputException($"{Manifest.FileName}: '{Start}' is not a month.");
}

internal enum ReportStep
{
    Month,
    Year,
}

internal enum Scoring
{
    /// <summary>Release 1: F is judged month by month, and a rule by the zone that it names.</summary>
    Monthly,

    Yearly,
}

/// <summary>
/// Years of a run that are also scored apart. A year of the run is known by the calendar year in which it begins.
/// </summary>
internal sealed record Period(string Name, int From, int To);

internal sealed record OperatingModelDescription(string Name, string Type, Units Units)
{
    /// <summary>The name that a reader sees, if the scenario gives one.</summary>
    public string? Label { get; init; }

    public string Description { get; init; } = "";

    public Role Role { get; init; }

    /// <summary>As stated, not yet scaled to sum to 1 over the reference models.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>What reference levels stand for: "MSY", "SPR 40%" or "mean of 1985-1994".</summary>
    public string Basis { get; init; } = "MSY";

    /// <summary>
    /// A hash of all that shapes this model's futures. Where two runs agree on it, a replicate is the same future in both.
    /// </summary>
    public string Futures { get; init; } = "";

    public IReadOnlyList<Assumption> Assumptions { get; init; } = [];

    public IReadOnlyList<PastSeries> Past { get; init; } = [];

    /// <summary>The names of its fleets. Null for a stock that is fished as by one.</summary>
    public IReadOnlyList<string>? Fleets { get; init; }

    /// <summary>Months simulated before the run's start.</summary>
    public int InterimMonths { get; init; }
}

internal enum Role
{
    Reference,
    Robustness,
}

/// <summary>
/// A fitted history. The quantity is an outcome's name, time is in years (2011.5 is 1 July 2011), and the band is 90%.
/// </summary>
/// <param name="Quantity">`ssb_ratio`, `f_ratio`, `ssb` or `catch` (per month).</param>
/// <param name="Time">When each value holds.</param>
/// <param name="Low">The 5% point over draws.</param>
/// <param name="Median">The median over draws.</param>
/// <param name="High">The 95% point over draws.</param>
/// <param name="FirstReplicates">The own past of each of the first five replicates.</param>
internal sealed record PastSeries(
    string Quantity,
    double[] Time,
    double[] Low,
    double[] Median,
    double[] High,
    double[][] FirstReplicates
);

internal sealed record ProcedureDescription(string Name, string Rule)
{
    /// <summary>The name that a reader sees, if the scenario gives one.</summary>
    public string? Label { get; init; }

    /// <summary>The procedure whose `grid:` made this one.</summary>
    public string? Family { get; init; }

    /// <summary>Its place in that grid, such as `rule.trigger`: 200.</summary>
    public IReadOnlyDictionary<string, double>? Settings { get; init; }

    public string? Estimator { get; init; }

    /// <summary>
    /// What it does, in a sentence or two for a manager. Of a grid, only the first procedure has this and the assumptions.
    /// </summary>
    public string? Summary { get; init; }

    public IReadOnlyList<Assumption>? Assumptions { get; init; }

    /// <summary>With <see cref="Policy"/>, what the summary is made from, for other languages. Null where it is.</summary>
    public RuleTerms? Terms { get; init; }

    public PolicyTerms? Policy { get; init; }

    public RuleShape? Shape { get; init; }

    /// <summary>Why its estimates are not scored against the truth, where they are not.</summary>
    public IReadOnlyList<string>? NotScored { get; init; }
}

/// <summary>
/// Limits that a procedure must meet, and the metric to make as large as they allow, as a weighted mean over the reference
/// models.
/// </summary>
internal sealed record Objectives(IReadOnlyList<ObjectiveLimit> Limits, string? Maximise);

internal sealed record ObjectiveLimit(string Metric, double? Min, double? Max, Across Across);

/// <summary>Where a limit must hold.</summary>
internal enum Across
{
    /// <summary>In each reference model.</summary>
    Reference,

    /// <summary>In the weighted mean of the reference models.</summary>
    Weighted,

    /// <summary>In every model, robustness tests too.</summary>
    All,
}
