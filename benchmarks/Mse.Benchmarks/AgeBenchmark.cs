using System.Diagnostics;
using System.Globalization;
using Mse.Operating;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Benchmarks;

/// <summary>An age-structured stock under a quota beside plain C, and a whole study from a Stock Synthesis folder.</summary>
internal sealed class AgeBenchmark : IBenchmark
{
    private const int Futures = 2048;
    private const int BatchFutures = 128;
    private const int Tries = 8;
    private const string Swordfish = "../shared/data/stock_synthesis/swordfish";

    public string Name => "age";

    public IEnumerable<Measurement> Run(string scratch)
    {
        string baseline = Path.Combine(scratch, "age_step");
        Tools.Run("gcc", "-O3", "-march=native", "-ffast-math", "benchmarks/peers/age_step.c", "-lm", "-o", baseline);
        using Study study = Study.Load(
            "benchmarks/age.yaml",
            new StudyOptions { MonthlyOutcomes = false },
            new InputFiles(),
            CancellationToken.None
        );
        for (int procedure = 0; procedure < study.Procedures.Count; procedure++)
        {
            string name = study.Procedures[procedure].Name;
            double[] c = Enumerable
                .Range(0, 3)
                .Select(_ =>
                    Array.ConvertAll(Tools.Run(baseline, name).Split(' '), word =>
                        double.Parse(word, CultureInfo.InvariantCulture)
                    )
                )
                .MinBy(printed => printed[0])!;
            var batch = new Batch(0, 0, Futures, procedure, 1);
            Measurement Against(string what, double ours) =>
                new(
                    $"a quota, {name}: a stock-month, {what}",
                    Invariant($"{ours:0} ns"),
                    Invariant($"C: {c[0]:0} ns"),
                    Invariant($"{ours / c[0]:0.00}"),
                    "",
                    null
                );
            double loop = LoopNanoseconds(study, procedure);
            yield return Against("scored, less set-up", loop) with
            {
                Target = "at most 1",
                Met = loop <= c[0],
            };
            yield return Against("with set-up", Enumerable.Range(0, Tries).Min(_ => Nanoseconds(study, batch)));
            double ssb = 0;
            study.Simulate(
                batch,
                study.Condition(batch),
                traces => ssb += Enumerable.Range(0, traces.Count).Sum(lane => traces.Unpack(lane).Months[^12].Ssb) / Futures,
                CancellationToken.None
            );
            yield return new(
                "its mean SSB after 29 years",
                Invariant($"{ssb:0}"),
                Invariant($"C: {c[1]:0}"),
                "",
                "within 3%",
                Math.Abs(ssb / c[1] - 1) < 0.03
            );
        }

        if (Directory.Exists(Swordfish))
            yield return FromFolder(scratch);
    }

    // On futures that were set up beforehand, as they are for every procedure after the first.
    private static double LoopNanoseconds(Study study, int procedure)
    {
        OperatingModel model = study.Scenario.OperatingModels[0];
        Lane[][] blocks =
        [
            .. Enumerable
                .Range(0, BatchFutures)
                .Select(number => new Lane(new Replicate(model, new Draw(1, number, -1)), procedure))
                .Chunk(ClosedLoop.LanesPerBlock),
        ];
        return Enumerable
            .Range(0, 10 * Tries)
            .Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                var recorder = new BatchRecorder(study.Description, new Batch(0, 0, BatchFutures, procedure, 1));
                ClosedLoop loop = ClosedLoop.For(model, study.Procedures, CancellationToken.None);
                foreach (Lane[] block in blocks)
                    loop.Run(block, recorder.Record);
                recorder.Finish();
                return clock.Elapsed.TotalNanoseconds / (BatchFutures * study.Description.Months);
            });
    }

    private static double Nanoseconds(Study study, Batch batch)
    {
        var clock = Stopwatch.StartNew();
        for (int first = 0; first < Futures; first += BatchFutures)
            study.Run(batch with { FirstReplicate = first, Replicates = BatchFutures }, CancellationToken.None);
        return clock.Elapsed.TotalNanoseconds / (Futures * study.Description.Months);
    }

    private static Measurement FromFolder(string scratch)
    {
        const string Target =
            "type: index_target, control: catch_per_year, months: 36, target: {times_msy: 1.2}, at_target: {times_msy: 0.95}";
        const string Slope = "type: index_slope, control: catch_per_year, months: 60";
        string scenario = Path.Combine(scratch, "swordfish.yaml");
        File.WriteAllText(
            scenario,
            $$$"""
            format: 1
            start: 2019-01
            years: 30
            operating_models: {base: {stock_synthesis: '{{{Path.GetFullPath(Swordfish)}}}'}}
            procedures:
              first: {rule: { {{{Target}}}, series: UJPLL_NW}, every: 36, lag: 12}
              second: {rule: { {{{Target}}}, series: UTWLL_NE}}
              third: {rule: { {{{Target}}}, series: UJPLL_NE}, allocation: {TWFL_NE: 0.35, TWLL_NW: 0.15}}
              fourth: {rule: { {{{Slope}}}, series: UJPLL_NE, gain: 1.5}}
              fifth: {rule: { {{{Slope}}}, series: UPOR_SW, gain: 1}}
            """
        );
        var clock = Stopwatch.StartNew();
        string[] arguments = ["run", scenario, "--out", Path.Combine(scratch, "results"), "--workers", "2"];
        if (Cli.CommandLine.RunAsync(arguments, TextWriter.Null, Console.Error).GetAwaiter().GetResult() != 0)
            throw new InvalidOperationException("The swordfish study failed.");
        double seconds = clock.Elapsed.TotalSeconds;
        using var process = Process.GetCurrentProcess();
        double megabytes = process.PeakWorkingSet64 / 1e6;
        return new(
            "swordfish, 500 futures of 30 years under five index rules, start to report",
            Invariant($"{seconds:0.0} s, {megabytes:0} MB"),
            "",
            "",
            "under 60 s and 1 GB",
            seconds < 60 && megabytes < 1000
        );
    }
}
