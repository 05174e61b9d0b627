using Mse.Results;

namespace Mse.Benchmarks;

/// <summary>
/// Time and peak memory of whole runs, report included, as the replicates grow tenfold with monthly outcomes on.
/// </summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    // With 3 operating models, 2 procedures and 120 months, ten times this makes six million rows.
    private const int Replicates = 840;

    public string Name => "scaling";

    public IEnumerable<Measurement> Run(string scratch)
    {
        (double Seconds, double Megabytes, double Rows) small = Measure(scratch, Replicates);
        (double Seconds, double Megabytes, double Rows) large = Measure(scratch, 10 * Replicates);
        double time = large.Seconds / small.Seconds;
        double memory = large.Megabytes / small.Megabytes;
        string what = Invariant($"{10 * Replicates} replicates against {Replicates}");
        yield return new(
            $"Time, {what}",
            Invariant($"{large.Seconds:F1} s"),
            Invariant($"{small.Seconds:F1} s"),
            Invariant($"{time:F1}"),
            "at most 11",
            time <= 11
        );
        yield return new(
            $"Peak memory, {what}",
            Invariant($"{large.Megabytes:F0} MB"),
            Invariant($"{small.Megabytes:F0} MB"),
            Invariant($"{memory:F2}"),
            "at most 1.5",
            memory <= 1.5
        );
        yield return new(
            Invariant($"Peak memory for {large.Rows / 1e6:F2} million rows and their report"),
            Invariant($"{large.Megabytes:F0} MB"),
            "",
            "",
            "under 500 MB",
            large is { Megabytes: < 500, Rows: >= 6e6 }
        );
    }

    private static (double Seconds, double Megabytes, double Rows) Measure(string scratch, int replicates)
    {
        string folder = Path.Combine(scratch, Invariant($"{replicates}"));
        using var run = new WatchedRun(
            "run",
            "scenarios/suriname-seabob.yaml",
            "--replicates",
            Invariant($"{replicates}"),
            "--workers",
            "2",
            "--out",
            folder
        );
        run.Succeed();
        StudyDescription study = StoredRun.Open(folder).Study;
        return (
            run.Seconds,
            run.PeakMegabytes,
            (double)study.OperatingModels.Count * study.Procedures.Count * study.Replicates * study.Months
        );
    }
}
