namespace Mse.Reporting;

/// <summary>
/// A scored run, and the choice of what to show, which keeps a report the same size for ten procedures or ten thousand.
/// </summary>
internal sealed class RunView
{
    public const int MaxTables = 60;
    public const int MaxCharts = 24;
    private const int MaxProcedures = 12;
    private const int ShortlistLength = 6;

    private readonly int[] modelsByInterest;
    private readonly bool modelsNamed;

    public RunView(StoredRun run, ReportOptions options)
    {
        Run = run;
        Board = Scoreboard.Read(run);
        Standings = new Standings(Board);
        Fleets = FleetBoard.Read(run);
        Procedures =
            options.Procedures.Count > 0 ? [.. options.Procedures.Select(Board.ProcedureNamed).Distinct()]
            : IsLarge ? Shortlist()
            : [.. Enumerable.Range(0, Study.Procedures.Count)];
        Lead = Standings.HasObjectives ? Standings.Order.First(Procedures.Contains) : Procedures[0];
        Models = [.. Enumerable.Range(0, Study.OperatingModels.Count)];
        modelsNamed = options.OperatingModels.Count > 0;
        modelsByInterest = modelsNamed
            ? [.. options.OperatingModels.Select(Board.ModelNamed).Distinct()]
            : [0, .. Models.Skip(1).OrderByDescending(model => Board[model, Lead, "risk_mean"].Value)];
        ReplicateValues = [.. Models.Select(model => Results.ReplicateValues.Read(run, model))];
        Compared =
        [
            .. new[] { Standings.Gain, Standings.Risk }
                .Concat(Study.Objectives.Limits.Select(limit => Board.Named(limit.Metric)))
                .Distinct()
                .Take(4),
        ];
        Sample = new FutureSample(run, Board, Trials(Models), [.. Compared, Standings.Catch, .. DriverSection.Outcomes]);
    }

    public static Units MixedUnits { get; } = new("own units", "own units", "own units", "own units");

    public StoredRun Run { get; }

    public StudyDescription Study => Run.Study;

    public Scoreboard Board { get; }

    public Standings Standings { get; }

    /// <summary>Null unless a stock has fleets of its own.</summary>
    public FleetBoard? Fleets { get; }

    public IReadOnlyList<ReplicateValues> ReplicateValues { get; }

    public FutureSample Sample { get; }

    /// <summary>The metrics on which procedures are set against each other.</summary>
    public IReadOnlyList<Metric> Compared { get; }

    public bool IsLarge => Study.Procedures.Count > MaxProcedures;

    public IReadOnlyList<int> Models { get; }

    /// <summary>Those that the report shows.</summary>
    public IReadOnlyList<int> Procedures { get; }

    /// <summary>The one that the report is about: the best by the objectives, or else the first shown.</summary>
    public int Lead { get; }

    public Units Units => Standings.SameUnits ? Study.OperatingModels[0].Units : MixedUnits;

    public IReadOnlyList<int> ReferenceModels => [.. Models.Where(model => Board.Weights[model] > 0)];

    /// <summary>What a weighted figure stands for, such as "in “base”". Empty with one operating model.</summary>
    public string Scope =>
        Models.Count == 1 ? ""
        : ReferenceModels is [var only] ? $"in operating model {MetricText.Quoted(ModelName(only))}"
        : Invariant($"averaged over the {ReferenceModels.Count} reference models");

    public string ModelName(int model) => Study.OperatingModels[model].Name;

    public string ProcedureName(int procedure) => Study.Procedures[procedure].Name;

    public string Title(Trial trial) =>
        ProcedureName(trial.Procedure) + (Models.Count > 1 ? $" in {ModelName(trial.Model)}" : "");

    /// <summary>Such as "MSY level".</summary>
    public string Level(IEnumerable<int> models) =>
        models.All(model => Study.OperatingModels[model].Basis == "MSY") ? "MSY level" : "reference level";

    /// <summary>
    /// The models to show in detail within a number of panels: the first, then those in which the lead is most at risk.
    /// </summary>
    public int[] DetailedModels(int panels, int procedures) =>
        modelsNamed ? modelsByInterest : [.. modelsByInterest.Take(Math.Max(1, panels / procedures)).Order()];

    /// <summary>A sentence on the models left out, if any are.</summary>
    public string[] LeftOut(IReadOnlyList<int> shown) =>
        shown.Count == Models.Count || modelsNamed
            ? []
            :
            [
                Invariant($"Of the {Models.Count} operating models, this shows the ")
                    + Invariant($"first and those with the highest risk, {shown.Count} in all. ")
                    + "To see another, run: mse report DIR --operating-model NAME",
            ];

    public Trial[] Trials(IEnumerable<int> models) =>
        [.. models.SelectMany(model => Procedures.Select(procedure => new Trial(model, procedure)))];

    /// <summary>A heading for a model, which is empty when there is only one.</summary>
    public Panel ModelPanel(int model) =>
        new(Models.Count == 1 ? "" : $"Operating model: {ModelName(model)}") { OperatingModel = ModelName(model) };

    public Row Row(int? model, int? procedure, IEnumerable<Cell> cells) =>
        new([.. cells])
        {
            OperatingModel = model is { } m ? ModelName(m) : null,
            Procedure = procedure is { } p ? ProcedureName(p) : null,
        };

    // The two best by the objectives, those that the scenario names outright, and a spread along the Pareto front.
    private int[] Shortlist()
    {
        IEnumerable<int> best = Standings.HasObjectives ? Standings.Order.Take(2) : [];
        IEnumerable<int> named = Standings
            .Order.Where(procedure => Study.Procedures[procedure].Family is null)
            .Take(ShortlistLength);
        IEnumerable<int> spread =
            Standings.Front.Count == 0
                ? []
                : ((double[])[0.5, 0, 1, 0.25, 0.75]).Select(at => Standings.Front[(int)(at * (Standings.Front.Count - 1))]);
        int[] chosen = [.. best.Concat(named).Distinct()];
        return [.. chosen.Concat(spread).Concat(Standings.Order).Distinct().Take(Math.Max(ShortlistLength, chosen.Length + 2))];
    }
}
