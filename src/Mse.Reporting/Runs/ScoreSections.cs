namespace Mse.Reporting;

/// <summary>The shaded tables of scores, the assessments' record, and what each metric means.</summary>
internal static class ScoreSections
{
    public const string Reading =
        "The figure after ± is the Monte Carlo standard error, "
        + "in points for a percentage: other random numbers would seldom move a score "
        + "by more than twice that. A dash marks a score that is undefined.";

    private const string HarvestRate =
        "In a production model a year's F is its catch over its first biomass, "
        + "as in that model's assessments. Effort held at its MSY level takes a little "
        + "more than Fmsy while the stock grows, and any excess counts as overfishing. The Kobe plot shows how large it is.";

    private static readonly string[] AssessmentMetrics = ["failure_rate", "estimate_bias", "estimate_error"];

    public static IReadOnlyList<(string Title, string[] Metrics)> Groups { get; } =
    [
        (
            "Risks to the stock",
            [
                "risk_mean",
                "risk_ever",
                "risk_worst_year",
                "under_trigger",
                "kobe_green",
                "overfishing",
                "z_above_reference",
                "mean_z_ratio",
                "mean_ssb_ratio",
                "final_ssb_ratio",
                "rebuilt",
                "time_to_rebuild",
            ]
        ),
        (
            "Catch and the fishery",
            [
                "mean_catch",
                "mean_landings",
                "short_term_catch",
                "long_term_catch",
                "mean_catch_ratio",
                "aav",
                "catch_change",
                "mean_effort",
                "mean_catch_rate",
                "closed_share",
                "longest_closure",
                "capped_share",
            ]
        ),
        (
            "Errors of the rule",
            [
                "type_1",
                "type_1_severe",
                "type_2",
                "miss_rate",
                "severe_miss_rate",
                "false_alarm_rate",
                "cut_delay",
                "missed_declines",
            ]
        ),
    ];

    public static ReportSection Scores(RunView run)
    {
        string shading =
            run.Procedures.Count > 1
                ? " Within an operating model, darker is better; scores within Monte Carlo error of each other are not shaded."
                : "";
        string[] shortlist =
            run.Procedures.Count == run.Study.Procedures.Count
                ? []
                :
                [
                    Invariant($"These are {run.Procedures.Count} of the {run.Study.Procedures.Count:#,0} ")
                        + "procedures; tables/metrics.csv has them all. "
                        + "To see another in full, run: mse report DIR --procedure NAME",
                ];
        string[] harvestRate =
            run.Study.Scoring == Scoring.Yearly && run.Study.OperatingModels.Any(model => model.Type == "production")
                ? [HarvestRate]
                : [];
        return new ReportSection(
            "scores",
            "Risks and scores",
            [Reading + shading, .. harvestRate, .. shortlist],
            [
                new Panel { Tables = [.. Groups.Select(group => Table(run, group.Title, group.Metrics, run.Procedures))] },
                .. Periods(run),
            ]
        );
    }

    public static ReportSection? Assessments(RunView run, FutureCharts? futures)
    {
        int[] assessed =
        [
            .. run.Procedures.Where(procedure => run.Models.Any(model => run.Board.Cell(model, procedure)[Tally.Fits] > 0)),
        ];
        if (assessed.Length == 0)
            return null;
        const string Text =
            "These procedures estimate the state of the stock before they decide. "
            + "When an assessment fails, the scenario's fallback applies, "
            + "and that future stays in every score. Points above the line are estimates that were too hopeful.";
        var table = new Panel { Tables = [Table(run, "Failures and accuracy", AssessmentMetrics, assessed)] };
        IEnumerable<string> notScored = assessed
            .SelectMany(procedure => run.Study.Procedures[procedure].NotScored ?? [])
            .Distinct();
        return new ReportSection(
            "assessments",
            "Assessments in the loop",
            [Text, .. notScored],
            [table, .. futures?.Estimates() ?? []]
        );
    }

    public static ReportSection Definitions(RunView run) =>
        Definitions(
            run.Board.Metrics.Where(metric => (metric.Period is null && IsDefined(run, metric)) || metric.Name == "miss_rate")
        );

