namespace Mse.Benchmarks;

/// <summary>
/// A coordinator and two worker processes under mutual TLS on loopback, with processes killed along the way, against a local run.
/// </summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private static readonly string[] Scenario = ["scenarios/suriname-seabob.yaml", "--replicates", "6000"];

    public string Name => "cluster";

    public IEnumerable<Measurement> Run(string scratch)
    {
        string local = Path.Combine(scratch, "local");
        Tools.Run("dotnet", [Tools.Cli, "run", .. Scenario, "--out", local]);
        (string What, Action<LoopbackCluster> Disturb)[] cases =
        [
            ("undisturbed", _ => { }),
            ("one worker killed", cluster => cluster.Workers[0].Kill()),
            ("both workers killed, and one joining later", cluster =>
            {
                cluster.Workers.ForEach(worker => worker.Kill());
                cluster.Coordinator.ReadUntil("0 still joined");
                cluster.AddWorker();
            }),
            ("the coordinator killed and restarted", cluster => cluster.RestartCoordinator()),
        ];
        foreach ((int place, (string what, Action<LoopbackCluster> disturb)) in cases.Index())
        {
            using var cluster = new LoopbackCluster(Path.Combine(scratch, Invariant($"{place}")), Scenario, workers: 2);
            cluster.Workers.ForEach(worker => worker.ReadUntil("Working"));
            int before = WatchedRun.Committed(cluster.Results);
            cluster.Coordinator.WaitUntil(() => WatchedRun.Committed(cluster.Results) >= before + 4);
            if (WatchedRun.Committed(cluster.Results) == WatchedRun.Committed(local))
                throw new InvalidOperationException("The run ended before it could be disturbed.");
            disturb(cluster);
            cluster.Coordinator.Succeed();
            bool same = WatchedRun.AreIdentical(local, cluster.Results);
            Directory.Delete(cluster.Results, recursive: true);
            yield return new(
                $"Two workers, {what}",
                same ? "identical files" : "different files",
                "a local run",
                "",
                "identical",
                same
            );
        }

        yield return WrongCertificate(Path.Combine(scratch, "wrong"));
    }

    private static Measurement WrongCertificate(string folder)
    {
        using var cluster = new LoopbackCluster(folder, Scenario, workers: 0);
        Tools.Run("dotnet", Tools.Cli, "certificates", "--out", Path.Combine(folder, "foreign"));
        using var worker = new WatchedRun("worker", "--join", cluster.Address, "--certificates", Path.Combine(folder, "foreign"));
        worker.ReadUntil("another authority");
        bool refused = worker.Wait() == 1 && WatchedRun.Committed(cluster.Results) == 0 && !cluster.Coordinator.HasExited;
        return new("A worker with the wrong certificate", refused ? "refused" : "not refused", "", "", "refused", refused);
    }
}
