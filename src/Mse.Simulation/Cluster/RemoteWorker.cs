using System.Runtime.Serialization;
using Akka.Actor;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Stands in for one worker of another process. To the coordinator it is a worker like any other.</summary>
internal sealed class RemoteWorker(IActorRef coordinator, string address) : UntypedActor
{
    private Letter request = new(0, 0, 0, new Heartbeat());
    private IActorRef asker = ActorRefs.Nobody;
    private LetterBody? answer;
    private Batch held;
    private byte[] result = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case WorkGiven work:
                answer = new BatchGiven(held = work.Batch);
                break;
            case Letter letter when letter.Number > request.Number:
                request = letter;
                asker = Sender;
                answer = Act(letter.Body);
                break;
            case Letter repeated when repeated.Number == request.Number:
                asker = Sender;
                break;
            default:
                return;
        }

        if (answer is not null)
            asker.Tell(request with { Body = answer });
    }

    /// <summary>Null until the coordinator has a batch to give.</summary>
    private Accepted? Act(LetterBody body)
    {
        if (body is BatchWanted)
        {
            coordinator.Tell(new WorkWanted());
            return null;
        }

        if (body is Piece piece)
            Collect(piece);
        else if (body is BatchFailed failed)
            coordinator.Tell(new WorkFailed(held, ToException(failed)));
        return new Accepted();
    }

    private void Collect(Piece piece)
    {
        try
        {
            if (piece.Offset == 0)
                result = new byte[piece.Total];
            piece.Bytes.CopyTo(result.AsMemory(piece.Offset));
            if (piece.Offset + piece.Bytes.Length < result.Length)
                return;
            EncodedBatch whole = new WireReader(result).Result();
            coordinator.Tell(
                whole.Batch == held
                    ? new WorkDone(held, whole)
                    : throw new SerializationException("A worker sent the wrong batch.")
            );
        }
        catch (Exception error)
        {
            // A restart here would leave the coordinator waiting for this batch.
            coordinator.Tell(new WorkFailed(held, error));
        }

        result = [];
    }

    private Exception ToException(BatchFailed failed) =>
        failed.Kind switch
        {
            FailureKind.Input => new InputException(failed.Message.Split('\n')),
            FailureKind.Run => new RunException($"on the worker at {address}: {failed.Message}"),
            _ => new InvalidOperationException($"on the worker at {address}: {failed.Message}"),
        };
}
