namespace Mse.Results;

/// <summary>
/// Each future's own share in some metrics, for the first futures of some trials. A ratio is linearised, so that for any metric
/// the mean over all futures is its value and their spread gives its Monte Carlo error.
/// </summary>
internal sealed class FutureSample
{
    public const int MaxReplicates = 2000;

    private readonly Scoreboard board;
    private readonly IReadOnlyList<Metric> metrics;
    private readonly Dictionary<(Trial Trial, string Metric), double[]> shares;

    public FutureSample(StoredRun run, Scoreboard board, IReadOnlyCollection<Trial> trials, IEnumerable<Metric> wanted)
    {
        this.board = board;
        metrics = [.. wanted.DistinctBy(metric => metric.Name)];
        Replicates = Math.Min(MaxReplicates, run.Study.Replicates);
        shares = trials
            .SelectMany(trial => metrics.Select(metric => (trial, metric.Name)))
            .ToDictionary(key => key, _ => new double[Replicates]);
        HashSet<string> columns = [.. metrics.SelectMany(Columns)];
        run.ForEachFuture(trials, Replicates, "scores", columns.Contains, Open);
    }

    public int Replicates { get; }

    public Estimand Of(Trial trial, Metric metric) =>
        new(board[trial.Model, trial.Procedure, metric.Name].Value, shares[(trial, metric.Name)], board.Study.Replicates);

    /// <summary>The weighted mean over the reference models, future by future.</summary>
    public Estimand Weighted(int procedure, Metric metric)
    {
        double[] sums = new double[Replicates];
        double total = 0;
        foreach ((int model, double weight) in board.Weights.Index().Where(model => model.Item > 0))
        {
            Estimand own = Of(new Trial(model, procedure), metric);
            if (double.IsNaN(own.Value))
                continue;
            total += weight;
            for (int replicate = 0; replicate < Replicates; replicate++)
                sums[replicate] += weight * own.Shares[replicate];
        }

        return new Estimand(
            board.Weighted(procedure, metric.Name).Value,
            Array.ConvertAll(sums, sum => sum / total),
            board.Study.Replicates
        );
    }

    private IEnumerable<string> Columns(Metric metric)
    {
        ScoreWindow window = board.Window(metric.Period);
        string[] counts = ScoreLayout.CountNames(window.Years);
        IEnumerable<string> years = metric.Stem == "risk_worst_year" ? counts[ScoreLayout.FirstYear..] : [];
        return counts[..ScoreLayout.FirstBand].Concat(years).Append(metric.Stem).Select(window.Name);
    }

    private FutureVisitor Open(Frame scores)
    {
        ScoreFrame[] frames = [.. metrics.Select(metric => new ScoreFrame(scores, board.Window(metric.Period)))];
        return (trial, replicate, row) =>
        {
            foreach ((Metric metric, ScoreFrame frame) in metrics.Zip(frames))
                shares[(trial, metric.Name)][replicate] = board
                    .Cell(trial.Model, trial.Procedure, metric.Period)
                    .Share(metric, frame, row);
        };
    }
}

/// <summary>A metric's value over all its replicates, with the shares in it of the first of them.</summary>
internal sealed record Estimand(double Value, double[] Shares, int Replicates);
