using Akka.Actor;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// Stands in for the coordinator on a worker's machine, and supervises one worker.
/// It asks for no batch until the last is delivered.
/// </summary>
internal sealed class WorkerRelay : ReceiveActor
{
    /// <summary>So that the longest message, at 3 bytes a character, fits in a frame.</summary>
    private const int MaxMessageLength = Piece.MaxLength / 3;

    private readonly CoordinatorLine line;
    private readonly int slot;

    public WorkerRelay(CoordinatorLine line, int slot, BatchFunction compute)
    {
        this.line = line;
        this.slot = slot;
        IActorRef worker = Context.ActorOf(Worker.Props(compute, line.Closed));
        Relay<WorkWanted>(async _ => worker.Tell(new WorkGiven(((BatchGiven)await AskAsync(new BatchWanted())).Batch)));
        Relay<WorkFailed>(failed => AskAsync(Describe(failed.Error)));
        Relay<WorkDone>(async done =>
        {
            ReadOnlyMemory<byte> result = WireWriter.Of((EncodedBatch)done.Result);
            for (int offset = 0; offset < result.Length; offset += Piece.MaxLength)
                await AskAsync(Piece.Of(result, offset));
        });
    }

    private static BatchFailed Describe(Exception error)
    {
        (FailureKind kind, string message) = error switch
        {
            InputException bad => (FailureKind.Input, string.Join('\n', bad.Errors)),
            _ when OutOfMemory.Caused(error) => (FailureKind.Run, OutOfMemory.Message),
            RunException => (FailureKind.Run, error.Message),
            _ => (FailureKind.Fault, error.ToString()),
        };
        return new BatchFailed(kind, message[..Math.Min(message.Length, MaxMessageLength)]);
    }

    // A worker may wait long for work. It is the heartbeat that notices a silent coordinator.
    private Task<LetterBody> AskAsync(LetterBody request) => line.AskAsync(slot, request, TimeSpan.MaxValue);

    private void Relay<T>(Func<T, Task> handle) =>
        ReceiveAsync<T>(async message =>
        {
            try
            {
                await handle(message);
            }
            catch (Exception error)
            {
                // A restart would leave the coordinator waiting for this batch, so the whole process leaves.
                line.Close(error);
            }
        });
}
