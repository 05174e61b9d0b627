using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Mse.Assessment;
using Mse.Results;
using Mse.Simulation;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>
/// Spoils one value of a shipped file at a time. Each change is tried at most once, so a large MSE_FUZZ_ROUNDS tries them all.
/// </summary>
public sealed class InputFuzzTests(ITestOutputHelper output)
{
    private const long MostBytes = 2L << 30;
    private const string Deleted = "nothing";

    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("MSE_FUZZ_ROUNDS") ?? "200",
        CultureInfo.InvariantCulture
    );
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private static readonly string[] Replacements =
    [
        Deleted,
        "0",
        "-1",
        "1e308",
        "1e-308",
        "2147483647",
        "\"NaN\"",
        "\"word\"",
        "null",
        "[]",
        "{}",
        """{"a": {"b": 1}}""",
    ];

    [Fact]
    public Task A_spoilt_scenario_runs_or_is_refused() => FuzzAsync(ShippedFiles.QuickScenarios, RunScenario);

    [Fact]
    public Task A_spoilt_assessment_reads_or_is_refused() =>
        FuzzAsync(ShippedFiles.Assessments, (path, files) => AssessmentFile.Check(YamlFile.Load(path, files)));

    // Loading starts no program. A procedure with one, or with a slow fit, is read and not run.
    private static void RunScenario(string path, InputFiles files)
    {
        using Study study = Study.Load(path, new StudyOptions { AllowExec = true }, files, CancellationToken.None);
        if (study.Procedures[^1].Description is { Rule: "program" } or { Estimator: "length_structured" or "size_structured" })
            return;
        var batch = new Batch(study.Scenario.OperatingModels.Count - 1, 0, 1, study.Procedures.Count - 1, 1);
        Frame outcomes = study.Run(batch, CancellationToken.None).Parts["outcomes"];
        foreach (string name in (string[])["ssb", "catch", "f"])
            Assert.True(outcomes.Doubles(name).All(double.IsFinite), $"'{name}' is not a number");
    }

    private static IEnumerable<string[]> Places(JsonNode? value, string[] steps) =>
        (
            value switch
            {
                JsonObject map => map.SelectMany(entry => Places(entry.Value, [.. steps, entry.Key])),
                JsonArray { Count: > 0 } list => Places(list[0], [.. steps, "0"]),
                _ => [],
            }
        ).Prepend(steps);

    // The same key of the same kind of model is one place, whatever its file and its block's name.
    private static string Kind(JsonNode root, string[] steps)
    {
        bool named = steps is ["operating_models" or "procedures", _, ..];
        JsonNode? block = named ? root[steps[0]]![steps[1]] : null;
        JsonNode? type = root["type"] ?? block?["type"] ?? block?["rule"]?["type"] ?? root["operating_models"]![0]!["type"];
        return $"{type} {block?["estimator"]?["type"]} {root["simulate"] is null} "
            + $"{string.Join('.', steps.Where((_, place) => !named || place != 1))}";
    }

    // For speed: the one model, procedure or sensitivity run that the change is in, and three years where there are no events.
    private static JsonNode Shorten(JsonNode root, string[] steps)
    {
        JsonNode copy = root.DeepClone();
        foreach (string key in (string[])["operating_models", "procedures", "sensitivities"])
        {
            if (copy[key] is not JsonObject blocks)
                continue;
            List<string?> kept = [steps.Length > 1 && steps[0] == key ? steps[1] : blocks.GetAt(0).Key];
            while (blocks[kept[^1]!]!["extends"] is { } parent)
                kept.Add(parent.ToString());
            if (key == "operating_models")
                kept.AddRange(blocks.GetAt(0).Key, copy["base_model"]?.ToString());
            foreach (string name in blocks.Select(entry => entry.Key).Except(kept).OfType<string>().ToList())
                blocks.Remove(name);
        }

        if (
            copy["periods"] is null
            && copy["operating_models"]?.ToJsonString().Contains("\"events\"", StringComparison.Ordinal) == false
        )
            copy["years"] = 3;
        return copy;
    }

    private static string Spoil(JsonNode root, string[] steps, string replacement)
    {
        JsonNode parent = steps[..^1].Aggregate(root, (node, step) => (node is JsonArray ? node[0] : node[step])!);
        if (parent is JsonArray list)
        {
            list.RemoveAt(0);
            if (replacement != Deleted)
                list.Insert(0, JsonNode.Parse(replacement));
        }
        else if (replacement == Deleted)
            parent.AsObject().Remove(steps[^1]);
        else
            parent[steps[^1]] = JsonNode.Parse(replacement);
        return root.ToJsonString(Indented);
    }

    /// <summary>True for a result, and false for a proper refusal.</summary>
    private static bool Attempt(string path, string text, Action<string, InputFiles> use)
    {
        var files = new InputFiles();
        files.Add(path, Encoding.UTF8.GetBytes(text));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Exception? error = Record.Exception(() => use(path, files));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
        bool IsLocated(string message) =>
            files.Contents.Keys.Any(file => message.StartsWith($"{file}:", StringComparison.Ordinal));
        return error is null or RunException || (error is InputException refusal && refusal.Errors.Any(IsLocated))
            ? error is null
            : throw new InvalidOperationException(string.Join(' ', error.ToString().Split('\n').Take(4)));
    }

    private async Task FuzzAsync(IEnumerable<Node> roots, Action<string, InputFiles> use)
    {
        var changes = roots
            .Select(root => (root.Location.File, Json: root.ToJson()!))
            .SelectMany(file => Places(file.Json, []).Skip(1).Select(steps => (file.File, file.Json, Steps: steps)))
            .DistinctBy(place => Kind(place.Json, place.Steps))
            .SelectMany(place =>
                Replacements.Select(replacement => (place.File, place.Json, place.Steps, Replacement: replacement))
            )
            .ToArray();
        new RandomStream(1, "fuzz").Sequence().Shuffle(changes);
        List<bool> results = [];
        List<string> faults = [];
        HashSet<string> sound = [];
        foreach ((string file, JsonNode json, string[] steps, string replacement) in changes.Take(Rounds))
        {
            JsonNode shortened = Shorten(json, steps);
            if (sound.Add(file))
                Assert.True(Attempt(file, shortened.ToJsonString(Indented), use), $"{file} is refused before it is spoilt");
            string text = Spoil(shortened, steps, replacement);
            Exception? fault = await Record.ExceptionAsync(async () =>
                results.Add(await Task.Run(() => Attempt(file, text, use)).WaitAsync(TimeSpan.FromMinutes(2)))
            );
            if (fault is not null)
                faults.Add($"{Path.GetFileName(file)} with {replacement} for {string.Join('.', steps)}: {fault.Message}");
            if (fault is TimeoutException)
                break;
        }

        output.WriteLine(
            Invariant($"Of {changes.Length} changes, {results.Count(result => result)} ")
                + Invariant($"gave a result and {results.Count(result => !result)} were refused.")
        );
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(results.Average(result => result ? 1.0 : 0), 0.05, 0.95);
    }
}
