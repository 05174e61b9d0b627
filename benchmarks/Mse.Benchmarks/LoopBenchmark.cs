using System.Diagnostics;
using System.Runtime.Intrinsics;
using Mse.Operating;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Benchmarks;

/// <summary>The closed loop beside the plain C baseline. Each figure is the best of several tries, the baseline's too.</summary>
internal sealed class LoopBenchmark : IBenchmark
{
    private const string Sweep = "benchmarks/sweep.yaml";
    private const int Tries = 3;
    private const int Rules = 400;
    private const int Months = 120;

    public string Name => "loop";

    public IEnumerable<Measurement> Run(string scratch)
    {
        double c = Tools.YardstickNanoseconds(scratch);
        Measurement Against(string what, double nanoseconds, double target) =>
            new(
                what,
                Invariant($"{nanoseconds:0} ns"),
                Invariant($"C: {c:0} ns"),
                Invariant($"{nanoseconds / c:0.00}"),
                Invariant($"at most {target}"),
                nanoseconds <= target * c
            );

        (double startUp, double one) = SweepSeconds(scratch, "1");
        yield return Against("sweep with one worker, a stock-month, less start-up", one / (Rules * 499.0 * Months) * 1e9, 0.5);
        yield return Against("of that, the loop and its scores, once compiled", OneBatch(), 0.5) with
        {
            Target = "",
            Met = null,
        };
        double two = SweepSeconds(scratch, "2").Remainder;
        yield return new(
            "sweep with two workers, less start-up",
            Invariant($"{two:0.00} s"),
            Invariant($"one worker: {one:0.00} s"),
            Invariant($"{one / two:0.00}"),
            "at least 1.7",
            one >= 1.7 * two
        );
        yield return new(
            "start-up: the sweep on one replicate, report included",
            Invariant($"{startUp:0.00} s"),
            "",
            "",
            "",
            null
        );
        yield return Against("a lone rule, a stock-month, less set-up", LoneRule(), 1);
        if (Vector512.IsHardwareAccelerated)
        {
            Environment.SetEnvironmentVariable("DOTNET_EnableAVX512", "0");
            double narrow = SweepSeconds(scratch, "1").Remainder;
            Environment.SetEnvironmentVariable("DOTNET_EnableAVX512", null);
            yield return Against("the same sweep held to AVX2", narrow / (Rules * 499.0 * Months) * 1e9, 0.5) with
            {
                Target = "",
                Met = null,
            };
        }

        double seabob = Best(() => Seconds(scratch, "scenarios/suriname-seabob.yaml"));
        yield return new(
            "`suriname-seabob.yaml`, start to report",
            Invariant($"{seabob:0.0} s"),
            "",
            "",
            "under 5 s",
            seabob < 5
        );
        string large = Path.Combine(scratch, "large.yaml");
        File.WriteAllText(large, File.ReadAllText(Sweep).Replace("steps: 20", "steps: 100", StringComparison.Ordinal));
        double all = Seconds(scratch, large, "--outcomes", "none", "--workers", "2");
        yield return new(
            "10,000 rules on 500 futures, two workers, start to report",
            Invariant($"{all:0} s"),
            "",
            "",
            "under 60 s",
            all < 60
        );
    }

    private static double Best(Func<double> measure) => Enumerable.Range(0, Tries).Min(_ => measure());

    private static (double StartUp, double Remainder) SweepSeconds(string scratch, string workers)
    {
        double Time(string replicates) =>
            Best(() => Seconds(scratch, Sweep, "--outcomes", "none", "--workers", workers, "--replicates", replicates));
        double startUp = Time("1");
        return (startUp, Time("500") - startUp);
    }

    private static double Seconds(string scratch, string scenario, params string[] options)
    {
        string results = Path.Combine(scratch, "results");
        var clock = Stopwatch.StartNew();
        Tools.Run("dotnet", [Tools.Cli, "run", scenario, "--out", results, .. options]);
        double seconds = clock.Elapsed.TotalSeconds;
        Directory.Delete(results, recursive: true);
        return seconds;
    }

    // The sweep's first batch, on draws that were set up beforehand.
    private static double OneBatch()
    {
        using Study study = Load();
        var batch = new Batch(0, 0, study.ReplicatesPerBatch, 0, Rules);
        Replicate[] replicates = study.Condition(batch);
        return Enumerable
            .Range(0, 50)
            .Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                study.Run(batch, replicates, new BatchRecorder(study.Description, batch), CancellationToken.None);
                return clock.Elapsed.TotalNanoseconds / (batch.Replicates * Rules * Months);
            });
    }

    private static Study Load() =>
        Study.Load(Sweep, new StudyOptions { MonthlyOutcomes = false }, new InputFiles(), CancellationToken.None);

    // One rule on 500 draws that were set up beforehand, with its scoring.
    private static double LoneRule()
    {
        using Study study = Load();
        OperatingModel model = study.Scenario.OperatingModels[0];
        Lane[][] blocks =
        [
            .. Enumerable
                .Range(0, 500)
                .Select(number => new Lane(new Replicate(model, new Draw(1, number, -1)), 0))
                .Chunk(ClosedLoop.LanesPerBlock),
        ];
        return Enumerable
            .Range(0, 100)
            .Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                var recorder = new BatchRecorder(study.Description, new Batch(0, 0, 500, 0, 1));
                ClosedLoop loop = ClosedLoop.For(model, study.Procedures, CancellationToken.None);
                foreach (Lane[] block in blocks)
                    loop.Run(block, recorder.Record);
                recorder.Finish();
                return clock.Elapsed.TotalNanoseconds / (500 * Months);
            });
    }
}
