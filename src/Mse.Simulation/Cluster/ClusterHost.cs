using Akka.Actor;
using Akka.Cluster;

namespace Mse.Simulation;

/// <summary>Runs a job on a cluster of its own, which workers may join and leave at any time.</summary>
internal sealed class ClusterHost(ClusterEndpoint listen, ClusterCertificates certificates, StudyBundle bundle) : IBatchHost
{
    private const int LongestFailure = 1000;

    /// <summary>How long a finished run stays up to tell its workers, who ask every second.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(20);

    public async Task RunAsync(Job job, CancellationToken cancellation)
    {
        if (job.Batches.Count == 0)
            return;
        Action<string> notify = job.Notify ?? (_ => { });
        ReadOnlyMemory<byte> study = bundle.ToBytes();
        ActorSystem system = ClusterNode.Start(listen.Resolve(), certificates, () =>
            notify("Refused a connection: its certificate is not from this cluster's authority.")
        );
        IActorRef reception = ActorRefs.Nobody;
        string failure = "";
        try
        {
            var cluster = Cluster.Get(system);
            cluster.Join(cluster.SelfAddress);
            void Open(IActorRef coordinator)
            {
                reception = system.ActorOf(Props.Create<Reception>(coordinator, study, notify), Reception.Name);
                notify($"Workers can join at {ClusterNode.Describe(cluster.SelfAddress)}");
            }

            await LocalHost.CoordinateAsync(system, job, Open, cancellation).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            failure = error.Message.Split('\n')[0] is { Length: > 0 } line
                ? line[..Math.Min(line.Length, LongestFailure)].Trim()
                : error.GetType().Name;
            throw;
        }
        finally
        {
            // After Ctrl-C the workers are told nothing, so that they wait for the run to be resumed.
            if (!cancellation.IsCancellationRequested && !reception.IsNobody())
                await ((Task)reception.GracefulStop(Farewell, new RunOver(failure))).ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing
                );
            await system.Terminate().ConfigureAwait(false);
        }
    }
}
