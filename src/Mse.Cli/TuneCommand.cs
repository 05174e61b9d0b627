using System.CommandLine;
using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Cli;

internal sealed class TuneCommand
{
    private readonly Argument<string> file = new("SCENARIO")
    {
        Description = "A scenario with 'objectives', and a procedure with 'tune'.",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the winner, the search and the fresh check.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<string> procedure = new("--procedure")
    {
        Description = "Which procedure, if several have 'tune'.",
        HelpName = "NAME",
    };
    private readonly Option<int?> rounds = RunOptions.Count("--rounds", "The most rounds of search (default 25).", 1, 1000);
    private readonly Option<int?> margin = RunOptions.Count(
        "--margin",
        "Meet each limit by this many Monte Carlo errors (default 0).",
        0,
        5
    );
    private readonly Option<int?> replicates = RunOptions.Replicates(least: 2);
    private readonly Option<int?> seed = RunOptions.Count(
        "--seed",
        "The search's seed, in place of the scenario's. The check uses the next.",
        0,
        int.MaxValue
    );
    private readonly Option<int?> workers = RunOptions.Workers();
    private readonly LanguageOption language = new();
    private readonly Option<bool> overwrite = RunOptions.Overwrite();
    private readonly Option<bool> allowExec = RunOptions.AllowExec();

    [Registered("tune")]
    public static Command Create()
    {
        var tune = new TuneCommand();
        var command = new Command("tune", "Search a procedure's settings for the best rule that meets the objectives.")
        {
            tune.file,
            tune.output,
            tune.procedure,
            tune.rounds,
            tune.margin,
            tune.replicates,
            tune.seed,
            tune.workers,
            tune.language,
            tune.overwrite,
            tune.allowExec,
        };
        command.SetAction(tune.RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        TextWriter console = parsed.InvocationConfiguration.Output;
        TextWriter error = parsed.InvocationConfiguration.Error;
        Language? chosen = language.Read(parsed);
        _ = LocalActors.StartAsync();
        var settings = new RunSettings
        {
            Workers = parsed.GetValue(workers) ?? Environment.ProcessorCount,
            Notify = error.WriteLine,
        };
        var options = new StudyOptions
        {
            Replicates = parsed.GetValue(replicates),
            Seed = parsed.GetValue(seed),
            AllowExec = parsed.GetValue(allowExec),
            Workers = settings.Workers,
        };
        using Scenario scenario = await ProgressBar.ShowAsync(error, progress =>
            Task.FromResult(
                Scenario.Load(parsed.GetRequiredValue(file), options with { Progress = progress }, new InputFiles(), cancellation)
            )
        );
        var tuner = new Tuner(scenario, parsed.GetValue(procedure), parsed.GetValue(margin) ?? 0);
        using var folder = new ResultsFolder(parsed.GetRequiredValue(output));
        folder.Clear(ResultKind.Run, new Replacing(parsed.GetValue(overwrite), scenario.Files.Paths));
        TuningResult result = await ProgressBar.ShowAsync(error, progress =>
            tuner.TuneAsync(parsed.GetValue(rounds) ?? 25, folder, settings with { Progress = progress }, cancellation)
        );
        using IDisposable inUse = (chosen ?? Language.Named(scenario.Language)).Use();
        var page = new TuningPage(result, Report.Write(folder, new ReportOptions { Language = chosen }).Display!);
        foreach (string line in page.Write(folder, new Replacing(Overwrite: false, scenario.Files.Paths)).Lines)
            console.WriteLine(line);
        if (page.Feasible)
            console.Write($"{Environment.NewLine}{page.Yaml}{Environment.NewLine}");
        console.WriteLine($"Report: {Path.Combine(parsed.GetRequiredValue(output), "tuning.html")}");
        return scenario.FitsConverged ? ExitCode.Done : ExitCode.NotConverged;
    }
}
