namespace Mse.Results;

/// <summary>The CSV tables of a run, in format 1.</summary>
internal static class ResultTables
{
    private static readonly Zone[] Zones = Enum.GetValues<Zone>();

    /// <summary>Each file's path in the results folder, and its rows, made one at a time.</summary>
    public static IEnumerable<(string Path, Frame Rows)> Of(
        Standings standings,
        IReadOnlyList<ReplicateValues> replicates,
        FleetBoard? fleets = null
    )
    {
        Scoreboard board = standings.Board;
        yield return ("tables/reference_points.csv", ReferencePoints(board.Study, replicates));
        yield return ("tables/bands.csv", Bands(board));
        yield return ("tables/decision.csv", Decisions(board, inForce: false));
        yield return ("tables/decision_in_force.csv", Decisions(board, inForce: true));
        yield return ("tables/metrics.csv", Metrics(board));
        if (fleets is not null)
            yield return ("tables/fleets.csv", fleets.Table());
        if (board.Study.OperatingModels.Count > 1)
            yield return ("tables/overall.csv", Overall(standings));
        if (board.Study.Objectives.Limits.Count > 0)
            yield return ("tables/objectives.csv", Objectives(standings));
        if (board.Study.Procedures.Any(procedure => procedure.Settings is not null))
            yield return ("tables/settings.csv", Settings(board.Study));
    }

    private static Frame Metrics(Scoreboard board)
    {
        (Trial Trial, string Metric)[] rows =
        [
            .. Trial.AllOf(board.Study).SelectMany(trial => board.Metrics.Select(metric => (trial, metric.Name))),
        ];
        MetricValue[] values = Array.ConvertAll(rows, row => board[row.Trial.Model, row.Trial.Procedure, row.Metric]);
        return Keyed(board.Study, rows, row => row.Trial)
            .Add("metric", Array.ConvertAll(rows, row => row.Metric))
            .Add("value", Array.ConvertAll(values, value => value.Value))
            .Add("mc_se", Array.ConvertAll(values, value => value.McSe));
    }

    private static Frame Keyed<T>(StudyDescription study, T[] rows, Func<T, Trial> trial) =>
        new Frame(rows.Length)
            .Add("operating_model", Array.ConvertAll(rows, row => study.OperatingModels[trial(row).Model].Name))
            .Add("procedure", Array.ConvertAll(rows, row => study.Procedures[trial(row).Procedure].Name));

    private static Frame ReferencePoints(StudyDescription study, IReadOnlyList<ReplicateValues> replicates)
    {
        (OperatingModelDescription Model, ReferencePoint Point)[] rows =
        [
            .. study.OperatingModels.SelectMany(
                (model, place) => replicates[place].ReferencePoints.Select(point => (model, point))
            ),
        ];
        return new Frame(rows.Length)
            .Add("operating_model", Array.ConvertAll(rows, row => row.Model.Name))
            .Add("name", Array.ConvertAll(rows, row => row.Point.Name))
            .Add("unit", Array.ConvertAll(rows, row => row.Point.Unit))
            .Add("basis", Array.ConvertAll(rows, row => row.Model.Basis))
            .Add("median", Array.ConvertAll(rows, row => row.Point.Median))
            .Add("q05", Array.ConvertAll(rows, row => row.Point.Q05))
            .Add("q95", Array.ConvertAll(rows, row => row.Point.Q95));
    }

    private static Frame Bands(Scoreboard board)
    {
        List<(Trial Trial, int Quantity, int Band, double Share)> found = [];
        foreach (Trial trial in Trial.AllOf(board.Study))
        {
            for (int place = 0; place < 5 * ScoreLayout.BandQuantities.Count; place++)
            {
                double share = board.Cell(trial.Model, trial.Procedure).Band(place / 5, place % 5);
                if (!double.IsNaN(share))
                    found.Add((trial, place / 5, place % 5, share));
            }
        }

        (Trial Trial, int Quantity, int Band, double Share)[] rows = [.. found];
        double[] edges = [0, .. ScoreLayout.BandEdges, double.NaN];
        return Keyed(board.Study, rows, row => row.Trial)
            .Add("quantity", Array.ConvertAll(rows, row => ScoreLayout.BandQuantities[row.Quantity]))
            .Add("lower", Array.ConvertAll(rows, row => edges[row.Band]))
            .Add("upper", Array.ConvertAll(rows, row => edges[row.Band + 1]))
            .Add("proportion", Array.ConvertAll(rows, row => row.Share));
    }

