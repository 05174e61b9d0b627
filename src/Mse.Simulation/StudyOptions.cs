namespace Mse.Simulation;

/// <summary>What the caller may set or override when a scenario is loaded.</summary>
internal sealed record StudyOptions
{
    public int? Replicates { get; init; }

    public int? Seed { get; init; }

    public bool MonthlyOutcomes { get; init; } = true;

    public bool AllowExec { get; init; }

    /// <summary>For a fit that the scenario names.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    public IProgress<Stage>? Progress { get; init; }

    public Plugins Plugins { get; init; } = new();
}
