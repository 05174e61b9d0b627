namespace Mse.Reporting;

/// <summary>
/// A scored run, and the choice of what to show, which keeps a report the same size for ten procedures or ten thousand.
/// </summary>
internal sealed class RunView
{
    private const int MaxModels = 12;

    // What the views of a page may take, so that it stays under 2 MB.
    private const double KilobytesOfViews = 1500;

    private readonly bool modelsNamed;
    private readonly IReadOnlyList<int>? liveColours;

    public RunView(StoredRun run, ReportOptions options)
    {
        Run = run;
        liveColours = options.LiveColours;
        Board = Scoreboard.Read(run);
        Standings = new Standings(Board);
        Fleets = FleetBoard.Read(run);
        Ranked = Shortlist.Ranked(Standings);
        Procedures =
            options.Procedures.Count > 0
                ? [.. options.Procedures.Select(Board.ProcedureNamed).Distinct()]
                : Shortlist.Of(Standings, Ranked);
        ShownByRank = [.. Ranked.Where(Procedures.Contains)];
        Models = [.. Enumerable.Range(0, Study.OperatingModels.Count)];
        ReferenceModels = [.. Models.Where(model => Board.Weights[model] > 0)];
        modelsNamed = options.OperatingModels.Count > 0;
        Detailed = modelsNamed ? [.. options.OperatingModels.Select(Board.ModelNamed).Distinct()] : MostInteresting();
        Views = IsLive ? MakeViews()[..1] : MakeViews();
        bool isYearly = (options.Per ?? Study.Per) is { } step ? step == ReportStep.Year : IsYearly(Study);
        double highestCatch = Standings.Order.Max(procedure => Board.Weighted(procedure, "mean_catch").Value);
        Display = Display.For(StatedUnits, isYearly, highestCatch);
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

    /// <summary>See <see cref="ReportOptions.LiveColours"/>.</summary>
    public bool IsLive => liveColours is not null;

    public StudyDescription Study => Run.Study;

    public Scoreboard Board { get; }

    public Standings Standings { get; }

    /// <summary>Null unless a stock has fleets of its own.</summary>
    public FleetBoard? Fleets { get; }

    public IReadOnlyList<ReplicateValues> ReplicateValues { get; }

    public FutureSample Sample { get; }

    /// <summary>The metrics on which procedures are set against each other.</summary>
    public IReadOnlyList<Metric> Compared { get; }

    public bool IsLarge => Study.Procedures.Count > Shortlist.MaxProcedures;

    public IReadOnlyList<int> Models { get; }

    public IReadOnlyList<int> ReferenceModels { get; }

    /// <summary>The operating models that have charts and tables of their own.</summary>
    public IReadOnlyList<int> Detailed { get; }

    public IReadOnlyList<View> Views { get; }

    /// <summary>All procedures, best first.</summary>
    public IReadOnlyList<int> Ranked { get; }

    /// <summary>Those that the report shows.</summary>
    public IReadOnlyList<int> Procedures { get; }

    /// <summary>The same, best first.</summary>
    public int[] ShownByRank { get; }

    /// <summary>The best of those.</summary>
    public int Lead => ShownByRank[0];

    public Display Display { get; }

    /// <summary>The scenario's own, where its operating models share them.</summary>
    public Units StatedUnits => UnitsOf(Study);

    /// <summary>How far the catch changes between years. Release 1 did not store the AAV.</summary>
    public Metric Variation => Board.Named(Study.Scoring == Scoring.Monthly ? "catch_change" : "aav");

    /// <summary>Those whose futures some view draws.</summary>
    public Trial[] ViewedTrials => Trials(Views.SelectMany(view => view.Models).Select(one => one.Model).Distinct());

    public bool IsAtMsy => Study.IsAtMsy;

    public string StockAxis => IsAtMsy ? Say("Stock / MSY level") : Say("Stock / reference level");

    public string FAxis => RuleDiagram.FAxis(Study);

    /// <summary>The objectives' limit on a risk to the stock, if they have one.</summary>
    public ObjectiveLimit? RiskLimit =>
        Standings.Risk.Stem.StartsWith("risk_", StringComparison.Ordinal) ? Standings.RiskLimit : null;

    /// <summary>The risk that the brief speaks of.</summary>
    public Metric Risk => RiskLimit is null ? Board.Named("risk_mean") : Standings.Risk;

    /// <summary>Where the objectives judge the risk, if that is not in the weighted mean. Else empty.</summary>
    public string RiskPlace =>
        RiskLimit?.Across switch
        {
            Across.Reference when ReferenceModels.Count > 1 => Say("worst reference model"),
            Across.All when Models.Count > 1 => Say("worst operating model"),
            _ => "",
        };

    /// <summary>A sentence on what a weighted figure stands for. Empty with one operating model.</summary>
    public string Scope =>
        Models.Count == 1 ? ""
        : ReferenceModels is [var model] ? Say($"The figures are those of operating model {Quoted(ModelLabel(model))}.")
        : Say($"The figures are averaged over the {ReferenceModels.Count} reference models, by their weights.");

    /// <summary>A sentence on the models left out, if any are.</summary>
    public string[] LeftOut =>
        Detailed.Count == Models.Count || modelsNamed || IsLive
            ? []
            :
            [
                Say(
                    $"Of the {Models.Count:all} operating models, {Detailed.Count:shown} are shown in detail: the first, "
                        + $"and those with the highest risk. To see another, run: mse report DIR --operating-model NAME"
                ),
            ];

    public static Units UnitsOf(StudyDescription study) => study.HasSameUnits ? study.OperatingModels[0].Units : MixedUnits;

    public MetricValue RiskOf(int procedure) =>
        RiskLimit is null ? Board.Weighted(procedure, Risk.Name) : Standings.RiskOf(procedure);

    /// <summary>The label of a procedure, less its place in a grid.</summary>
    public string FamilyLabel(int procedure) =>
        ProcedureLabel(procedure)[
            ..^(ProcedureName(procedure).Length - (Study.Procedures[procedure].Family ?? ProcedureName(procedure)).Length)
        ];

    public string ModelName(int model) => Study.OperatingModels[model].Name;

    public string ModelLabel(int model) => Study.OperatingModels[model].Label ?? ModelName(model);

    public string ProcedureName(int procedure) => Study.Procedures[procedure].Name;

    public string ProcedureLabel(int procedure) => Study.Procedures[procedure].Label ?? ProcedureName(procedure);

    /// <summary>A shown procedure's place in the palette, which it keeps throughout.</summary>
    public int Colour(int procedure) => liveColours?[procedure] ?? Array.IndexOf(ShownByRank, procedure);

    public Cell ProcedureCell(int procedure) =>
        new(ProcedureLabel(procedure)) { Colour = Procedures.Contains(procedure) ? Palette.Hex(Colour(procedure)) : "" };

    public Display DisplayOf(int model) =>
        Standings.SameUnits ? Display : new Display(Study.OperatingModels[model].Units, Display.IsYearly);

    /// <summary>The median over futures, or NaN.</summary>
    public double ReferencePoint(int model, string name) =>
        ReplicateValues[model].ReferencePoints.FirstOrDefault(point => point.Name == name)?.Median ?? double.NaN;

    public Trial[] Trials(IEnumerable<int> models) =>
        [.. models.SelectMany(model => Procedures.Select(procedure => new Trial(model, procedure)))];

    public Panel PanelOf(View view) =>
        new(
            Models.Count == 1 ? ""
            : view.Model is { } model ? Say($"Operating model: {ModelLabel(model)}")
            : view.Title
        )
        {
            OperatingModel = view.Model is { } own ? ModelName(own) : null,
            Views = [view.Place],
        };

    /// <summary>
    /// For what cannot be averaged. It is shown in its model's view, and in the weighted one if that model is the chief.
    /// </summary>
    public Panel PanelOf(int model) =>
        PanelOf(Views.First(view => view.Model == model)) with
        {
            Views = [.. Views.Where(view => view.Chief == model).Select(view => view.Place)],
        };

    public Row Row(int? model, int? procedure, IEnumerable<Cell> cells) =>
        new([.. cells])
        {
            OperatingModel = model is { } m ? ModelName(m) : null,
            Procedure = procedure is { } p ? ProcedureName(p) : null,
        };

    // Only the size-structured stock lives by the month.
    private static bool IsYearly(StudyDescription study) =>
        study.OperatingModels.All(model => model.Type != "size_structured")
        || (
            study.Procedures.Any(procedure => procedure.Terms is { Control: not Control.EffortPerMonth })
            && study.Procedures.All(procedure => procedure.Policy is not { Every: < 12 })
        );

    // The one with the most weight, the first, and then those in which the lead is most at risk. The sizes are as measured.
    private int[] MostInteresting()
    {
        double kilobytesEach =
            30
            + Procedures.Sum(one =>
                (Study.Procedures[one].Estimator is null ? 16 : 24) + Study.Periods.Count + 0.3 * Study.Years
            );
        int room = (int)(KilobytesOfViews / kilobytesEach) - (ReferenceModels.Count > 1 ? 1 : 0);
        int chief = Models.MaxBy(model => Board.Weights[model]);
        IEnumerable<int> byRisk = Models.OrderByDescending(model => Board[model, Lead, "risk_mean"].Value);
        return [.. byRisk.Prepend(0).Prepend(chief).Distinct().Take(Math.Clamp(room, 1, MaxModels)).Order()];
    }

    // The first is what the opening table is about, unless the reader has named models.
    private View[] MakeViews()
    {
        View Own(int model) =>
            new(
                0,
                Study.OperatingModels[model].Role == Role.Robustness
                    ? Say($"{ModelLabel(model)} (robustness test)")
                    : ModelLabel(model),
                [(model, 1)]
            );
        View[] weighted =
            ReferenceModels.Count > 1
                ?
                [
                    new(
                        0,
                        Say($"The weighted set of {ReferenceModels.Count} reference models"),
                        [.. ReferenceModels.Select(model => (model, Board.Weights[model]))]
                    ),
                ]
                : [];
        IEnumerable<View> all = modelsNamed
            ? Detailed.Select(Own).Concat(weighted)
            : weighted.Concat(Detailed.OrderBy(model => Board.Weights[model] == 0).Select(Own));
        return [.. all.Select((view, place) => view with { Place = place })];
    }
}
