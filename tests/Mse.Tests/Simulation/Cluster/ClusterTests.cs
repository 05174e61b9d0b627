using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Serialization;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

public sealed class ClusterTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Large_inputs_and_results_cross_in_pieces_through_a_failure_and_a_worker_that_leaves()
    {
        var study = new ToyStudy(40_000) { Size = new(20_000, 2) };
        await study.RunAsync(scratch["local"]);
        await using var cluster = new ToyCluster(study, scratch["out"]);

        using var leave = new CancellationTokenSource();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            cluster.WorkAsync(
                _ =>
                    (_, _) =>
                    {
                        leave.Cancel();
                        throw new OperationCanceledException();
                    },
                cancellation: leave.Token
            )
        );

        int calls = 0;
        await cluster.WorkAsync(bundle =>
        {
            Assert.Equal(ToyCluster.Bundle with { Files = bundle.Files }, bundle);
            Assert.All(ToyCluster.Bundle.Files, file => Assert.True(file.Value.AsSpan().SequenceEqual(bundle.Files[file.Key])));
            return (batch, cancellation) =>
                Interlocked.Increment(ref calls) == 2
                    ? throw new InvalidOperationException("flaky")
                    : study.Runner.Encode(batch, cancellation);
        });
        await cluster.Run;
        Assert.True(cluster.Said("flaky"));
        Assert.True(new FileInfo(Directory.GetFiles(scratch["out/scores"]).Min()!).Length > 3 * Piece.MaxLength);
        Assert.Equal(FolderContents.Of(scratch["local"]), FolderContents.Of(scratch["out"]));
    }

    [Fact]
    public async Task Another_version_is_refused_and_a_workers_final_error_ends_the_run()
    {
        await using var cluster = new ToyCluster(new ToyStudy(), scratch["out"]);
        RunException refusal = await Assert.ThrowsAsync<RunException>(() =>
            cluster.WorkAsync(NeverLoaded, settings => settings with { Version = "0.0.1" })
        );
        Assert.Contains("this worker has 0.0.1", refusal.Message, StringComparison.Ordinal);
        Assert.False(cluster.Said("joined"));

        RunException failure = await Assert.ThrowsAsync<RunException>(() =>
            cluster.WorkAsync(_ => (_, _) => throw new RunException("Rscript crashed."))
        );
        Assert.StartsWith("the run failed: ", failure.Message, StringComparison.Ordinal);
        Assert.Matches(
            @"on the worker at 127\.0\.0\.1:\d+: Rscript crashed\.",
            (await Assert.ThrowsAsync<RunException>(() => cluster.Run)).Message
        );
    }

    [Fact]
    public async Task Under_TLS_each_side_refuses_a_foreign_certificate_and_the_run_goes_on()
    {
        ClusterCertificates ours = Certificates("ours");
        ClusterCertificates foreign = Certificates("foreign");
        var study = new ToyStudy();
        await using var cluster = new ToyCluster(study, scratch["out"], ours);
        RunException refusal = await Assert.ThrowsAsync<RunException>(() =>
            cluster.WorkAsync(NeverLoaded, settings => settings with { Certificates = foreign })
        );
        Assert.Contains("another authority", refusal.Message, StringComparison.Ordinal);

        // These two trust the coordinator, so that only its own check can stop them.
        var address = IPEndPoint.Parse(await cluster.AddressAsync());
        await AssertDisconnectedAsync(address, ours, null);
        using var giveUp = new CancellationTokenSource();
        Task impostor = cluster.WorkAsync(
            NeverLoaded,
            settings => settings with { Certificates = ours with { Node = foreign.Node } },
            giveUp.Token
        );
        await cluster.NoticeAsync("Refused a connection");
        await AssertDisconnectedAsync(address, ours, foreign.Node);
        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => impostor);
        Assert.False(cluster.Said("joined"));

        await cluster.WorkAsync(_ => study.Runner.Encode, settings => settings with { Certificates = ours });
        await cluster.Run;
        Assert.True(Manifest.Read(scratch["out"]).Complete);
    }

    [UnixFact]
    public async Task Without_certificates_a_worker_refuses_a_coordinator_that_lacks_its_users_key()
    {
        await using var cluster = new ToyCluster(new ToyStudy(), scratch["out"]);
        var otherUser = new Dictionary<string, string> { ["HOME"] = Directory.CreateDirectory(scratch["home"]).FullName };
        using var worker = new MseProcess(
            scratch["work"],
            otherUser,
            "worker",
            "--join",
            await cluster.AddressAsync(),
            "--allow-exec"
        );
        Assert.Equal(1, await worker.ExitCodeAsync());
        Assert.Contains("has a certificate from another authority", worker.Text, StringComparison.Ordinal);
        Assert.False(cluster.Said("joined"));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
                File.GetUnixFileMode(scratch["home/.mse"])
            );
    }

    [Fact]
    public async Task A_node_knows_no_serializer_of_arbitrary_types_outlives_a_failed_handshake_and_keeps_its_port()
    {
        ActorSystem system = ClusterNode.Start(new IPEndPoint(IPAddress.Loopback, 0), ToyCluster.Usual, () => { });
        try
        {
            Assert.Throws<SerializationException>(() => system.Serialization.Serialize(new Uri("file:///x")));
            Assert.All([1, 3], id =>
                Assert.Throws<SerializationException>(() => system.Serialization.Deserialize("{}"u8.ToArray(), id, ""))
            );

            // What Akka does on a failed handshake.
            await Assert.ThrowsAnyAsync<Exception>(() =>
                CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.UnknownReason.Instance)
            );
            Assert.False(system.WhenTerminated.IsCompleted);

            var taken = new IPEndPoint(IPAddress.Loopback, Akka.Cluster.Cluster.Get(system).SelfAddress.Port!.Value);
            Assert.Contains(
                "a port that is free",
                Assert.Throws<RunException>(() => ClusterNode.Start(taken, ToyCluster.Usual, () => { })).Message,
                StringComparison.Ordinal
            );
        }
        finally
        {
            await system.Terminate();
        }
    }

    private static BatchFunction NeverLoaded(StudyBundle bundle) =>
        throw new InvalidOperationException("A refused worker was sent the scenario.");

    /// <summary>
    /// A peer that is accepted is kept waiting for Akka's own greeting, and one that is refused is cut off by TLS.
    /// </summary>
    private static async Task AssertDisconnectedAsync(IPEndPoint coordinator, ClusterCertificates trusted, X509Certificate2? own)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(coordinator);
        await using var stream = new SslStream(
            client.GetStream(),
            false,
            (_, peer, _, _) => trusted.Trusts((X509Certificate2?)peer),
            (_, _, _, _, _) => own!
        );
        int read = 0;
        Exception? error = await Record.ExceptionAsync(async () =>
        {
            await stream.AuthenticateAsClientAsync("node");
            read = await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(Patience.Limit);
        });
        Assert.True(read == 0 && error is not TimeoutException, "The connection was kept.");
    }

    private ClusterCertificates Certificates(string name)
    {
        ClusterCertificates.Create(scratch[name], DateTimeOffset.UtcNow.AddDays(1));
        return ClusterCertificates.Load(scratch[name]);
    }
}

