namespace Mse.Reporting;

/// <summary>Procedures against the objectives, against each other, and across operating models.</summary>
internal static class ChoiceSections
{
    private const int MaxRanked = 10;

    public static string Settling =>
        Say("The last column is how many replicates would show a difference of this size four times in five.");

    public static Column[] DifferenceColumns =>
        [Column.Words(Say("Metric")), new(Say("Difference")), Column.Words(Say("Finding")), new(Say("Replicates to settle"))];

    public static Difference Between(RunView run, int procedure, int baseline, Metric metric) =>
        Difference.Between(run.Sample.Weighted(procedure, metric), run.Sample.Weighted(baseline, metric), paired: true);

    public static Cell Passed(Verdict verdict) =>
        verdict.Passes ? new Cell($"✓ {Say("Pass")}", Tone: "pass") : new Cell($"✗ {Say("Fail")}", Tone: "fail");

    /// <summary>A sentence on what a procedure must do to pass.</summary>
    public static string Limits(RunView run)
    {
        string Limit(ObjectiveLimit limit) =>
            Say(
                $"{run.Board.Named(limit.Metric).Noun:metric}: "
                    + $"{(run.Models.Count > 1 ? run.Display.BoundsAcross(limit) : run.Display.Bounds(limit)):value}"
            );
        IReadOnlyList<ObjectiveLimit> limits = run.Study.Objectives.Limits;
        return limits.Count == 0
            ? Say("No limits are set.")
            : Say($"To pass, a rule must meet these limits ({string.Join("; ", limits.Select(Limit)):limits}).");
    }

    public static ReportSection? Objectives(RunView run)
    {
        if (!run.Standings.HasObjectives)
            return null;
        Standings standings = run.Standings;
        Display display = run.Display;
        Objectives objectives = run.Study.Objectives;
        int[] listed = [.. standings.Order.Where((procedure, rank) => rank < MaxRanked || run.Procedures.Contains(procedure))];
        Column[] columns =
        [
            Column.Words(Say("Procedure")),
            Column.Words(Say("Verdict")),
            .. objectives.Limits.Select(limit =>
                display.Column(run.Board.Named(limit.Metric)) with
                {
                    Unit = display.Bounds(limit),
                }
            ),
            display.Column(standings.Gain),
        ];
        Row Ranked(int procedure) =>
            run.Row(
                null,
                procedure,
                [
                    run.ProcedureCell(procedure),
                    Passed(standings.Verdicts[procedure]),
                    .. standings.Verdicts[procedure].Limits.Select(limit => Judged(run, limit)),
                    display.Cell(standings.Gain, run.Board.Weighted(procedure, standings.Gain.Name)),
                ]
            );
        string caption = Join(
            run.Models.Count > 1 && objectives.Limits.Count > 0
                ? Say("A limit that must hold in several models is shown where it fares worst.")
                : "",
            listed.Any(procedure => standings.Verdicts[procedure].Limits.Any(limit => limit.Close))
                ? Say("“Close” is within two Monte Carlo errors of the limit.")
                : "",
            run.IsLarge
                ? Say(
                    "The best of many is flattered by the futures it was picked on: check it with another seed, as mse tune does."
                )
                : ""
        );
        string title =
            listed.Length < standings.Order.Count
                ? Say($"The best {MaxRanked:count} of {Whole(standings.Order.Count):all}, and the others shown below")
                : Say("Best first");
        string text = Join(Limits(run), Say($"Those that pass are ranked by {standings.Gain.Noun:metric}."), run.Scope);
        return new ReportSection(
            "objectives",
            Say("Objectives"),
            [text],
            [new Panel { Tables = [new ReportTable(title, columns, [.. listed.Select(Ranked)], caption)] }]
        );
    }

    public static ReportSection? Differences(RunView run)
    {
        if (run.Procedures.Count < 2 || run.Study.Replicates < 2)
            return null;
        int[] order = [run.Lead, .. run.Procedures.Where(procedure => procedure != run.Lead)];

        // Every pair of a few procedures; otherwise each against the lead.
        IEnumerable<Row> rows =
            from baseline in order.Index().Take(order.Length <= 4 ? order.Length : 1)
            from procedure in order.Skip(baseline.Index + 1)
            from metric in run.Compared
            let cells = DifferenceCells(metric, run.Display, Between(run, procedure, baseline.Item, metric))
            select run.Row(null, procedure, [run.ProcedureCell(procedure), run.ProcedureCell(baseline.Item), .. cells]);
        string text = Join(
            Say(
                "Every procedure meets the same futures, so luck largely cancels in a difference, "
                    + "which is often known better than either score."
            ),
            Say("Two procedures cannot be told apart when the difference is within two Monte Carlo errors of zero."),
            run.Scope
        );
        var table = new ReportTable(
            Say("Paired differences"),
            [Column.Words(Say("Procedure")), Column.Words(Say("Against")), .. DifferenceColumns],
            [.. rows],
            Settling
        );
        return new ReportSection("differences", Say("Real differences"), [text], [new Panel { Tables = [table] }]);
    }

