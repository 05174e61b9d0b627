using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>
/// Two models, three procedures and instant batches whose rows say where they belong, for tests of running and storing.
/// </summary>
internal sealed record ToyStudy(int Replicates = 10)
{
    private static readonly Units Tonnes = new("t", "t", "days", "t per day");

    public BatchSize Size { get; init; } = new(4, 2);

    /// <summary>Runs at the start of each batch, to delay or fail it.</summary>
    public Action<Batch, CancellationToken>? Before { get; init; }

    public Func<Manifest, Manifest> Change { get; init; } = manifest => manifest;

    public ConcurrentQueue<Batch> Started { get; } = [];

    public Manifest Manifest =>
        Change(
            new Manifest
            {
                Kind = ResultKind.Run,
                Name = "toy",
                Seed = 1,
                Complete = false,
                Scenario = JsonNode.Parse(
                    Invariant($"{{\"replicates\": {Replicates}, \"procedures\": {{\"a\": {{\"lag\": 1}}, \"b\": 2}}}}")
                ),
                Inputs = new Dictionary<string, string> { ["draws.csv"] = "1", ["toy.yaml"] = "2" },
                Study = new StudyDescription
                {
                    Start = "2020-01",
                    Years = 1,
                    Replicates = Replicates,
                    MonthlyOutcomes = true,
                    OperatingModels = [new("first", "toy", Tonnes), new("second", "toy", Tonnes)],
                    Procedures = [new("a", "toy"), new("b", "toy"), new("c", "toy")],
                },
            }
        );

    public IReadOnlyList<Batch> Batches => Size.Cut(Manifest.Study!);

    public BatchRunner Runner => new(Manifest, Size, Run);

    public async Task RunAsync(string path, RunSettings? settings = null, CancellationToken cancellation = default)
    {
        using var folder = new ResultsFolder(path);
        await Runner
            .RunAsync(folder, settings ?? new RunSettings { Workers = 2 }, cancellation)
            .WaitAsync(Patience.Limit, CancellationToken.None);
    }

    private BatchResult Run(Batch batch, CancellationToken cancellation)
    {
        Started.Enqueue(batch);
        Before?.Invoke(batch, cancellation);
        int[] keys =
        [
            .. from procedure in Enumerable.Range(batch.FirstProcedure, batch.Procedures)
            from replicate in Enumerable.Range(batch.FirstReplicate, batch.Replicates)
            select 1_000_000 * batch.OperatingModel + 10 * replicate + procedure,
        ];
        Frame frame = new Frame(keys.Length).Add("key", keys).Add("root", Array.ConvertAll(keys, key => Math.Sqrt(key)));
        return new BatchResult(batch, new Dictionary<string, Frame> { ["scores"] = frame, ["outcomes"] = frame });
    }
}

/// <summary>Waiting on conditions, with a limit that only a fault reaches, however busy the machine.</summary>
internal static class Patience
{
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(4);

    public static async Task UntilAsync(Func<bool> condition, Func<string> what)
    {
        for (long end = Environment.TickCount64 + (long)Limit.TotalMilliseconds; !condition(); await Task.Delay(50))
        {
            if (Environment.TickCount64 > end)
                throw new TimeoutException(what());
        }
    }
}

internal static class FolderContents
{
    /// <summary>Every file's name and hash, so that folders can be compared byte for byte.</summary>
    public static string[] Of(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file =>
                    $"{Path.GetRelativePath(folder, file).Replace('\\', '/')} {InputFiles.Hash(File.ReadAllBytes(file))}"
                )
                .Order(StringComparer.Ordinal),
        ];
}
