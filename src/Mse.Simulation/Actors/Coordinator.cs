using Akka.Actor;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// Hands each batch to a worker that asks, and each result to the writer, once.
/// A batch whose worker fails or is lost goes out again.
/// No work goes out while the writer is behind, so memory is bounded by the number of workers.
/// </summary>
internal sealed class Coordinator : UntypedActor
{
    public const int Attempts = 3;

    /// <summary>How many results may wait for the writer before workers are kept idle.</summary>
    public const int Backlog = 2;

    private readonly Job job;
    private readonly TaskCompletionSource outcome;
    private readonly CancellationTokenSource stopping;
    private readonly IActorRef writer;
    private readonly Dictionary<Batch, int> places = [];
    private readonly PriorityQueue<Batch, int> waiting = new();
    private readonly Dictionary<IActorRef, Batch> assigned = [];
    private readonly List<IActorRef> idle = [];
    private readonly int[] failures;
    private readonly bool[] committed;
    private int committedCount;
    private int firstUnfinished;
    private int atWriter;
    private Exception? failure;

    /// <param name="job">What to do.</param>
    /// <param name="outcome">Set once every local worker and the writer have stopped.</param>
    /// <param name="stopping">Cancelled to call workers off their batches.</param>
    public Coordinator(Job job, TaskCompletionSource outcome, CancellationTokenSource stopping)
    {
        this.job = job;
        this.outcome = outcome;
        this.stopping = stopping;
        failures = new int[job.Batches.Count];
        committed = new bool[job.Batches.Count];
        for (int place = 0; place < job.Batches.Count; place++)
            waiting.Enqueue(job.Batches[place], places[job.Batches[place]] = place);
        writer = Context.ActorOf(Writer.Props(job.Commit));
        for (int worker = 0; worker < Math.Min(job.Workers, job.Batches.Count); worker++)
            Context.ActorOf(Worker.Props(job.Compute, stopping.Token));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case WorkWanted:
                idle.Add(Context.Watch(Sender));
                break;
            case WorkDone done when TakeBack(Sender, done.Batch):
                atWriter++;
                writer.Tell(done);
                break;
            case WorkFailed failed when TakeBack(Sender, failed.Batch):
                Retry(failed);
                break;
            case Terminated lost:
                idle.Remove(lost.ActorRef);
                if (assigned.Remove(lost.ActorRef, out Batch batch))
                    waiting.Enqueue(batch, places[batch]);
                break;
            case WorkCommitted work:
                Count(work.Batch);
                break;
            case RunAborted aborted:
                Abort(aborted.Reason);
                break;
        }

        HandOut();
    }

    protected override SupervisorStrategy SupervisorStrategy() => new Supervision(this);

    // A fault here, such as in a progress report, ends the run. A restart would forget what was committed.
    protected override bool AroundReceive(Receive receive, object message)
    {
        try
        {
            return base.AroundReceive(receive, message);
        }
        catch (Exception fault)
        {
            Abort(fault);
            return true;
        }
    }

    protected override void PostStop()
    {
        if (failure is null && committedCount == committed.Length)
            outcome.SetResult();
        else
            outcome.SetException(failure ?? new RunException("the run's actors were shut down. Repeat the command to carry on."));
    }

    private void HandOut()
    {
        while (
            failure is null
            && idle.Count > 0
            && atWriter <= Backlog
            && waiting.TryPeek(out _, out int place)
            && place - firstUnfinished < job.Lookahead
        )
        {
            IActorRef worker = idle[0];
            idle.RemoveAt(0);
            worker.Tell(new WorkGiven(assigned[worker] = waiting.Dequeue()));
        }
    }

    /// <summary>False for a batch that this worker does not hold, so that nothing is counted twice.</summary>
    private bool TakeBack(IActorRef worker, Batch batch) =>
        assigned.TryGetValue(worker, out Batch held) && held == batch && assigned.Remove(worker);

    private void Retry(WorkFailed failed)
    {
        int place = places[failed.Batch];
        if (stopping.IsCancellationRequested)
            Abort(new OperationCanceledException(stopping.Token));
        else if (
            failed.Error is InputException or RunException
            || OutOfMemory.Caused(failed.Error)
            || ++failures[place] == Attempts
        )
            Abort(failed.Error);
        else
        {
            job.Notify?.Invoke($"A batch failed and will be tried again: {failed.Error.Message.Split('\n')[0].TrimEnd()}");
            waiting.Enqueue(failed.Batch, place);
        }
    }

    private void Count(Batch batch)
    {
        committed[places[batch]] = true;
        atWriter = atWriter - 1;
        committedCount = committedCount + 1;
        while (firstUnfinished < committed.Length && committed[firstUnfinished])
            firstUnfinished++;
        job.Progress?.Invoke(committedCount);
        if (committedCount == committed.Length)
            Context.Stop(Self);
    }

    private void Abort(Exception reason)
    {
        failure ??= reason;
        stopping.Cancel();
        Context.Stop(Self);
    }

    /// <summary>A worker holds no state, so it is restarted. A writer that fails is not: the disk is full, or the like.</summary>
    private sealed class Supervision(Coordinator coordinator) : OneForOneStrategy
    {
        protected override Directive Handle(IActorRef child, Exception exception)
        {
            if (!child.Equals(coordinator.writer) && exception is not ActorInitializationException)
                return Directive.Restart;
            coordinator.Abort(exception);
            return Directive.Stop;
        }
    }
}
