using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>
/// Every key of the scenario schema changes a result or draws a message.
/// To cover a new key, state it in a sample in `Keys`, where it matters.
/// If no nearby value shows that, add one to <see cref="KeyCases"/>.
/// </summary>
public sealed partial class KeyTests(KeyFiles files, ITestOutputHelper output) : IClassFixture<KeyFiles>
{
    private const string NeedsPython = "program";

    // The keys that only label, with their paths in `labels.yaml`.
    private static readonly Dictionary<string, string> Words = new()
    {
        ["scenario.name"] = "name",
        ["scenario.description"] = "description",
        ["operating_model.label"] = "operating_models/base/label",
        ["procedure.label"] = "procedures/by_catch_rate/label",
        ["operating_model.description"] = "operating_models/base/description",
        ["operating_model.units.biomass"] = "operating_models/base/units/biomass",
        ["operating_model.units.catch"] = "operating_models/base/units/catch",
        ["operating_model.units.effort"] = "operating_models/base/units/effort",
        ["operating_model.units.catch_rate"] = "operating_models/base/units/catch_rate",
    };

    private static readonly string[] Drawn = ["ssb_ratio", "f_ratio", "catch"];

    private static readonly string[] Labels =
    [
        .. Words.Keys,
        "operating_model.units",
        "scenario.report",
        "scenario.report.language",
        "scenario.report.per",
        .. Drawn.Select(quantity => $"operating_model.past.{quantity}"),
    ];

    private static readonly Dictionary<string, string> SampleOfKey = KeyCases
        .All.Keys.SelectMany(sample => KeysIn(sample).Select(key => (key, sample)))
        .DistinctBy(pair => pair.key)
        .ToDictionary();

    private readonly Dictionary<string, KeyRun> runs = [];

    public static TheoryData<string> Samples => [.. KeyCases.All.Keys.Where(sample => sample != NeedsPython)];

    [Fact]
    public void Every_key_of_the_schema_has_a_case()
    {
        AssertNone("No sample in Invariants/Keys states", WithoutCase(KeySchema.Scenario));
        AssertNone("The schema no longer has", Labels.Except(KeySchema.Scenario.Keys()));
    }

