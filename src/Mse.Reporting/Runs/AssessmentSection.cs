namespace Mse.Reporting;

/// <summary>The record of the assessments inside the loop, with their estimates against the truth.</summary>
internal static class AssessmentSection
{
    private static readonly string[] Metrics = ["failure_rate", "estimate_bias", "estimate_error"];

    /// <summary><paramref name="paths"/> is null without monthly outcomes.</summary>
    public static ReportSection? Of(RunView run, Trajectories? paths)
    {
        int[] assessed =
        [
            .. run.Procedures.Where(procedure => run.Models.Any(model => run.Board.Cell(model, procedure)[Tally.Fits] > 0)),
        ];
        if (assessed.Length == 0)
            return null;
        string text = Say(
            "These procedures estimate the state of the stock before they decide. When an assessment fails, "
                + "the scenario's fallback applies, and that future stays in every score. "
                + "Points above the line are estimates that were too hopeful."
        );
        var table = new Panel { Tables = [ScoreSections.Table(run, Say("Failures and accuracy"), Metrics, assessed)] };
        IEnumerable<string> notScored = assessed
            .SelectMany(procedure => run.Study.Procedures[procedure].NotScored ?? [])
            .Distinct()
            .Select(StoredWords.Warning);
        IEnumerable<Panel> charts = paths is null
            ? []
            : run.Detailed.Select(model => Gallery(run, paths, model)).Where(panel => panel.Charts.Count > 0);
        return new ReportSection("assessments", Say("Assessments in the loop"), [text, .. notScored], [table, .. charts]);
    }

    private static Panel Gallery(RunView run, Trajectories paths, int model)
    {
        Trial[] trials = [.. run.Trials([model]).Where(trial => paths.Estimates(trial).Length > 0)];
        ReportChart Draw(Trial trial) =>
            ChartPlot.Draw(Estimates(run, trial.Procedure, paths.Estimates(trial)) with { Small = trials.Length > 2 }) with
            {
                OperatingModel = run.ModelName(model),
                Procedure = run.ProcedureName(trial.Procedure),
            };
        return run.PanelOf(model) with { Charts = Array.ConvertAll(trials, Draw) };
    }

    private static Chart Estimates(RunView run, int procedure, (double True, double Estimated)[] pairs)
    {
        IEnumerable<double> values = pairs.SelectMany(pair => (double[])[pair.True, pair.Estimated]).Where(double.IsFinite);
        double top = Math.Max(1.2, 1.1 * Statistics.Quantiles(values, 0.99)[0]);
        int beyond = pairs.Count(pair => pair.True > top || pair.Estimated > top);
        Layer[] layers =
        [
            new(
                Mark.Points,
                "",
                [.. pairs.Select(pair => pair.True)],
                [.. pairs.Select(pair => pair.Estimated)],
                Colour: run.Colour(procedure)
            ),
            new(Mark.Line, "", [0, top], [0, top], Colour: Palette.Grey),
        ];
        string caption = Join(
            Say($"Estimates from the first futures: {pairs.Length:count}."),
            beyond > 0 ? Say($"Off the chart: {beyond:count}.") : ""
        );
        return new Chart(
            run.ProcedureLabel(procedure),
            Say("True stock / reference"),
            Say("Estimated stock / reference"),
            layers,
            caption
        )
        {
            XRange = [0, top],
            YRange = [0, top],
        };
    }
}