    private static Frame Decisions(Scoreboard board, bool inForce)
    {
        (Trial Trial, int Cell)[] rows =
        [
            .. Trial.AllOf(board.Study).SelectMany(trial => Enumerable.Range(0, 9).Select(cell => (trial, cell))),
        ];
        return Keyed(board.Study, rows, row => row.Trial)
            .Add(inForce ? "zone_in_force" : "rule_zone", Array.ConvertAll(rows, row => Words.Of(Zones[row.Cell / 3])))
            .Add("stock_zone", Array.ConvertAll(rows, row => Words.Of(Zones[row.Cell % 3])))
            .Add(
                "proportion",
                Array.ConvertAll(rows, row =>
                    board.Cell(row.Trial.Model, row.Trial.Procedure).Decision(Zones[row.Cell / 3], Zones[row.Cell % 3], inForce)
                )
            );
    }

    private static Frame Overall(Standings standings)
    {
        StudyDescription study = standings.Board.Study;
        (int Procedure, Metric Metric)[] rows =
        [
            .. study.Procedures.SelectMany((_, procedure) => standings.Board.Metrics.Select(metric => (procedure, metric))),
        ];
        MetricValue[] means = Array.ConvertAll(rows, row => standings.Board.Weighted(row.Procedure, row.Metric.Name));
        (int Model, MetricValue Found)[] worst = Array.ConvertAll(rows, row => standings.Worst(row.Procedure, row.Metric));
        return new Frame(rows.Length)
            .Add("procedure", Array.ConvertAll(rows, row => study.Procedures[row.Procedure].Name))
            .Add("metric", Array.ConvertAll(rows, row => row.Metric.Name))
            .Add("weighted", Array.ConvertAll(means, mean => mean.Value))
            .Add("weighted_mc_se", Array.ConvertAll(means, mean => mean.McSe))
            .Add("worst", Array.ConvertAll(worst, one => one.Found.Value))
            .Add("worst_mc_se", Array.ConvertAll(worst, one => one.Found.McSe))
            .Add(
                "worst_operating_model",
                Array.ConvertAll(worst, one => double.IsNaN(one.Found.Value) ? null : study.OperatingModels[one.Model].Name)
            );
    }

    private static Frame Objectives(Standings standings)
    {
        StudyDescription study = standings.Board.Study;
        (string Procedure, LimitVerdict Verdict)[] rows =
        [
            .. study.Procedures.SelectMany(
                (procedure, place) => standings.Verdicts[place].Limits.Select(verdict => (procedure.Name, verdict))
            ),
        ];
        return new Frame(rows.Length)
            .Add("procedure", Array.ConvertAll(rows, row => row.Procedure))
            .Add("metric", Array.ConvertAll(rows, row => row.Verdict.Limit.Metric))
            .Add("min", Array.ConvertAll(rows, row => row.Verdict.Limit.Min ?? double.NaN))
            .Add("max", Array.ConvertAll(rows, row => row.Verdict.Limit.Max ?? double.NaN))
            .Add("across", Array.ConvertAll(rows, row => Words.Of(row.Verdict.Limit.Across)))
            .Add(
                "operating_model",
                Array.ConvertAll(rows, row => row.Verdict.Model is { } model ? study.OperatingModels[model].Name : null)
            )
            .Add("value", Array.ConvertAll(rows, row => row.Verdict.Found.Value))
            .Add("mc_se", Array.ConvertAll(rows, row => row.Verdict.Found.McSe))
            .Add("met", Array.ConvertAll(rows, row => row.Verdict.Met ? "true" : "false"));
    }

    private static Frame Settings(StudyDescription study)
    {
        (ProcedureDescription Procedure, KeyValuePair<string, double> Setting)[] rows =
        [
            .. study.Procedures.SelectMany(procedure => procedure.Settings?.Select(setting => (procedure, setting)) ?? []),
        ];
        return new Frame(rows.Length)
            .Add("procedure", Array.ConvertAll(rows, row => row.Procedure.Name))
            .Add("grid", Array.ConvertAll(rows, row => row.Procedure.Family))
            .Add("setting", Array.ConvertAll(rows, row => row.Setting.Key))
            .Add("value", Array.ConvertAll(rows, row => row.Setting.Value));
    }
}
