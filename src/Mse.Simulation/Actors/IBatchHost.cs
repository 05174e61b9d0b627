namespace Mse.Simulation;

/// <summary>Where a job's actors live: in this process alone, or in a cluster that other workers can join.</summary>
internal interface IBatchHost
{
    Task RunAsync(Job job, CancellationToken cancellation);
}