public sealed class RemoteWorkerTests() : TestKit("akka.loglevel = OFF")
{
    private static readonly Batch Batch = new(0, 4, 4, 0, 2);

    [Fact]
    public async Task A_repeated_request_is_answered_again_and_acted_on_once()
    {
        (TestProbe coordinator, IActorRef standIn) = await HoldingABatchAsync();
        var result = new Letter(
            1,
            0,
            2,
            Piece.Of(WireWriter.Of(new EncodedBatch(Batch, [EncodedPart.Of("scores", new byte[] { 1, 2, 3 })])), 0)
        );
        for (int time = 0; time < 2; time++)
            Assert.IsType<Accepted>((await standIn.Ask<Letter>(result, Patience.Limit)).Body);
        standIn.Tell(new Letter(1, 0, 1, new BatchWanted()));
        standIn.Tell(new Letter(1, 0, 3, new BatchFailed(FailureKind.Input, "last")));
        Assert.Equal(
            [1, 2, 3],
            ((EncodedBatch)(await coordinator.ExpectMsgAsync<WorkDone>(Patience.Limit)).Result).Parts[0].Bytes.ToArray()
        );
        Assert.IsType<InputException>((await coordinator.ExpectMsgAsync<WorkFailed>(Patience.Limit)).Error);
    }

    [Fact]
    public async Task A_result_damaged_on_the_way_fails_its_batch()
    {
        (TestProbe coordinator, IActorRef standIn) = await HoldingABatchAsync();
        EncodedPart part = EncodedPart.Of("scores", new byte[] { 1, 2, 3 }) with { Bytes = new byte[] { 1, 2, 4 } };
        standIn.Tell(new Letter(1, 0, 2, Piece.Of(WireWriter.Of(new EncodedBatch(Batch, [part])), 0)));
        Assert.Contains(
            "damaged",
            (await coordinator.ExpectMsgAsync<WorkFailed>(Patience.Limit)).Error.Message,
            StringComparison.Ordinal
        );
    }

    private async Task<(TestProbe Coordinator, IActorRef StandIn)> HoldingABatchAsync()
    {
        TestProbe coordinator = CreateTestProbe();
        IActorRef standIn = Sys.ActorOf(Props.Create<RemoteWorker>(coordinator.Ref, "worker"));
        var wanted = new Letter(1, 0, 1, new BatchWanted());
        standIn.Tell(wanted, ActorRefs.NoSender);
        Task<Letter> repeated = standIn.Ask<Letter>(wanted, Patience.Limit);
        await coordinator.ExpectMsgAsync<WorkWanted>(Patience.Limit);
        coordinator.Reply(new WorkGiven(Batch));
        Assert.Equal(new BatchGiven(Batch), (await repeated).Body);
        return (coordinator, standIn);
    }
}
