using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using Mse.Reporting;
using Mse.Results;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace Mse.Benchmarks;

/// <summary>
/// What follows the simulation in a sweep: scoring, storing, and reading back into tables and a report.
/// The traces are made up, so that nothing else is timed.
/// </summary>
internal sealed class ScoresBenchmark : IBenchmark
{
    private const int Replicates = 500;
    private const int Years = 10;

    public string Name => "scores";

    public IEnumerable<Measurement> Run(string scratch) =>
        ((int[])[400, 10_000]).SelectMany(rules => Sweep(Path.Combine(scratch, Invariant($"{rules}")), rules));

    private static Measurement[] Sweep(string path, int rules)
    {
        Manifest manifest = Describe(rules);
        ITraces traces = Vector512.IsHardwareAccelerated ? Traces<Lanes512>() : Traces<Lanes256>();
        double scoring = 0;
        double storing = 0;
        using (var folder = new ResultsFolder(path))
        {
            var store = new RunStore(folder, manifest, new RunOrigin(), overwrite: false);
            foreach (Batch batch in store.Missing)
            {
                BatchResult? result = null;
                scoring += Tools.CpuSeconds(() => result = Score(manifest.Study!, batch, traces));
                storing += Tools.CpuSeconds(() => store.Commit(EncodedBatch.Of(result!)));
            }

            store.Finish();
        }

        var clock = Stopwatch.StartNew();
        Tools.Run("dotnet", Tools.Cli, "report", path);
        double cold = clock.Elapsed.TotalSeconds;
        double reporting = Tools.CpuSeconds(() => Report.Write(path));
        double each = 1e9 * scoring / rules / Replicates / (12 * Years);
        string size = Invariant($"{rules:#,0} rules x {Replicates} replicates");
        return
        [
            new($"{size}: scoring, a stock-month", Invariant($"{each:0.0} ns"), "", "", "under 15 ns", each < 15),
            new($"{size}: storing scores", Invariant($"{storing:0.00} CPU s"), "", "", "", null),
            new(
                $"{size}: tables and report",
                Invariant($"{reporting:0.00} CPU s; `mse report` {cold:0.00} s; ")
                    + Invariant($"{new FileInfo(Path.Combine(path, "report.html")).Length / 1000} kB"),
                "",
                "",
                "",
                null
            ),
        ];
    }

    private static TraceLanes<T> Traces<T>()
        where T : struct, ILanes<T> =>
        Tests.MadeUpTraces.Of<T>(
            new ReferenceLevels(1, 1, 1, 0.2, 0.2, 1, 0.2, 3),
            [.. Enumerable.Range(0, T.Count).Select(MakeUp)]
        );

    // A batch holds whole vectors.
    private static BatchResult Score(StudyDescription study, Batch batch, ITraces traces)
    {
        var recorder = new BatchRecorder(study, batch);
        for (int place = 0; place < batch.Replicates * batch.Procedures; place++)
        {
            Trace trace = traces[place % traces.Count];
            trace.Replicate = batch.FirstReplicate + place / batch.Procedures;
            trace.Procedure = batch.FirstProcedure + place % batch.Procedures;
            if (place % traces.Count == traces.Count - 1)
                recorder.Record(traces);
        }

        return recorder.Finish();
    }

    private static Manifest Describe(int rules) =>
        new()
        {
            Kind = ResultKind.Run,
            Name = "Sweep",
            Seed = 1,
            Complete = false,
            Scenario = new JsonObject(),
            Inputs = new Dictionary<string, string>(),
            BatchSize = new BatchSize(16, 400),
            Study = new StudyDescription
            {
                Start = "2019-01",
                Years = Years,
                Replicates = Replicates,
                MonthlyOutcomes = false,
                OperatingModels = [new("stock", "production", new Units("t", "t", "days", "t a day"))],
                Procedures =
                [
                    .. Enumerable
                        .Range(0, rules)
                        .Select(rule => new ProcedureDescription(Invariant($"sweep {rule}"), "catch_rate")
                        {
                            Family = "sweep",
                            Settings = new Dictionary<string, double>
                            {
                                ["rule.trigger"] = rule / 20,
                                ["rule.max_effort"] = rule % 20,
                            },
                        }),
                ],
            },
        };

    private static MonthRecord[] MakeUp(int seed)
    {
        var random = new Random(seed);
        var months = new MonthRecord[12 * Years];
        double stock = 1;
        foreach (ref MonthRecord month in months.AsSpan())
        {
            stock = Math.Pow(stock, 0.9) * Math.Exp(0.6 * (random.NextDouble() - 0.5));
            double effort = 0.5 + random.NextDouble();
            Zone zone = Hcr.Ramp.ZoneOf(stock * (0.8 + 0.4 * random.NextDouble()), 0.5, 0.8);
            month = new MonthRecord
            {
                Ssb = stock,
                Biomass = stock,
                ExploitableBiomass = stock,
                RuleZone = zone,
                ZoneInForce = zone,
            };
            month.Effort = effort;
            month.F = 0.2 * effort;
            month.Catch = 0.2 * effort * stock;
            month.Index = 0.2 * stock;
        }

        return months;
    }
}
