using System.CommandLine;
using Mse.Assessment;
using Mse.Simulation;

namespace Mse.Cli;

internal sealed class CheckCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A scenario, an assessment, a file of posterior draws, or a Stock Synthesis folder.",
    };
    private readonly Option<string[]> reading = ReadingOption.Create();

    [Registered("check")]
    public static Command Create()
    {
        var check = new CheckCommand();
        var command = new Command("check", "List every error in a file, or say what it holds and how large its run will be.")
        {
            check.file,
            check.reading,
        };
        command.SetAction(check.RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(file);
        IReadOnlyList<string> lines = await ProgressBar.ShowAsync(parsed.InvocationConfiguration.Error, progress =>
            Task.FromResult(
                Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML" ? CheckYaml(path, progress, cancellation)
                : SynthesisCheck.IsFor(path) ? SynthesisCheck.Describe(path)
                : ReadingOption.Using([path], () => CheckDraws(path, parsed.GetValue(reading)))
            )
        );
        foreach (string line in lines.Append($"{path}: no errors."))
            parsed.InvocationConfiguration.Output.WriteLine(line);
        return ExitCode.Done;
    }

    private static IReadOnlyList<string> CheckDraws(string path, string[]? settings) =>
        ReadingOption.Source(path, [path], settings, new InputFiles()).ReadAll(source => DrawsCheck.Describe(Draws.Read(source)));

    // Loading starts no program, so a scenario with one can be checked without leave to run it.
    private static IReadOnlyList<string> CheckYaml(string path, IProgress<Stage> progress, CancellationToken cancellation)
    {
        Node root = YamlFile.Load(path, new InputFiles());
        if (Scenario.IsAssessment(root))
            return AssessmentFile.Check(root);
        using Study study = Study.Load(
            path,
            new StudyOptions { AllowExec = true, Progress = progress },
            root.Context.Files,
            cancellation
        );
        return [.. StudySummary.Of(study)];
    }
}
