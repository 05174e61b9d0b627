using System.Text.Json.Nodes;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>A meeting's choices as a scenario file, on which `mse run` gives the figures of its page.</summary>
internal static class ExploredScenario
{
    public static string Yaml(Scenario scenario, Question question, string name, string description)
    {
        Choices choices = question.Choices;
        JsonObject file = scenario.Root.ToPortableJson().AsObject();
        string[] written = ["format", "name", "description", "seed", "replicates"];
        JsonNode[] values = [YamlFile.Format, name, description, scenario.Seed, scenario.Replicates];
        foreach ((int place, string key) in written.Index())
        {
            file.Remove(key);
            file.Insert(place, key, values[place]);
        }

        if (description == "")
            file.Remove("description");
        file["procedures"] = Procedures(question.Rules);
        string[] leftOut =
        [
            .. scenario
                .AllOperatingModels.Select(model => model.Name)
                .Except(scenario.OperatingModels.Select(model => model.Name)),
            .. choices.ModelsOff,
        ];
        if (leftOut.Length > 0)
            file["leave_out"] = new JsonArray([.. leftOut.Select(model => JsonValue.Create(model))]);
        foreach (JsonObject added in choices.Stress is { } stress ? Stresses.Events(stress, scenario) : [])
            (file["events"] ??= new JsonArray()).AsArray().Add(added);
        if (Reporting.Language.Codes.Contains(choices.Language) && choices.Language != (scenario.Language ?? "en"))
            (file["report"] ??= new JsonObject())["language"] = choices.Language;
        string source = scenario.File.ReplaceLineEndings(" ");
        string folder = question.Rules.Any(rule => rule.Procedure.Policy.Rule.Program is not null)
            ? "# A program runs in the folder of its scenario. If it reads other files, keep this one beside the original.\n"
            : "";
        return $"# Written by mse explore, from {source}\n{folder}{YamlText.Write(file)}";
    }

    public static JsonObject Procedures(IEnumerable<ChosenRule> rules) =>
        new(rules.Select(rule => KeyValuePair.Create(rule.Name, (JsonNode?)rule.Block.ToPortableJson())));
}
