using Mse.Results;
using Mse.Simulation;

namespace Mse.Benchmarks;

/// <summary>
/// CPU time for a batch on a busy coordinator, beside the time to compute it.
/// The ratio estimates how many cores one core can feed.
/// To keep the coordinator busy, this process joins it as eight workers that send one real result over and over.
/// </summary>
internal sealed class CoordinatorBenchmark : IBenchmark
{
    private const int WarmUpBatches = 250;
    private const int TimedBatches = 150;

    public string Name => "coordinator";

    public IEnumerable<Measurement> Run(string scratch)
    {
        yield return Measure(
            Path.Combine(scratch, "sweep"),
            "400 rules without outcomes",
            "../shared/cases/sweep.yaml",
            monthly: false
        );
        yield return Measure(
            Path.Combine(scratch, "monthly"),
            "2 rules with monthly outcomes",
            "scenarios/suriname-seabob.yaml",
            monthly: true
        );
        yield return Measure(
            Path.Combine(scratch, "assessed"),
            "rules that refit an assessment, with monthly outcomes",
            "scenarios/gulf-of-maine.yaml",
            monthly: true
        );
    }

    private static Measurement Measure(string folder, string what, string scenario, bool monthly)
    {
        if (!File.Exists(scenario))
            return new($"CPU for a batch of {what}", $"needs {scenario}", "", "", "", null);
        using Study study = Study.Load(scenario, new StudyOptions { MonthlyOutcomes = monthly }, new InputFiles(), default);
        var batch = new Batch(0, 0, study.ReplicatesPerBatch, 0, study.ProceduresPerBatch);
        EncodedBatch Compute() => EncodedBatch.Of(study.Run(batch, default));
        EncodedBatch result = Compute();

        // The quickest of three seconds' worth, by when the code is fully compiled.
        double worker = double.MaxValue;
        for (double spent = 0, took; spent < 3; spent += took)
            worker = Math.Min(worker, took = Tools.CpuSeconds(() => Compute()));

        string replicates = Invariant($"{2 * (WarmUpBatches + TimedBatches) * batch.Replicates}");
        using var cluster = new LoopbackCluster(
            folder,
            [scenario, "--replicates", replicates, "--outcomes", monthly ? "monthly" : "none"],
            workers: 0
        );
        double coordinator = CostPerBatch(cluster, result);
        return new(
            Invariant($"CPU for a batch of {what} ({result.Parts.Sum(part => part.Bytes.Length) / 1e6:F1} MB)"),
            Invariant($"coordinator {1000 * coordinator:F1} ms"),
            Invariant($"worker {1000 * worker:F0} ms"),
            Invariant($"{worker / coordinator:F0}"),
            "",
            null
        );
    }

    private static double CostPerBatch(LoopbackCluster cluster, EncodedBatch result)
    {
        ClusterEndpoint coordinator = ClusterEndpoint.Parse(cluster.Address, "--join", secured: true, anyPort: false);
        var settings = new WorkerSettings(coordinator, ClusterCertificates.Load(cluster.Certificates), _ => { }) { Workers = 8 };
        int sent = 0;
        using var stop = new CancellationTokenSource();
        Task work = new WorkerProcess(settings, (_, _) => (batch, _) =>
            {
                Interlocked.Increment(ref sent);
                return result with { Batch = batch };
            }).RunAsync(stop.Token);

        (int Batches, double Seconds) Reading(int after) =>
            cluster.Coordinator.WaitUntil(() => Volatile.Read(ref sent) >= after || work.IsCompleted) && !work.IsCompleted
                ? (WatchedRun.Committed(cluster.Results), cluster.Coordinator.CpuSeconds)
                : throw new InvalidOperationException("The cluster ended early.", work.Exception);
        (int Batches, double Seconds) from = Reading(WarmUpBatches);
        (int Batches, double Seconds) to = Reading(WarmUpBatches + TimedBatches);
        stop.Cancel();
        work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        return (to.Seconds - from.Seconds) / (to.Batches - from.Batches);
    }
}
