namespace Mse.Reporting;

/// <summary>The first table: every rule that is shown, best first, against what a manager asks.</summary>
internal static class Overview
{
    public const string Id = "overview";

    public static ReportSection Of(RunView run)
    {
        List<(Column Column, Func<int, Cell> Cell)> columns = [(Column.Words(Say("Rule")), procedure => Name(run, procedure))];
        Standings standings = run.Standings;
        Cell Plain(Metric metric, MetricValue found)
        {
            Cell cell = run.Display.Cell(metric, found);
            return run.IsLive ? cell : cell with { Text = run.Display.Text(metric, found.Value, 3), Note = "" };
        }

        void Add(Metric metric, string? unit = null) =>
            columns.Add(
                (run.Display.Column(metric) with { Unit = unit ?? run.Display.Unit(metric) }, procedure =>
                    Plain(metric, run.Board.Weighted(procedure, metric.Name))
                )
            );
        Metric risk = run.Board.Named("risk_mean");
        if (run.Study.Objectives.Limits.Count > 0)
            columns.Add((Column.Words(Say("Objectives")), procedure => Judged(run, procedure)));
        Add(standings.Catch);
        if (standings.Gain != standings.Catch)
            Add(standings.Gain);
        Add(risk, Say("stock under its limit"));
        bool isShown = run.Risk == risk && (run.RiskPlace == "" || run.RiskLimit?.Across == Across.All);
        if (!isShown)
        {
            Column column = run.Display.Column(run.Risk);
            columns.Add(
                (column with { Unit = Join(column.Unit, run.RiskPlace) }, procedure => Plain(run.Risk, run.RiskOf(procedure)))
            );
        }

        if (run.Models.Count > 1)
            columns.Add(
                (new Column(Say("Worst-case risk"), Say("of all operating models"), risk.Definition), procedure =>
                    Plain(risk, standings.Worst(procedure, risk).Found)
                )
            );
        Add(run.Variation, Say("from year to year"));
        Add(run.Board.Named("type_1"), Say("low stock, no cut"));
        Add(run.Board.Named("type_2"), Say("needless cut"));

        // The verdict speaks of the best rule and its rival, whichever others are shown.
        int? rival = new RunVerdict(run).Rival;
        int[] listed = [.. run.Ranked.Where((one, rank) => rank == 0 || one == rival || run.Procedures.Contains(one))];
        IEnumerable<Row> rows = listed.Select(procedure =>
            run.Row(null, procedure, columns.Select(column => column.Cell(procedure)))
        );
        string title =
            listed.Length < run.Ranked.Count
                ? Say($"{listed.Length:shown} of the {Whole(run.Ranked.Count):all} rules, best first")
                : Say("The rules, best first");
        var table = new ReportTable(title, [.. columns.Select(column => column.Column)], [.. rows], Caption(run));
        return new ReportSection(Id, Say("At a glance"), [], [new Panel { Tables = [table] }]) { Brief = true };
    }

    private static Cell Name(RunView run, int procedure) =>
        run.ProcedureCell(procedure) with
        {
            Note = Shortlist.IsBenchmark(run.Study, procedure) ? Say("a benchmark: it knows the true stock") : "",
            Tone = procedure == run.Ranked[0] && run.Ranked.Count > 1 && IsAcceptable(run, procedure) ? "best" : "",
        };

    // A marked row reads as approval.
    private static bool IsAcceptable(RunView run, int procedure) =>
        run.Standings.HasObjectives
            ? run.Standings.Verdicts[procedure].Passes
            : run.Standings.Risks[procedure] <= Shortlist.UsualRisk;

    private static IEnumerable<string> Periods(RunView run) =>
        run
            .Study.Periods.Where(period => run.Compared.Any(metric => metric.Period == period.Name))
            .Select(period => Say($"A score marked ({period.Name}) covers only {period.From} to {period.To}."));

    private static Cell Judged(RunView run, int procedure)
    {
        Verdict verdict = run.Standings.Verdicts[procedure];
        string[] missed =
        [
            .. verdict.Limits.Where(limit => !limit.Met).Select(limit => run.Board.Named(limit.Limit.Metric).Noun).Distinct(),
        ];
        return ChoiceSections.Passed(verdict) with
        {
            Note =
                missed.Length > 0 ? string.Join("; ", missed)
                : verdict.Limits.Any(limit => limit.Close) ? Say("close")
                : "",
        };
    }

    private static string Caption(RunView run) =>
        Join(
            Join(Periods(run)),
            Say("Risks and errors are shares of all months."),
            Say(
                $"The stock's limit is {run.Study.Zones.Limit.Describe(run):limit}, "
                    + $"and it is low under {run.Study.Zones.Trigger.Describe(run):trigger}."
            ),
            run.Scope,
            run.Procedures.Any(one => Shortlist.IsBenchmark(run.Study, one) && !Shortlist.IsBenchmark(run.Study, run.Ranked[0]))
                ? Say("A rule that knows the true stock is only a benchmark, and comes last.")
                : "",
            run.Standings.HasObjectives ? ChoiceSections.Limits(run)
                : run.Ranked.Count > 1
                    ? Say(
                        $"The scenario states no objectives, so ICES's usual limit of "
                            + $"{AsPercent(Number(100 * Shortlist.UsualRisk)):limit} on risk is assumed."
                    )
                : ""
        );
}
