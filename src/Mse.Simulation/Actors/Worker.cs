using Akka.Actor;

namespace Mse.Simulation;

/// <summary>
/// Pulls batches from its parent and computes them on a thread of its own. After a failure its parent restarts it.
/// </summary>
internal sealed class Worker(BatchFunction compute, CancellationToken cancellation) : UntypedActor
{
    public static Props Props(BatchFunction compute, CancellationToken cancellation) =>
        Akka.Actor.Props.Create<Worker>(compute, cancellation).WithDispatcher(LocalActors.OwnThread);

    protected override void PreStart() => Context.Parent.Tell(new WorkWanted());

    protected override void OnReceive(object message)
    {
        var work = (WorkGiven)message;
        Context.Parent.Tell(new WorkDone(work.Batch, compute(work.Batch, cancellation)));
        Context.Parent.Tell(new WorkWanted());
    }

    protected override void PreRestart(Exception reason, object message) =>
        Context.Parent.Tell(new WorkFailed(((WorkGiven)message).Batch, reason));
}