    [Fact]
    public void A_key_that_the_schema_gained_would_be_named()
    {
        JsonObject grown = EditorSchema.Scenario.Document.DeepClone().AsObject();
        grown["definitions"]!["series"]!["properties"]!["seed"] = new JsonObject();
        grown["definitions"]!["estimator"]!["allOf"]![1]!["then"]!["properties"]!["delay"] = new JsonObject();
        Assert.Equal(
            ["estimator(shortcut).delay", "series.seed"],
            WithoutCase(new KeySchema(grown)).Except(WithoutCase(KeySchema.Scenario))
        );
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Changing_a_key_changes_a_result_or_draws_a_message(string sample) => AssertKeysCount(sample);

    [ProgramFact("python3")]
    public void Changing_a_key_of_a_program_changes_a_result_or_draws_a_message() => AssertKeysCount(NeedsPython);

    [Theory]
    [InlineData("name", "Another name")]
    [InlineData("operating_models/fished/parameters/k", "-1")]
    [InlineData("operating_models/fished/observation/series/unread", "{measures: ssb, sd: {dist: uniform, min: 0.1, max: 0.2}}")]
    public void An_echo_or_a_refusal_is_no_change_in_a_result(string path, string value) =>
        Assert.False(Shows(new KeyChange(path, value), KeyFiles.Sample("production")));

    [Fact]
    public async Task Labels_are_shown_in_the_report()
    {
        JsonNode sample = KeyFiles.Sample("labels");
        string report = await ReportAsync(sample);
        Dictionary<string, KeyUse> uses = KeySchema.Scenario.Uses(sample).ToDictionary(use => use.Path);
        List<string> unseen =
        [
            .. Words.Keys.Where(key => !report.Contains(uses[Words[key]].Value!.ToString(), StringComparison.Ordinal)),
        ];
        foreach (string quantity in Drawn)
        {
            string other = await ReportAsync(new KeyChange($"operating_models/base/past/{quantity}", "late").ApplyTo(sample));
            if (Charts(other) == Charts(report))
                unseen.Add($"past.{quantity}");
        }

        AssertNone("The report does not show", unseen);
        Assert.Equal(
            Charts(report),
            Charts(await ReportAsync(new KeyChange("operating_models/base/draws", "{file: draws.csv}").ApplyTo(sample)))
        );
    }

    private static IEnumerable<string> WithoutCase(KeySchema schema) => schema.Keys().Except(SampleOfKey.Keys).Except(Labels);

    private static IEnumerable<string> KeysIn(string sample)
    {
        JsonNode scenario = KeyFiles.Sample(sample);
        return KeySchema
            .Scenario.Uses(scenario)
            .SelectMany(use => use.Keys)
            .Concat(KeyCases.All[sample].SelectMany(change => KeysAt(change, scenario)));
    }

    // A change to a value is also a change to each block that holds it.
    private static string[] KeysAt(KeyChange change, JsonNode scenario) =>
        KeySchema
            .Scenario.Uses(change.Value is null ? scenario : change.ApplyTo(scenario))
            .First(use => use.Path == change.Path)
            .Keys;

    // Only the model or the procedure that a change is in needs to run, unless objectives weigh them together.
    private static JsonNode Focused(JsonNode scenario, string path)
    {
        if (
            scenario["objectives"] is not null
            || path.Split('/') is not [("operating_models" or "procedures") and var part, string name, ..]
        )
            return scenario;
        JsonNode focused = scenario.DeepClone();
        focused[part] = new JsonObject { [name] = scenario[part]![name]!.DeepClone() };
        return focused;
    }

    private static string Charts(string report) => string.Concat(Chart().Matches(report).Select(chart => chart.Value));

    private static void AssertNone(string what, IEnumerable<string> keys) =>
        Assert.True(!keys.Any(), $"{what}:\n{string.Join('\n', keys)}");

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Chart();

    private void AssertKeysCount(string sample)
    {
        JsonNode scenario = KeyFiles.Sample(sample);
        HashSet<string> open = [.. SampleOfKey.Keys.Where(key => SampleOfKey[key] == sample)];
        List<string> failed = [];
        void Close(KeyChange change, string[] keys)
        {
            string effect = change.Draws is null ? "result" : "message";
            foreach (string key in keys.Where(open.Remove))
                output.WriteLine($"{effect}: {key}, by {change.Path}: {change.Value}");
        }

        foreach (KeyChange change in KeyCases.All[sample])
        {
            if (Shows(change, scenario))
                Close(change, KeysAt(change, scenario));
            else
                failed.Add($"{change.Path}: {change.Value} {Run(change.ApplyTo(Focused(scenario, change.Path))).Error}");
        }

        foreach (KeyUse use in KeySchema.Scenario.Uses(scenario).Where(use => open.Overlaps(use.Keys)))
        {
            if (KeyChange.Near(use).FirstOrDefault(change => Shows(change, scenario)) is { } found)
                Close(found, use.Keys);
        }

        AssertNone($"In {sample}.yaml, nothing came of changing", [.. failed, .. open]);
    }

    private bool Shows(KeyChange change, JsonNode sample)
    {
        JsonNode scenario = Focused(sample, change.Path);
        KeyRun before = Run(scenario);
        Assert.True(before.Error is null, before.Error);
        KeyRun after = Run(change.ApplyTo(scenario));
        return change.Draws is { } message ? after.Says(message) && !before.Says(message) : after.DiffersFrom(before);
    }

    private KeyRun Run(JsonNode scenario)
    {
        string text = scenario.ToJsonString();
        return runs.TryGetValue(text, out KeyRun? known) ? known : runs[text] = KeyRun.Of(scenario, files);
    }

    private async Task<string> ReportAsync(JsonNode scenario)
    {
        using var results = new Scratch();
        await File.WriteAllTextAsync(files["labelled.yaml"], scenario.ToJsonString());
        await CommandResult.SucceedAsync("run", files["labelled.yaml"], "--out", results["run"], "--workers", "1");
        return await File.ReadAllTextAsync(results["run/report.html"]);
    }
}
