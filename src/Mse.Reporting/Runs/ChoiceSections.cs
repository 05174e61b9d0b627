using static Mse.Reporting.MetricText;

namespace Mse.Reporting;

/// <summary>Procedures against the objectives, against each other, and across operating models.</summary>
internal static class ChoiceSections
{
    private const int MaxRanked = 10;

    public static Difference Between(RunView run, int procedure, int baseline, Metric metric) =>
        Difference.Between(run.Sample.Weighted(procedure, metric), run.Sample.Weighted(baseline, metric), paired: true);

    public static ReportSection? Objectives(RunView run)
    {
        if (!run.Standings.HasObjectives)
            return null;
        Standings standings = run.Standings;
        Objectives objectives = run.Study.Objectives;
        int[] listed = [.. standings.Order.Where((procedure, rank) => rank < MaxRanked || run.Procedures.Contains(procedure))];
        Column[] columns =
        [
            Column.Words("Procedure"),
            Column.Words("Verdict"),
            .. objectives.Limits.Select(limit =>
                run.Board.Named(limit.Metric).Column(run.Units) with
                {
                    Unit = limit.Bounds(run.Units),
                }
            ),
            standings.Gain.Column(run.Units),
        ];
        IEnumerable<Row> rows = listed.Select(procedure =>
            run.Row(
                null,
                procedure,
                [
                    run.ProcedureName(procedure),
                    standings.Verdicts[procedure].Passes ? new Cell("✓ Pass", Tone: "pass") : new Cell("✗ Fail", Tone: "fail"),
                    .. standings.Verdicts[procedure].Limits.Select(limit => Judged(run, limit)),
                    standings.Gain.Cell(run.Board.Weighted(procedure, standings.Gain.Name)),
                ]
            )
        );
        string caption =
            (
                run.Models.Count > 1 && objectives.Limits.Count > 0
                    ? "A limit that must hold in several models is shown where it fares worst. "
                    : ""
            )
            + (
                listed.Any(procedure => standings.Verdicts[procedure].Limits.Any(limit => limit.Close))
                    ? "“Close” is within two Monte Carlo errors of the limit. "
                    : ""
            )
            + (
                run.IsLarge
                    ? "The best of many is flattered by the futures it was picked on: "
                        + "check it with another seed, as mse tune does. "
                    : ""
            );
        string title =
            listed.Length < standings.Order.Count
                ? Invariant($"The best {MaxRanked} of {standings.Order.Count:#,0}, and the others shown below")
                : "Best first";
        return new ReportSection(
            "objectives",
            "Objectives",
            [Stated(run)],
            [new Panel { Tables = [new ReportTable(title, columns, [.. rows], caption.TrimEnd())] }]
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
            let cells = DifferenceCells(metric, run.Units, Between(run, procedure, baseline.Item, metric))
            select run.Row(null, procedure, [run.ProcedureName(procedure), run.ProcedureName(baseline.Item), .. cells]);
        string text =
            "Every procedure meets the same futures, so luck largely cancels "
            + "in a difference, which is often known better than either score. "
            + "Two procedures cannot be told apart when the difference is within two Monte Carlo errors of zero.";
        var table = new ReportTable(
            $"Paired differences {run.Scope}".TrimEnd(),
            [Column.Words("Procedure"), Column.Words("Against"), .. DifferenceColumns],
            [.. rows],
            Settling
        );
        return new ReportSection("differences", "Real differences", [text], [new Panel { Tables = [table] }]);
    }

    public static string Settling =>
        "The last column is how many replicates would show a difference of this size four times in five.";

    public static Column[] DifferenceColumns =>
        [Column.Words("Metric"), new("Difference"), Column.Words("Finding"), new("Replicates to settle")];

    public static Cell[] DifferenceCells(Metric metric, Units units, Difference difference)
    {
        bool better = difference.Value > 0 == (metric.Better == Better.Higher);
        bool open = !difference.Clear && !difference.None;
        Cell finding =
            double.IsNaN(difference.Value + difference.McSe) ? "Cannot be judged"
            : difference.None ? "The same in every future"
            : open ? "Cannot be told apart"
            : metric.Better == Better.Neither ? "Different"
            : new Cell(
                $"{(difference.Value > 0 ? "Higher" : "Lower")}: {(better ? "better" : "worse")}",
                Tone: better ? "pass" : "fail"
            );
        double needed = difference.ReplicatesToSettle;
        return
        [
            $"{metric.Title} ({(metric.IsPercent() ? "points" : metric.UnitIn(units))})",
            metric.Cell(new MetricValue(difference.Value, difference.McSe)) with
            {
                Text = (difference.Value > 0 ? "+" : "") + metric.Gap(difference.Value, 3),
                Note = difference.McSe > 0 ? $"± {metric.Gap(difference.McSe)}" : "",
            },
            finding,
            !open || double.IsNaN(needed)
                ? ""
                : Cell.Of(needed, needed > Limits.Replicates ? "over a million" : Figures.Number(needed, 2)),
        ];
    }

    public static ReportSection? AcrossModels(RunView run)
    {
        if (run.Models.Count < 2)
            return null;
        Metric gain = run.Standings.Gain;
        List<Column> columns = [Column.Words("Procedure")];
        List<Cell[]> cells = [];
        foreach (Metric metric in run.Compared)
        {
            (int Model, MetricValue Found)[] worst =
            [
                .. run.Procedures.Select(procedure => run.Standings.Worst(procedure, metric)),
            ];
            columns.AddRange([
                metric.Column(run.Units) with
                {
                    Title = $"{metric.Title}: weighted",
                },
                metric.Column(run.Units) with
                {
                    Title = $"{metric.Title}: worst",
                },
            ]);
            cells.Add(
                ScoreSections.Shaded(metric, [.. run.Procedures.Select(procedure => run.Board.Weighted(procedure, metric.Name))])
            );
            cells.Add([
                .. ScoreSections
                    .Shaded(metric, [.. worst.Select(one => one.Found)])
                    .Select((cell, row) => cell with { Note = $"in {run.ModelName(worst[row].Model)}" }),
            ]);
        }

        Cell[] Regrets(int procedure)
        {
            double mean = run.ReferenceModels.Sum(model => run.Board.Weights[model] * run.Standings.Regret(model, procedure));
            int most = run.Models.MaxBy(model => run.Standings.Regret(model, procedure));
            double largest = run.Standings.Regret(most, procedure);
            return
            [
                Cell.Of(mean, gain.Text(mean, 3)),
                Cell.Of(largest, gain.Text(largest, 3)) with
                {
                    Note = largest > 0 ? $"in {run.ModelName(most)}" : "",
                },
            ];
        }

        columns.AddRange([
            new Column("Regret: weighted", gain.UnitIn(run.Units)),
            new Column("Regret: worst", gain.UnitIn(run.Units)),
        ]);
        Row[] rows =
        [
            .. run.Procedures.Select(
                (procedure, row) =>
                    run.Row(
                        null,
                        procedure,
                        [run.ProcedureName(procedure), .. cells.Select(column => column[row]), .. Regrets(procedure)]
                    )
            ),
        ];
        string rivals =
            run.Study.Objectives.Limits.Count > 0 && run.Standings.Passing.Count > 0
                ? " of those that meet the objectives"
                : ", whatever its risk";
        string text =
            "Nobody knows which operating model is true. A weighted figure averages the reference models; "
            + "the worst case takes in the robustness tests too. "
            + $"Regret is the {gain.Noun()} forgone beside the procedure that does best in that model{rivals}.";
        return new ReportSection(
            "across-models",
            "Across operating models",
            [text],
            [new Panel { Tables = [new ReportTable("Weighted, worst case and regret", columns, rows)] }]
        );
    }

    private static string Stated(RunView run)
    {
        string[] limits =
        [
            .. run.Study.Objectives.Limits.Select(limit =>
                $"{run.Board.Named(limit.Metric).Noun()} must be "
                + $"{limit.Bounds(run.Units)}{(run.Models.Count > 1 ? " " + limit.Where() : "")}"
            ),
        ];
        string ranking = $"ranked by {run.Standings.Gain.Noun()} {run.Scope}".TrimEnd();
        return limits.Length == 0
            ? $"No limits are set. Procedures are {ranking}."
            : $"To pass, {string.Join("; ", limits)}. Those that pass are {ranking}.";
    }

    private static Cell Judged(RunView run, LimitVerdict verdict)
    {
        Cell cell = MetricCatalogue.Named(verdict.Limit.Metric).Cell(verdict.Found);
        string[] notes =
        [
            cell.Note,
            verdict.Close ? "close" : "",
            verdict.Model is { } model && run.Models.Count > 1 ? $"in {run.ModelName(model)}" : "",
        ];
        return cell with
        {
            Text = $"{(verdict.Met ? "✓" : "✗")} {cell.Text}",
            Note = string.Join(", ", notes.Where(note => note.Length > 0)),
            Tone = verdict.Met ? "pass" : "fail",
        };
    }
}
