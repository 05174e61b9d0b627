namespace Mse.Results;

/// <summary>Each fleet's metrics: the means of its scores over the futures in which they are defined.</summary>
internal sealed class FleetBoard
{
    private readonly StudyDescription study;
    private readonly string[] names;

    // [model][procedure, fleet, metric], flat.
    private readonly MeanMoments[][] sums;

    private FleetBoard(StudyDescription study)
    {
        this.study = study;
        names = [.. FleetScores.NamesIn(study)];
        sums =
        [
            .. study.OperatingModels.Select(model =>
                new MeanMoments[study.Procedures.Count * (model.Fleets?.Count ?? 0) * names.Length]
            ),
        ];
    }

    public MetricValue this[Trial trial, int fleet, string metric] =>
        sums[trial.Model][Place(trial, fleet) + Array.IndexOf(names, metric)].Value();

    /// <summary>Null for a run in which no stock has fleets of its own.</summary>
    public static FleetBoard? Read(StoredRun run)
    {
        if (run.Study.OperatingModels.All(model => model.Fleets is null))
            return null;
        var board = new FleetBoard(run.Study);
        run.ForEach(run.Batches, "fleet_scores", board.names.Contains, board.Add);
        return board;
    }

    /// <summary>The rows of `tables/fleets.csv`.</summary>
    public Frame Table()
    {
        (Trial Trial, int Fleet, string Metric)[] rows =
        [
            .. Trial
                .AllOf(study)
                .SelectMany(trial =>
                    Enumerable.Range(0, Fleets(trial.Model)).SelectMany(fleet => names.Select(metric => (trial, fleet, metric)))
                ),
        ];
        MetricValue[] values = Array.ConvertAll(rows, row => this[row.Trial, row.Fleet, row.Metric]);
        return new Frame(rows.Length)
            .Add("operating_model", Array.ConvertAll(rows, row => study.OperatingModels[row.Trial.Model].Name))
            .Add("procedure", Array.ConvertAll(rows, row => study.Procedures[row.Trial.Procedure].Name))
            .Add("fleet", Array.ConvertAll(rows, row => study.OperatingModels[row.Trial.Model].Fleets![row.Fleet]))
            .Add("metric", Array.ConvertAll(rows, row => row.Metric))
            .Add("value", Array.ConvertAll(values, value => value.Value))
            .Add("mc_se", Array.ConvertAll(values, value => value.McSe));
    }

    private int Fleets(int model) => study.OperatingModels[model].Fleets?.Count ?? 0;

    private int Place(Trial trial, int fleet) => (trial.Procedure * Fleets(trial.Model) + fleet) * names.Length;

    private void Add(Batch batch, Frame scores)
    {
        int fleets = Fleets(batch.OperatingModel);
        double[][] columns = Array.ConvertAll(names, scores.Doubles);
        MeanMoments[] own = sums[batch.OperatingModel];
        lock (own)
        {
            for (int row = 0; row < scores.RowCount; row++)
            {
                int first = Place(
                    new Trial(batch.OperatingModel, batch.FirstProcedure + row / fleets / batch.Replicates),
                    row % fleets
                );
                for (int metric = 0; metric < columns.Length; metric++)
                    own[first + metric].Add(columns[metric][row]);
            }
        }
    }
}