    public static Cell[] DifferenceCells(Metric metric, Display display, Difference difference)
    {
        double needed = difference is { Clear: false, None: false } ? difference.ReplicatesToSettle : double.NaN;
        return
        [
            $"{metric.Title} ({(metric.IsPercent ? Say("points") : display.Unit(metric))})",
            display.Cell(metric, new MetricValue(difference.Value, difference.McSe)) with
            {
                Text = (difference.Value > 0 ? "+" : "") + display.Gap(metric, difference.Value, 3),
                Note = difference.McSe > 0 ? $"± {display.Gap(metric, difference.McSe)}" : "",
            },
            Finding(metric, difference),
            double.IsNaN(needed)
                ? ""
                : Cell.Of(needed, needed > Core.Limits.Replicates ? Say("over a million") : Number(needed, 2)),
        ];
    }

    public static ReportSection? AcrossModels(RunView run)
    {
        if (run.Models.Count < 2)
            return null;
        Display display = run.Display;
        Metric gain = run.Standings.Gain;
        List<Column> columns = [Column.Words(Say("Procedure"))];
        List<Cell[]> cells = [];
        foreach (Metric metric in run.Compared)
        {
            (int Model, MetricValue Found)[] worst =
            [
                .. run.Procedures.Select(procedure => run.Standings.Worst(procedure, metric)),
            ];
            columns.Add(display.Column(metric) with { Title = Say($"{metric.Title}: weighted") });
            columns.Add(display.Column(metric) with { Title = Say($"{metric.Title}: worst") });
            cells.Add(
                ScoreSections.Shaded(
                    display,
                    metric,
                    [.. run.Procedures.Select(procedure => run.Board.Weighted(procedure, metric.Name))]
                )
            );
            cells.Add([
                .. ScoreSections
                    .Shaded(display, metric, [.. worst.Select(one => one.Found)])
                    .Select((cell, row) => cell with { Note = In(run, worst[row].Model) }),
            ]);
        }

        Cell Regret(double value) => Cell.Of(display.Scaled(gain, value), display.Text(gain, value, 3));
        Cell[] Regrets(int procedure)
        {
            double mean = run.ReferenceModels.Sum(model => run.Board.Weights[model] * run.Standings.Regret(model, procedure));
            int most = run.Models.MaxBy(model => run.Standings.Regret(model, procedure));
            double largest = run.Standings.Regret(most, procedure);
            return [Regret(mean), Regret(largest) with { Note = largest > 0 ? In(run, most) : "" }];
        }

        columns.AddRange([
            new Column(Say("Regret: weighted"), display.Unit(gain)),
            new Column(Say("Regret: worst"), display.Unit(gain)),
        ]);
        Row[] rows =
        [
            .. run.Procedures.Select(
                (procedure, row) =>
                    run.Row(
                        null,
                        procedure,
                        [run.ProcedureCell(procedure), .. cells.Select(column => column[row]), .. Regrets(procedure)]
                    )
            ),
        ];
        string text = Join(
            Say(
                "Nobody knows which operating model is true. A weighted figure averages the reference models; "
                    + "the worst case takes in the robustness tests too."
            ),
            run.Study.Objectives.Limits.Count > 0 && run.Standings.Passing.Count > 0
                ? Say(
                    $"Regret is what is forgone in {gain.Noun:metric} beside the procedure that does best in that model, "
                        + $"of those that meet the objectives."
                )
                : Say(
                    $"Regret is what is forgone in {gain.Noun:metric} beside the procedure that does best in that model, "
                        + $"whatever its risk."
                )
        );
        var table = new ReportTable(Say("Weighted, worst case and regret"), columns, rows);
        return new ReportSection("across-models", Say("Across operating models"), [text], [new Panel { Tables = [table] }]);
    }

    private static string In(RunView run, int model) => Say($"in {Quoted(run.ModelLabel(model))}");

    private static Cell Finding(Metric metric, Difference difference)
    {
        if (double.IsNaN(difference.Value + difference.McSe))
            return Say("Cannot be judged");
        if (!difference.Clear)
            return difference.None ? Say("The same in every future") : Say("Cannot be told apart");
        return (difference.Value > 0, metric.Better) switch
        {
            (true, Better.Higher) => new Cell(Say("Higher: better"), Tone: "pass"),
            (true, Better.Lower) => new Cell(Say("Higher: worse"), Tone: "fail"),
            (false, Better.Higher) => new Cell(Say("Lower: worse"), Tone: "fail"),
            (false, Better.Lower) => new Cell(Say("Lower: better"), Tone: "pass"),
            _ => Say("Different"),
        };
    }

    private static Cell Judged(RunView run, LimitVerdict verdict)
    {
        Cell cell = run.Display.Cell(MetricCatalogue.Named(verdict.Limit.Metric), verdict.Found);
        string[] notes =
        [
            cell.Note,
            verdict.Close ? Say("close") : "",
            verdict.Model is { } model && run.Models.Count > 1 ? In(run, model) : "",
        ];
        return cell with
        {
            Text = $"{(verdict.Met ? "✓" : "✗")} {cell.Text}",
            Note = string.Join(", ", notes.Where(note => note.Length > 0)),
            Tone = verdict.Met ? "pass" : "fail",
        };
    }
}
