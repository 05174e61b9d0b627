using Mse.Results;

namespace Mse.Simulation;

/// <summary>How a study is run. Nothing here changes its results.</summary>
internal sealed record RunSettings
{
    /// <summary>How many batches this process computes at once.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Replace finished or different results in the folder. Without it, they are kept or refused.</summary>
    public bool Overwrite { get; init; }

    public RunOrigin Origin { get; init; } = new();

    public IBatchHost Host { get; init; } = new LocalHost();

    public IProgress<Stage>? Progress { get; init; }

    /// <summary>Told what a user would want to know, such as that a run was resumed or a batch tried again.</summary>
    public Action<string>? Notify { get; init; }
}
