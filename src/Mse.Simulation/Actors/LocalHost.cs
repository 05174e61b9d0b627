using Akka.Actor;

namespace Mse.Simulation;

/// <summary>Runs a job on the workers of this process.</summary>
internal sealed class LocalHost : IBatchHost
{
    /// <summary>Runs a job to its end. On return, nothing is being computed or written.</summary>
    /// <param name="system">Where to start the coordinator.</param>
    /// <param name="job">What to do.</param>
    /// <param name="started">Given the coordinator, so that other workers can be led to it.</param>
    /// <param name="cancellation">Stops the job.</param>
    public static async Task CoordinateAsync(
        ActorSystem system,
        Job job,
        Action<IActorRef>? started,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        if (job.Batches.Count == 0)
            return;
        var outcome = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        IActorRef coordinator = system.ActorOf(Props.Create<Coordinator>(job, outcome, stopping));
        using CancellationTokenRegistration stop = cancellation.Register(() =>
            coordinator.Tell(new RunAborted(new OperationCanceledException(cancellation)))
        );
        started?.Invoke(coordinator);
        await outcome.Task.ConfigureAwait(false);
    }

    public async Task RunAsync(Job job, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(job.Workers, 1);
        await CoordinateAsync(await LocalActors.StartAsync().ConfigureAwait(false), job, null, cancellation)
            .ConfigureAwait(false);
    }
}
