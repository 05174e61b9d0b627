namespace Mse.Reporting;

/// <summary>The shaded tables of scores, and what each metric means.</summary>
internal static class ScoreSections
{
    public static string Reading =>
        Say(
            "The figure after ± is the Monte Carlo standard error, in points for a percentage: "
                + "other random numbers would seldom move a score by more than twice that. "
                + "A dash marks a score that is undefined."
        );

    public static string Shading =>
        Say("Within an operating model, darker is better; scores within Monte Carlo error of each other are not shaded.");

    public static IReadOnlyList<(string Title, string[] Metrics)> Groups =>
        [
            (
                Say("Risks to the stock"),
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
                Say("Catch and the fishery"),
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
                Say("Errors of the rule"),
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
        List<string> paragraphs = [Join(Reading, run.Procedures.Count > 1 ? Shading : ""), .. run.LeftOut];
        if (run.Study.Scoring == Scoring.Yearly && run.Study.OperatingModels.Any(model => model.Type == "production"))
            paragraphs.Add(
                Say(
                    "In a production model a year's F is its catch over its first biomass, as in that model's assessments. "
                        + "Effort held at its MSY level takes a little more than Fmsy while the stock grows, "
                        + "and any excess counts as overfishing. The Kobe plot shows how large it is."
                )
            );
        if (run.Procedures.Count < run.Study.Procedures.Count)
            paragraphs.Add(
                Say(
                    $"These are {run.Procedures.Count:shown} of the {Whole(run.Study.Procedures.Count):all} procedures; "
                        + $"tables/metrics.csv has them all. To see another in full, run: mse report DIR --procedure NAME"
                )
            );
        var panel = new Panel { Tables = [.. Groups.Select(group => Table(run, group.Title, group.Metrics, run.Procedures))] };
        return new ReportSection("scores", Say("Risks and scores"), paragraphs, [panel]);
    }

    public static ReportSection Definitions(RunView run) =>
        Definitions(
            run.Board.Metrics.Where(metric => (metric.Period is null && IsDefined(run, metric)) || metric.Name == "miss_rate")
        );

    public static ReportSection Definitions(IEnumerable<Metric> metrics)
    {
        string text = Join(
            Say("An operating model is one account of how the stock and the fishery may really behave."),
            Say("A procedure is a rule, with the data and any assessment that feed it."),
            Say("A future, or replicate, is one simulated run of the years ahead, and every procedure meets the same futures."),
            Say("Each future is scored against its own reference levels. MSY is the maximum sustainable yield.")
        );
        static string Direction(Better better) =>
            better switch
            {
                Better.Higher => Say("higher"),
                Better.Lower => Say("lower"),
                _ => Say("near zero"),
            };
        var table = new ReportTable(
            Say("Metrics"),
            [
                Column.Words(Say("Metric")),
                Column.Words(Say("Name in files")),
                Column.Words(Say("Definition")),
                Column.Words(Say("Better")),
            ],
            [.. metrics.Select(metric => new Row([metric.Title, metric.Name, metric.Definition, Direction(metric.Better)]))],
            Say("The files give catch and effort by the month, in the scenario's units.")
        );
        return new ReportSection("definitions", Say("Definitions"), [text], [new Panel { Tables = [table] }]);
    }

    /// <summary>
    /// Cells from the palest for the worst to the darkest for the best, unless chance could explain the spread.
    /// </summary>
    public static Cell[] Shaded(Display display, Metric metric, IReadOnlyList<MetricValue> values)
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
            || display.Text(metric, defined[0].Value) == display.Text(metric, defined[^1].Value);
        int Shade(double value) =>
            flat || !double.IsFinite(value)
                ? 0
                : (int)Math.Round((defined.Length > 2 ? 4 : 2) * (value - defined[0].Value) / spread);
        return
        [
            .. values.Select(one =>
                display.Cell(metric, one) with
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

    public static ReportTable Table(RunView run, string title, string[] names, IReadOnlyList<int> procedures)
    {
        Metric[] metrics =
        [
            .. names
                .SelectMany(name => run.Board.Metrics.Where(metric => metric.Name == name))
                .Where(metric => IsDefined(run, metric)),
        ];
        bool several = run.Models.Count > 1;
        List<Row> rows = [];
        foreach (int model in run.Detailed)
        {
            Cell[][] columns =
            [
                .. metrics.Select(metric =>
                    Shaded(run.Display, metric, [.. procedures.Select(procedure => run.Board[model, procedure, metric.Name])])
                ),
            ];
            Cell[] modelCell = several ? [run.ModelLabel(model)] : [];
            rows.AddRange(
                procedures.Select(
                    (procedure, row) =>
                        run.Row(
                            model,
                            procedure,
                            [.. modelCell, run.ProcedureCell(procedure), .. columns.Select(column => column[row])]
                        )
                )
            );
        }

        Column[] modelColumn = several ? [Column.Words(Say("Operating model"))] : [];
        return new ReportTable(
            title,
            [.. modelColumn, Column.Words(Say("Procedure")), .. metrics.Select(run.Display.Column)],
            rows
        );
    }
}
