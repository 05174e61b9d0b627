namespace Mse.Results;

/// <summary>
/// A procedure against the objectives: each limit in turn, and the weighted mean of the metric to maximise (undefined if there is
/// none).
/// </summary>
internal sealed record Verdict(IReadOnlyList<LimitVerdict> Limits, MetricValue Maximised)
{
    /// <summary>Better first: those that pass by the maximised metric, then the others by how nearly they pass.</summary>
    public static IComparer<Verdict> BestFirst { get; } =
        Comparer<Verdict>.Create((a, b) => (a.Shortfall, b.Maximised.Value).CompareTo((b.Shortfall, a.Maximised.Value)));

    public bool Passes => Limits.All(limit => limit.Met);

    /// <summary>The sum of the misses, each as a share of its limit. Zero if it passes.</summary>
    public double Shortfall { get; } =
        Limits.Sum(limit => Math.Max(0, limit.Excess) / (limit.Bound == 0 ? 1 : Math.Abs(limit.Bound)));

    public static Verdict Of(Scoreboard board, int procedure) =>
        new(
            [.. board.Study.Objectives.Limits.Select(limit => Judge(board, procedure, limit))],
            board.Study.Objectives.Maximise is { } metric ? board.Weighted(procedure, metric) : MetricValue.Undefined
        );

    /// <summary>
    /// Whether a procedure would pass if one reference model were known to be the true one. The robustness tests still apply.
    /// </summary>
    public static bool PassesIn(Scoreboard board, int procedure, int trueModel) =>
        board.Study.Objectives.Limits.All(limit =>
            Enumerable
                .Range(0, board.Weights.Count)
                .Where(model =>
                    model == trueModel
                    || (limit.Across == Across.All && board.Study.OperatingModels[model].Role == Role.Robustness)
                )
                .All(model => Against(limit, model, board[model, procedure, limit.Metric], simulated: true).Met)
        );

    private static LimitVerdict Judge(Scoreboard board, int procedure, ObjectiveLimit limit)
    {
        IReadOnlyList<OperatingModelDescription> models = board.Study.OperatingModels;
        int[] judged =
        [
            .. Enumerable
                .Range(0, models.Count)
                .Where(model => limit.Across == Across.All || models[model].Role == Role.Reference || board.Weights[model] > 0),
        ];
        bool simulated = judged.All(model => board.Cell(model, procedure).Replicates > 0);
        return limit.Across == Across.Weighted
            ? Against(limit, null, board.Weighted(procedure, limit.Metric), simulated)
            : judged
                .Select(model => Against(limit, model, board[model, procedure, limit.Metric], simulated))
                .MaxBy(verdict => verdict.Excess)!;
    }

    private static LimitVerdict Against(ObjectiveLimit limit, int? model, MetricValue found, bool simulated)
    {
        double value =
            double.IsNaN(found.Value) && simulated && MetricCatalogue.Named(limit.Metric).MayHaveNoOccasion ? 0 : found.Value;
        double min = limit.Min ?? double.NegativeInfinity;
        double max = limit.Max ?? double.PositiveInfinity;
        if (double.IsNaN(value))
            return new LimitVerdict(limit, model, found, limit.Max ?? min, double.PositiveInfinity);
        return value - max > min - value
            ? new LimitVerdict(limit, model, found, max, value - max)
            : new LimitVerdict(limit, model, found, min, min - value);
    }
}

/// <summary>A limit where it comes nearest to failing, or fails worst.</summary>
/// <param name="Limit">The objective.</param>
/// <param name="Model">That operating model, or null for the weighted mean.</param>
/// <param name="Found">The metric there.</param>
/// <param name="Bound">The limit's nearer end.</param>
/// <param name="Excess">How far past that end, in the metric's unit: negative if there is room to spare, and infinite if the
/// metric is undefined.</param>
internal sealed record LimitVerdict(ObjectiveLimit Limit, int? Model, MetricValue Found, double Bound, double Excess)
{
    public bool Met => Excess <= 0;

    /// <summary>Within two Monte Carlo errors of the limit, so other random numbers could reverse the verdict.</summary>
    public bool Close => Math.Abs(Excess) < 2 * Found.McSe;
}
