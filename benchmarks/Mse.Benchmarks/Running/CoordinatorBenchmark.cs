using Mse.Results;

namespace Mse.Benchmarks;

/// <summary>CPU time for each batch on a coordinator that computes none, beside that on its worker. The ratio estimates how many cores one core can feed.</summary>
internal sealed class CoordinatorBenchmark : IBenchmark
{
    public string Name => "coordinator";

    public IEnumerable<Measurement> Run(string scratch)
    {
        yield return Measure(Path.Combine(scratch, "sweep"), "a sweep without outcomes", ["../shared/cases/sweep.yaml", "--replicates", "3000", "--outcomes", "none"]);
        yield return Measure(Path.Combine(scratch, "monthly"), "two rules with monthly outcomes", ["scenarios/suriname-seabob.yaml", "--replicates", "12000"]);
    }

    private static Measurement Measure(string folder, string what, string[] scenario)
    {
        if (!File.Exists(scenario[0])) return new($"CPU for a batch of {what}", $"needs {scenario[0]}", "", "", "", null);
        using var cluster = new LoopbackCluster(folder, scenario, workers: 1);
        Manifest manifest = Manifest.Read(cluster.Results);
        int batches = manifest.BatchSize!.Cut(manifest.Study!).Count;
        (int Batches, double Coordinator, double Worker) Reading(double share)
        {
            cluster.Coordinator.WaitUntil(() => WatchedRun.Committed(cluster.Results) >= share * batches);
            return (WatchedRun.Committed(cluster.Results), cluster.Coordinator.CpuSeconds, cluster.Workers[0].CpuSeconds);
        }

        // The later part of the run, clear of start-up, compilation and the report.
        (int Batches, double Coordinator, double Worker) from = Reading(0.5), to = Reading(0.95);
        (double coordinator, double worker) = ((to.Coordinator - from.Coordinator) / (to.Batches - from.Batches), (to.Worker - from.Worker) / (to.Batches - from.Batches));
        double megabytes = Journal.Read(cluster.Results).Values.Average(entry => entry.Parts.Sum(part => part.Checksum.Length)) / 1e6;
        return new(
            Invariant($"CPU for a batch of {what} ({megabytes:F1} MB)"),
            Invariant($"coordinator {1000 * coordinator:F1} ms"),
            Invariant($"worker {1000 * worker:F0} ms"),
            Invariant($"{worker / coordinator:F0}"),
            "",
            null);
    }
}
