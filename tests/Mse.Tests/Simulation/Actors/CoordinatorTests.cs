using System.Collections.Concurrent;
using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

public sealed class CoordinatorTests() : TestKit(LocalActors.OwnThread + ".type = PinnedDispatcher\nakka.loglevel = OFF")
{
    private static readonly RunSettings Three = new() { Workers = 3 };

    [Fact]
    public async Task A_callback_gets_every_batch_in_order_though_the_first_is_slow_and_others_run_only_so_far_ahead()
    {
        const int Lookahead = 12;
        using var ahead = new CountdownEvent(Lookahead - 1);
        var study = new ToyStudy(40);
        int startedBeforeFirst = 0;
        List<Batch> received = [];
        study = study with
        {
            Before = (batch, cancellation) =>
            {
                if (batch == study.Batches[0])
                    Assert.True(ahead.Wait(Patience.Limit, cancellation));
                else if (study.Batches.Take(Lookahead).Contains(batch))
                    ahead.Signal();
                else if (!ahead.IsSet)
                    Interlocked.Increment(ref startedBeforeFirst);
            },
        };
        await study.Runner.RunAsync(result => received.Add(result.Batch), Three, default).WaitAsync(Patience.Limit);
        Assert.Equal(study.Batches, received);
        Assert.Equal(0, startedBeforeFirst);
    }

    [Fact]
    public async Task A_batch_that_fails_twice_is_tried_again_reported_and_counted_once()
    {
        int failures = 0;
        var study = new ToyStudy();
        Batch flaky = study.Batches[3];
        study = study with
        {
            Before = (batch, _) =>
            {
                if (batch == flaky && ++failures <= 2)
                    throw new InvalidOperationException("flaky");
            },
        };
        List<Batch> received = [];
        List<string> notices = [];
        await study
            .Runner.RunAsync(result => received.Add(result.Batch), Three with { Notify = notices.Add }, default)
            .WaitAsync(Patience.Limit);
        Assert.Equal(study.Batches, received);
        Assert.Equal(2, notices.Count(notice => notice.Contains("flaky", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("fault", Coordinator.Attempts)]
    [InlineData("input", 1)]
    [InlineData("run", 1)]
    public async Task A_batch_that_always_fails_ends_the_run_with_its_own_error(string kind, int attempts)
    {
        Exception error = kind switch
        {
            "input" => new InputException("bad"),
            "run" => new RunException("bad"),
            _ => new InvalidOperationException("bad"),
        };
        Batch bad = new ToyStudy().Batches[2];
        var study = new ToyStudy
        {
            Before = (batch, _) =>
            {
                if (batch == bad)
                    throw error;
            },
        };
        Assert.Same(
            error,
            await Record.ExceptionAsync(() => study.Runner.RunAsync(_ => { }, Three, default).WaitAsync(Patience.Limit))
        );
        Assert.Equal(attempts, study.Started.Count(batch => batch == bad));
    }

    [Fact]
    public async Task A_failure_of_the_writer_or_of_a_progress_report_ends_the_run()
    {
        var error = new InvalidOperationException("broken");
        Assert.Same(
            error,
            await Record.ExceptionAsync(() =>
                new ToyStudy().Runner.RunAsync(_ => throw error, Three, default).WaitAsync(Patience.Limit)
            )
        );
        var job = new Job(new ToyStudy().Batches, (batch, _) => batch, (_, _) => { }, 1) { Progress = _ => throw error };
        Assert.Same(error, await Record.ExceptionAsync(() => new LocalHost().RunAsync(job, default).WaitAsync(Patience.Limit)));
    }

    [Fact]
    public async Task Cancelling_returns_only_once_every_worker_has_stopped()
    {
        using var cancel = new CancellationTokenSource();
        int running = 0;
        var study = new ToyStudy
        {
            Before = (_, cancellation) =>
            {
                if (Interlocked.Increment(ref running) == 3)
                    cancel.Cancel();
                cancellation.WaitHandle.WaitOne(Patience.Limit);
                Interlocked.Decrement(ref running);
                cancellation.ThrowIfCancellationRequested();
            },
        };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            study.Runner.RunAsync(_ => { }, Three, cancel.Token).WaitAsync(Patience.Limit)
        );
        Assert.Equal((0, 3), (running, study.Started.Count));
    }

    [Fact]
    public async Task No_work_goes_out_while_the_writer_is_behind()
    {
        using var gate = new ManualResetEventSlim();
        (IActorRef coordinator, Task run) = Start(
            new Job(new ToyStudy().Batches, (batch, _) => batch, (_, _) => gate.Wait(Patience.Limit), 0)
        );
        TestProbe worker = CreateTestProbe();
        for (int result = 0; result <= Coordinator.Backlog; result++)
            worker.Send(coordinator, new WorkDone(await PullAsync(worker, coordinator), result));
        worker.Send(coordinator, new WorkWanted());
        worker.Send(coordinator, new Identify(0));
        await worker.ExpectMsgAsync<ActorIdentity>(Patience.Limit);
        gate.Set();
        await worker.ExpectMsgAsync<WorkGiven>(Patience.Limit);
        coordinator.Tell(new RunAborted(new OperationCanceledException()));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run);
    }

    [Fact]
    public async Task A_lost_workers_batch_goes_to_another_and_late_or_repeated_results_are_not_counted()
    {
        Batch only = new ToyStudy().Batches[0];
        ConcurrentQueue<object> stored = [];
        (IActorRef coordinator, Task run) = Start(new Job([only], (batch, _) => batch, (_, result) => stored.Enqueue(result), 0));
        TestProbe lost = CreateTestProbe();
        TestProbe other = CreateTestProbe();
        Assert.Equal(only, await PullAsync(lost, coordinator));
        Sys.Stop(lost);
        Assert.Equal(only, await PullAsync(other, coordinator));
        coordinator.Tell(new WorkDone(only, "late"), lost);
        other.Send(coordinator, new WorkDone(only, "first"));
        other.Send(coordinator, new WorkDone(only, "again"));
        await run.WaitAsync(Patience.Limit);
        Assert.Equal(["first"], stored);
    }

    private static async Task<Batch> PullAsync(TestProbe worker, IActorRef coordinator)
    {
        worker.Send(coordinator, new WorkWanted());
        return (await worker.ExpectMsgAsync<WorkGiven>(Patience.Limit)).Batch;
    }

    private (IActorRef Coordinator, Task Run) Start(Job job)
    {
        IActorRef coordinator = ActorRefs.Nobody;
        Task run = LocalHost.CoordinateAsync(Sys, job, started => coordinator = started, default);
        return (coordinator, run);
    }
}
