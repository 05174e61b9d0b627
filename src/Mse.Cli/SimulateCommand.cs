using System.CommandLine;
using System.Text.Json.Nodes;
using Mse.Assessment;

namespace Mse.Cli;

internal static class SimulateCommand
{
    [Registered("simulate")]
    public static Command Create()
    {
        var assessment = new Argument<string>("ASSESSMENT")
        {
            Description = "The assessment's YAML file, with the true values under 'simulate.truth'.",
        };
        var destination = new Option<string>("--out")
        {
            Description = "The folder for the data, the truth, and an assessment file that fits them.",
            HelpName = "DIR",
            Required = true,
        };
        Option<int?> seed = RunOptions.Count("--seed", "The random seed, in place of the file's.", 0, int.MaxValue);
        var overwrite = new Option<bool>("--overwrite") { Description = "Replace files of the same names in the folder." };
        var command = new Command("simulate", "Make data from an assessment file and known parameters, for a self-test.")
        {
            assessment,
            destination,
            seed,
            overwrite,
        };
        command.SetAction(parsed =>
        {
            var inputs = new InputFiles();
            AssessmentFile file = AssessmentFile.ReadToSimulate(YamlFile.Load(parsed.GetRequiredValue(assessment), inputs));
            IReadOnlyDictionary<string, byte[]> files = DataSimulation.Make(file, parsed.GetValue(seed) ?? file.Settings.Seed);
            string target = parsed.GetRequiredValue(destination);

            // The sensitivity runs' tables are not read here, and are the user's data all the same.
            string[] named =
            [
                .. Texts(file.Root.Peek("sensitivities")?.ToJson())
                    .Select(text => InputFiles.Resolve(file.Root.Location.File, text)),
            ];
            NewFiles.Write(
                target,
                files.Select(made => (made.Key, made.Value)),
                new Replacing(parsed.GetValue(overwrite), [.. inputs.Paths, .. named])
            );
            parsed.InvocationConfiguration.Output.WriteLine(
                $"Wrote {string.Join(", ", files.Keys)} in {target}. Fit them with: "
                    + $"mse fit {Path.Combine(target, DataSimulation.AssessmentName)} --out DIR"
            );
            return ExitCode.Done;
        });
        return command;
    }

    private static IEnumerable<string> Texts(JsonNode? block) =>
        block switch
        {
            JsonObject map => map.SelectMany(entry => Texts(entry.Value)),
            JsonArray list => list.SelectMany(Texts),
            null => [],
            _ => [block.ToString()],
        };
}
