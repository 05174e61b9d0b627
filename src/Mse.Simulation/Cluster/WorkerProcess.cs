using System.Net;
using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using Akka.Actor;
using Akka.Cluster;
using Mse.Results;

namespace Mse.Simulation;

internal sealed record WorkerSettings(ClusterEndpoint Coordinator, ClusterCertificates Certificates, Action<string> Notify)
{
    /// <summary>
    /// Where the other nodes reach this one. By default, any free port of the address that leads to the coordinator.
    /// </summary>
    public ClusterEndpoint? Bind { get; init; }

    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>How long to wait for a coordinator to start, or to come back.</summary>
    public TimeSpan Wait { get; init; } = TimeSpan.FromMinutes(10);

    public string Version { get; init; } = Manifest.CurrentVersion;
}

/// <summary>Lends this machine to a coordinator until its run is over, joining again whenever the two lose each other.</summary>
/// <param name="settings">Whom to join, and how.</param>
/// <param name="load">Makes the coordinator's study ready to run. It is called again only if the study changes.</param>
internal sealed class WorkerProcess(WorkerSettings settings, Func<StudyBundle, CancellationToken, BatchFunction> load)
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(30);

    private (string Hash, BatchFunction Compute)? study;

    public async Task RunAsync(CancellationToken cancellation)
    {
        IPEndPoint coordinator = settings.Coordinator.Resolve();
        IPEndPoint own = settings.Bind?.Resolve() ?? FacingAddress(coordinator);
        settings.Notify($"Looking for the coordinator at {coordinator}");
        while (!await TakePartAsync(own, ClusterNode.AddressOf(coordinator), cancellation).ConfigureAwait(false))
            settings.Notify("Lost touch with the coordinator. Waiting to join again.");
    }

    /// <summary>Connecting a datagram socket sends nothing: it only asks the system for a route.</summary>
    private static IPEndPoint FacingAddress(IPEndPoint coordinator)
    {
        try
        {
            using var socket = new Socket(coordinator.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(coordinator);
            return new IPEndPoint(((IPEndPoint)socket.LocalEndPoint!).Address, 0);
        }
        catch (SocketException error)
        {
            throw new RunException(
                $"there is no route to {coordinator}: {error.Message}. Check the address given to --join.",
                error
            );
        }
    }

    /// <summary>One membership of the cluster, in an actor system of its own. True if it lasted until the run was over.</summary>
    private async Task<bool> TakePartAsync(IPEndPoint own, Address coordinator, CancellationToken cancellation)
    {
        // The handshake can call back after this method has ended, so this source is left to the collector.
        var refused = new CancellationTokenSource();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, refused.Token);
        bool welcomed = false;
        ActorSystem system = ClusterNode.Start(own, settings.Certificates, () =>
        {
            if (!Volatile.Read(ref welcomed))
                _ = refused.CancelAsync();
        });
        var cluster = Cluster.Get(system);
        using var line = new CoordinatorLine(
            system.ActorSelection(new RootActorPath(coordinator) / "user" / Reception.Name),
            cluster.SelfUniqueAddress.Uid,
            stop.Token
        );
        string reason = "left";
        try
        {
            LetterBody answer = await line.AskAsync(Letter.WholeNode, new Hello(settings.Version), settings.Wait)
                .ConfigureAwait(false);
            if (answer is Refusal refusal)
                throw new RunException(refusal.Reason);
            Volatile.Write(ref welcomed, true);
            cluster.Join(coordinator);
            await Task.WhenAll(BeatAsync(line), StartWorkersAsync(system, line, ((Welcome)answer).BundleHash))
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            if (line.Fault is { } fault)
                ExceptionDispatchInfo.Throw(fault);
            if (!welcomed && line.Ending is null)
                throw NotAdmitted(coordinator, refused.IsCancellationRequested);
        }
        catch (InputException bad)
        {
            reason = $"left, as it could not load the scenario ({bad.Errors[0].TrimEnd('.')})";
            throw;
        }
        finally
        {
            line.Close();
            if (welcomed)
                await line.SayGoodbyeAsync(reason).ConfigureAwait(false);
            await system.Terminate().ConfigureAwait(false);
        }

        return line.Ending is { Failure: [_, ..] failure }
            ? throw new RunException($"the run failed: {failure}")
            : line.Ending is not null;
    }

    private RunException NotAdmitted(Address coordinator, bool distrusted) =>
        new(
            distrusted
                ? $"the coordinator at {ClusterNode.Describe(coordinator)} has a certificate from another authority. "
                    + "Give it and this worker copies of the same --certificates folder. "
                    + "Without that option, both must run as one user with one home folder."
                : Invariant($"no coordinator answered at {ClusterNode.Describe(coordinator)} in {settings.Wait.TotalSeconds} s. ")
                    + "Check that the run is not over, that it listens at this address, "
                    + "and that it is this version of Mse. --wait allows longer."
        );

    /// <summary>Ends only by the line closing.</summary>
    private static async Task BeatAsync(CoordinatorLine line)
    {
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), line.Closed).ConfigureAwait(false);
            await line.AskAsync(Letter.WholeNode, new Heartbeat(), Silence).ConfigureAwait(false);
        }
    }

    private async Task StartWorkersAsync(ActorSystem system, CoordinatorLine line, string hash)
    {
        try
        {
            if (study?.Hash != hash)
            {
                StudyBundle bundle = await FetchAsync(line, hash).ConfigureAwait(false);
                BatchFunction Load() => load(bundle, line.Closed);
                study = (
                    hash,
                    await Task
                        .Factory.StartNew(Load, line.Closed, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                        .ConfigureAwait(false)
                );
            }

            // Only a member is watched by the cluster, so only a member may hold work.
            var cluster = Cluster.Get(system);
            while (!cluster.State.Members.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress))
                await Task.Delay(50, line.Closed).ConfigureAwait(false);
            for (int slot = 0; slot < settings.Workers; slot++)
                system.ActorOf(Props.Create<WorkerRelay>(line, slot, study!.Value.Compute));
            settings.Notify(
                Invariant($"Working from {ClusterNode.Describe(cluster.SelfAddress)}, {settings.Workers} at a time.")
            );
        }
        catch
        {
            line.Close();
            throw;
        }
    }

    private static async Task<StudyBundle> FetchAsync(CoordinatorLine line, string hash)
    {
        using var bundle = new MemoryStream();
        Piece piece;
        do
        {
            piece = (Piece)
                await line.AskAsync(Letter.WholeNode, new BundleWanted((int)bundle.Length), Silence).ConfigureAwait(false);
            bundle.Write(piece.Bytes.Span);
        } while (bundle.Length < piece.Total);

        ReadOnlyMemory<byte> bytes = bundle.GetBuffer().AsMemory(0, piece.Total);
        return InputFiles.Hash(bytes.Span) == hash
            ? StudyBundle.Read(bytes)
            : throw new RunException("the scenario was damaged on its way here. Start this worker again.");
    }
}
