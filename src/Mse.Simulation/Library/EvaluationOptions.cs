namespace Mse.Simulation;

/// <summary>The options of `mse run`, and your own rules and estimators.</summary>
public sealed class EvaluationOptions
{
    /// <summary>Overrides the scenario's number of replicates.</summary>
    public int? Replicates { get; init; }

    /// <summary>Overrides the scenario's seed.</summary>
    public int? Seed { get; init; }

    /// <summary>How many batches are computed at once. It changes no result.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether every month is stored, or scores alone.</summary>
    public bool MonthlyOutcomes { get; init; } = true;

    /// <summary>Whether other results in the folder may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether the scenario may start programs.</summary>
    public bool AllowExec { get; init; }

    /// <summary>Rules and estimators that the scenario may name.</summary>
    public Plugins Plugins { get; init; } = new();

    internal StudyOptions ForStudy() =>
        new() { Replicates = Replicates, Seed = Seed, Workers = Workers, MonthlyOutcomes = MonthlyOutcomes, AllowExec = AllowExec, Plugins = Plugins };
}
