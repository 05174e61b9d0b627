using Akka.Actor;
using Akka.Cluster;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// The coordinator's door. It admits worker processes, sends them the study, and gives up on those that the cluster cannot reach.
/// </summary>
internal sealed class Reception(IActorRef coordinator, ReadOnlyMemory<byte> bundle, Action<string> notify) : UntypedActor
{
    public const string Name = "reception";

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly string bundleHash = InputFiles.Hash(bundle.Span);

    /// <summary>The stand-ins of each admitted process, by slot.</summary>
    private readonly Dictionary<UniqueAddress, Dictionary<int, IActorRef>> nodes = [];
    private RunOver? over;

    protected override void PreStart() =>
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.UnreachableMember),
            typeof(ClusterEvent.MemberDowned)
        );

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Letter letter:
                if (Answer(letter, new UniqueAddress(Sender.Path.Address, letter.Node)) is { } answer)
                    Sender.Tell(letter with { Body = answer });
                break;
            case ClusterEvent.UnreachableMember unreachable:
                cluster.Down(unreachable.Member.Address);
                Drop(unreachable.Member.UniqueAddress, "was lost");
                break;
            case ClusterEvent.MemberDowned downed:
                Drop(downed.Member.UniqueAddress, "was lost");
                break;
            case RunOver ending:
                over = ending;
                break;
        }

        if (over is not null && nodes.Count == 0)
            Context.Stop(Self);
    }

    /// <summary>Null if a stand-in will answer.</summary>
    private LetterBody? Answer(Letter letter, UniqueAddress node)
    {
        if (letter.Body is Goodbye goodbye)
        {
            if (Drop(node, goodbye.Reason))
                cluster.Down(node.Address);
            return new Accepted();
        }

        if (letter.Body is Hello hello && hello.Version != Manifest.CurrentVersion)
        {
            notify($"Refused the worker at {ClusterNode.Describe(node.Address)}: it has Mse {hello.Version}.");
            return new Refusal(
                $"the coordinator has Mse {Manifest.CurrentVersion} and this worker has {hello.Version}. "
                    + "Install the same version on both."
            );
        }

        if (over is not null)
            return over;
        if (letter.Body is Hello)
        {
            if (nodes.TryAdd(node, []))
                notify($"The worker at {ClusterNode.Describe(node.Address)} joined.");
            return new Welcome(bundleHash);
        }

        if (!nodes.TryGetValue(node, out Dictionary<int, IActorRef>? slots))
            return new Stranger();
        if (letter.Slot == Letter.WholeNode)
            return letter.Body is BundleWanted wanted
                ? Piece.Of(bundle, Math.Clamp(wanted.Offset, 0, bundle.Length))
                : new Accepted();
        if (!slots.TryGetValue(letter.Slot, out IActorRef? standIn))
            slots[letter.Slot] = standIn = Context.ActorOf(
                Props.Create<RemoteWorker>(coordinator, ClusterNode.Describe(node.Address))
            );
        standIn.Forward(letter);
        return null;
    }

    /// <summary>The coordinator watches the stand-ins, and hands out again what they held.</summary>
    private bool Drop(UniqueAddress node, string why)
    {
        if (!nodes.Remove(node, out Dictionary<int, IActorRef>? slots))
            return false;
        foreach (IActorRef standIn in slots.Values)
            Context.Stop(standIn);
        if (over is null)
            notify(
                Invariant($"The worker at {ClusterNode.Describe(node.Address)} {why}. ")
                    + Invariant($"Others will get its batches; {nodes.Count} still joined.")
            );
        return true;
    }
}
