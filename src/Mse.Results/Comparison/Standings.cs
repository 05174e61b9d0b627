namespace Mse.Results;

/// <summary>How the procedures of a run stand against the objectives and against each other.</summary>
internal sealed class Standings
{
    private readonly double[] bestGains;

    public Standings(Scoreboard board)
    {
        Board = board;
        StudyDescription study = board.Study;
        SameUnits = study.HasSameUnits;
        Catch = board.Named(SameUnits ? "mean_catch" : "mean_catch_ratio");
        Gain = board.Named(study.Objectives.Maximise ?? Catch.Name);
        RiskLimit = study
            .Objectives.Limits.OrderBy(limit => !limit.Metric.StartsWith("risk_", StringComparison.Ordinal))
            .FirstOrDefault(limit => limit.Metric != Gain.Name);
        Risk = board.Named(RiskLimit?.Metric ?? "risk_mean");
        int[] all = [.. Enumerable.Range(0, study.Procedures.Count)];
        Verdicts = Array.ConvertAll(all, board.Judge);
        Gains = Array.ConvertAll(all, procedure => board.Weighted(procedure, Gain.Name).Value);
        Risks = Array.ConvertAll(all, procedure => RiskOf(procedure).Value);
        Order = [.. all.OrderBy(procedure => Verdicts[procedure].Shortfall).ThenByDescending(procedure => Gains[procedure])];
        Passing = [.. Order.Where(procedure => Verdicts[procedure].Passes)];
        Front = FrontOf(Risks, Risk.Better);
        IReadOnlyList<int> rivals = Passing.Count > 0 ? Passing : Order;
        bestGains =
        [
            .. study.OperatingModels.Select((_, model) => rivals.Max(procedure => board[model, procedure, Gain.Name].Value)),
        ];
    }

    public Scoreboard Board { get; }

    public bool HasObjectives => Board.Study.Objectives is not { Limits.Count: 0, Maximise: null };

    /// <summary>Whether catches can be averaged over operating models.</summary>
    public bool SameUnits { get; }

    /// <summary>The mean catch, or the relative catch where units differ.</summary>
    public Metric Catch { get; }

    /// <summary>What is to be made large: the objective, or else the catch.</summary>
    public Metric Gain { get; }

    /// <summary>What it is traded against: the objectives' limit on risk, or their first limit, or else the mean risk.</summary>
    public Metric Risk { get; }

    public ObjectiveLimit? RiskLimit { get; }

    public IReadOnlyList<Verdict> Verdicts { get; }

    /// <summary>Each procedure's weighted mean gain.</summary>
    public IReadOnlyList<double> Gains { get; }

    public IReadOnlyList<double> Risks { get; }

    /// <summary>Those that pass by gain, then the others by how nearly they pass.</summary>
    public IReadOnlyList<int> Order { get; }

    public IReadOnlyList<int> Passing { get; }

    /// <summary>The Pareto front of gain against risk, safest first.</summary>
    public IReadOnlyList<int> Front { get; }

    /// <summary>The risk where its limit is judged, or the weighted mean if there is no limit.</summary>
    public MetricValue RiskOf(int procedure) =>
        RiskLimit is null
            ? Board.Weighted(procedure, Risk.Name)
            : Verdicts[procedure].Limits.First(verdict => verdict.Limit == RiskLimit).Found;

    /// <summary>
    /// The procedures that no other beats on both gain and a cost, from the best cost to the worst.
    /// Of equals, the first stands for all.
    /// </summary>
    public List<int> FrontOf(IReadOnlyList<double> costs, Better better)
    {
        List<int> front = [];
        IEnumerable<int> defined = Enumerable
            .Range(0, costs.Count)
            .Where(procedure => !double.IsNaN(costs[procedure] + Gains[procedure]));
        foreach (
            int procedure in defined
                .OrderBy(procedure => -Merit(costs[procedure], better))
                .ThenByDescending(procedure => Gains[procedure])
        )
        {
            if (front.Count == 0 || Gains[procedure] > Gains[front[^1]])
                front.Add(procedure);
        }

        return front;
    }

    /// <summary>The operating model, robustness tests included, in which a metric is worst.</summary>
    public (int Model, MetricValue Found) Worst(int procedure, Metric metric) =>
        Board
            .Weights.Select((_, model) => (Model: model, Found: Board[model, procedure, metric.Name]))
            .MaxBy(one => -Merit(one.Found.Value, metric.Better));

    /// <summary>The gain forgone in a model, beside the best there of the procedures that pass (of all, if none does).</summary>
    public double Regret(int model, int procedure) => Math.Max(0, bestGains[model] - Board[model, procedure, Gain.Name].Value);

    /// <summary>
    /// The procedure to choose if a reference model were known to be true.
    /// The overall choice stays open, so that knowing never costs. Null if none passes.
    /// </summary>
    public int? BestIfTrue(int model) =>
        Order
            .Where(procedure => (Passing.Count > 0 && procedure == Passing[0]) || Verdict.PassesIn(Board, procedure, model))
            .Select(procedure => (int?)procedure)
            .MaxBy(procedure => Board[model, procedure!.Value, Gain.Name].Value);

    /// <summary>
    /// The expected value of perfect information: the weighted gain from choosing once the true reference model is known.
    /// NaN if none passes now.
    /// </summary>
    public double ValueOfKnowing() =>
        Passing.Count == 0
            ? double.NaN
            : Board
                .Weights.Index()
                .Where(model => model.Item > 0)
                .Sum(model =>
                    model.Item
                    * (
                        Board[model.Index, BestIfTrue(model.Index)!.Value, Gain.Name].Value
                        - Board[model.Index, Passing[0], Gain.Name].Value
                    )
                );

    private static double Merit(double value, Better better) =>
        better switch
        {
            Better.Higher => value,
            Better.Lower => -value,
            _ => -Math.Abs(value),
        };
}
