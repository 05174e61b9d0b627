using Akka.Actor;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Commits results one at a time. If it fails, the run ends.</summary>
internal sealed class Writer(Action<Batch, object> commit) : UntypedActor
{
    public static Props Props(Action<Batch, object> commit) =>
        Akka.Actor.Props.Create<Writer>(commit).WithDispatcher(LocalActors.OwnThread);

    protected override void OnReceive(object message)
    {
        var work = (WorkDone)message;
        commit(work.Batch, work.Result);
        Context.Parent.Tell(new WorkCommitted(work.Batch));
    }
}
