namespace Mse.Results;

/// <summary>A metric of one procedure in one operating model: a row of `tables/metrics.csv`.</summary>
public sealed class MetricResult
{
    internal MetricResult(string operatingModel, string procedure, string metric, MetricValue found)
    {
        OperatingModel = operatingModel;
        Procedure = procedure;
        Metric = metric;
        Value = found.Value;
        McSe = found.McSe;
    }

    /// <summary>The operating model's name.</summary>
    public string OperatingModel { get; }

    /// <summary>The procedure's name.</summary>
    public string Procedure { get; }

    /// <summary>The metric's name, such as `risk_mean`.</summary>
    public string Metric { get; }

    /// <summary>NaN where it is undefined, as the miss rate is for a stock that is never low.</summary>
    public double Value { get; }

    /// <summary>The Monte Carlo standard error. NaN with one replicate.</summary>
    public double McSe { get; }
}

/// <summary>The results of a finished run, computed from its stored scores.</summary>
public sealed class RunResults
{
    private readonly Scoreboard board;

    private RunResults(Scoreboard board)
    {
        this.board = board;
        OperatingModels = [.. board.Study.OperatingModels.Select(model => model.Name)];
        Procedures = [.. board.Study.Procedures.Select(procedure => procedure.Name)];
    }

    /// <summary>The names of the operating models, in the scenario's order.</summary>
    public IReadOnlyList<string> OperatingModels { get; }

    /// <summary>The names of the procedures, with every grid expanded.</summary>
    public IReadOnlyList<string> Procedures { get; }

    /// <summary>Every metric of every procedure in every operating model.</summary>
    public IEnumerable<MetricResult> Metrics =>
        OperatingModels.SelectMany(model =>
            Procedures.SelectMany(procedure => board.Metrics.Select(metric => Metric(model, procedure, metric.Name)))
        );

    /// <summary>Reads a folder that a run wrote.</summary>
    /// <exception cref="InputException">The folder holds no finished run, or a part of it is damaged.</exception>
    public static RunResults Open(string folder) => new(Scoreboard.Read(StoredRun.Open(folder)));

    /// <summary>One metric, by the three names.</summary>
    /// <exception cref="InputException">One of the names is unknown.</exception>
    public MetricResult Metric(string operatingModel, string procedure, string metric) =>
        new(operatingModel, procedure, metric, board[board.ModelNamed(operatingModel), board.ProcedureNamed(procedure), metric]);
}