    public static ReportSection Definitions(IEnumerable<Metric> metrics)
    {
        const string Text =
            "An operating model is one account of how the stock and the fishery may really behave. "
            + "A procedure is a rule, with the data and any "
            + "assessment that feed it. A future, or replicate, is one simulated "
            + "run of the years ahead, and every procedure meets the same futures. "
            + "Each future is scored against its own reference levels. MSY is the maximum sustainable yield.";
        var table = new ReportTable(
            "Metrics",
            [Column.Words("Metric"), Column.Words("Name in files"), Column.Words("Definition"), Column.Words("Better")],
            [
                .. metrics.Select(metric => new Row([
                    metric.Title,
                    metric.Name,
                    metric.Definition,
                    metric.Better == Better.Neither ? "near zero" : Words.Of(metric.Better),
                ])),
            ]
        );
        return new ReportSection("definitions", "Definitions", [Text], [new Panel { Tables = [table] }]);
    }

    /// <summary>
    /// Cells from the palest for the worst to the darkest for the best, unless chance could explain the spread.
    /// </summary>
    public static Cell[] Shaded(Metric metric, IReadOnlyList<MetricValue> values)
    {
        MetricValue[] defined =
        [
            .. values
                .Where(one => double.IsFinite(one.Value))
                .OrderBy(one => metric.Better == Better.Lower ? -one.Value : one.Value),
        ];
        double spread = defined.Length > 1 && metric.Better != Better.Neither ? defined[^1].Value - defined[0].Value : 0;
        bool flat =
            spread == 0
            || Math.Abs(spread) <= defined[0].McSe + defined[^1].McSe
            || metric.Text(defined[0].Value) == metric.Text(defined[^1].Value);
        int Shade(double value) =>
            flat || !double.IsFinite(value)
                ? 0
                : (int)Math.Round((defined.Length > 2 ? 4 : 2) * (value - defined[0].Value) / spread);
        return
        [
            .. values.Select(one =>
                metric.Cell(one) with
                {
                    Tone = Shade(one.Value) > 0 ? Invariant($"shade-{Shade(one.Value)}") : "",
                }
            ),
        ];
    }

    public static bool IsDefined(RunView run, Metric metric) =>
        (metric.Stem != "mean_landings" || run.Fleets is not null)
        && run.Trials(run.Models)
            .Select(trial => run.Board[trial.Model, trial.Procedure, metric.Name].Value)
            .Any(value => metric.Stem == "capped_share" ? value > 0 : !double.IsNaN(value));

    private static IEnumerable<Panel> Periods(RunView run) =>
        run.Study.Periods.Select(period => new Panel(
            Invariant($"Period {MetricText.Quoted(period.Name)}: {period.From} to {period.To}")
        )
        {
            Tables = [.. Groups.Select(group => Table(run, group.Title, group.Metrics, run.Procedures, period.Name))],
        });

    private static ReportTable Table(
        RunView run,
        string title,
        string[] names,
        IReadOnlyList<int> procedures,
        string? period = null
    )
    {
        Metric[] metrics =
        [
            .. names
                .SelectMany(name => run.Board.Metrics.Where(metric => metric.Period == period && metric.Stem == name))
                .Where(metric => IsDefined(run, metric)),
        ];
        bool several = run.Models.Count > 1;
        List<Row> rows = [];
        foreach (int model in run.Models)
        {
            Cell[][] columns =
            [
                .. metrics.Select(metric =>
                    Shaded(metric, [.. procedures.Select(procedure => run.Board[model, procedure, metric.Name])])
                ),
            ];
            Cell[] modelCell = several ? [run.ModelName(model)] : [];
            rows.AddRange(
                procedures.Select(
                    (procedure, row) =>
                        run.Row(
                            model,
                            procedure,
                            [.. modelCell, run.ProcedureName(procedure), .. columns.Select(column => column[row])]
                        )
                )
            );
        }

        Column[] modelColumn = several ? [Column.Words("Operating model")] : [];
        return new ReportTable(
            title,
            [
                .. modelColumn,
                Column.Words("Procedure"),
                .. metrics.Select(metric => run.Board.Named(metric.Stem).Column(run.Units)),
            ],
            rows
        );
    }
}
