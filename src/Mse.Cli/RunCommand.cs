using System.CommandLine;
using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Cli;

internal sealed class RunCommand
{
    private readonly Argument<string> scenario = new("SCENARIO") { Description = "The scenario's YAML file." };
    private readonly Option<string> output = new("--out")
    {
        Description = "The results folder. The same run there is resumed or extended.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<int?> replicates = RunOptions.Replicates();
    private readonly Option<int?> seed = RunOptions.Seed();
    private readonly Option<string> outcomes = new Option<string>("--outcomes")
    {
        Description = "Store every month (the default), or scores alone.",
    }.AcceptOnlyFromAmong("monthly", "none");
    private readonly Option<bool> overwrite = RunOptions.Overwrite();
    private readonly Option<string[]> templates = new("--template")
    {
        Description = "A Scriban template for the report, as for 'mse report'.",
        HelpName = "FILE",
    };
    private readonly LanguageOption language = new();
    private readonly Option<bool> allowExec = RunOptions.AllowExec();
    private readonly Option<string> listen = new("--listen")
    {
        Description = "Let 'mse worker' processes join at this address.",
        HelpName = "HOST:PORT",
    };
    private readonly Option<string> certificates = RunOptions.Certificates();
    private readonly Option<int?> workers = RunOptions.Count(
        "--workers",
        "How many batches to compute here at once. The default is one for each core; with --listen it may be 0.",
        0,
        RunOptions.MaxWorkers
    );

    [Registered("run")]
    public static Command Create()
    {
        var run = new RunCommand();
        var command = new Command("run", "Simulate a scenario, store the results and write a report.")
        {
            run.scenario,
            run.output,
            run.workers,
            run.replicates,
            run.seed,
            run.outcomes,
            run.overwrite,
            run.templates,
            run.language,
            run.allowExec,
            run.listen,
            run.certificates,
        };
        command.SetAction(run.RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        TextWriter console = parsed.InvocationConfiguration.Output;
        TextWriter error = parsed.InvocationConfiguration.Error;
        (ClusterEndpoint? address, ClusterCertificates? trust) = ReadCluster(parsed);
        if (address is null)
            _ = LocalActors.StartAsync();

        // All input is checked before the folder is touched.
        var report = new ReportOptions
        {
            Templates = [.. (parsed.GetValue(templates) ?? []).Select(PageTemplate.Read)],
            Language = language.Read(parsed),
        };
        string path = parsed.GetRequiredValue(scenario);
        var files = new InputFiles();
        using Study study = await ProgressBar.ShowAsync(error, progress =>
            Task.FromResult(Study.Load(path, ReadStudyOptions(parsed, progress), files, cancellation))
        );
        StudyDescription description = study.Manifest.Study!;
        var settings = new RunSettings
        {
            Workers = parsed.GetValue(workers) ?? Environment.ProcessorCount,
            Overwrite = parsed.GetValue(overwrite),
            Origin = study.Scenario.Origin with
            {
                InputPaths = [.. files.Contents.Keys, .. report.Templates.Select(template => template.Path)],
            },
            Notify = error.WriteLine,
            Host = address is null
                ? new LocalHost()
                : new ClusterHost(
                    address,
                    trust!,
                    new StudyBundle(
                        path,
                        description.Replicates,
                        study.Manifest.Seed,
                        description.MonthlyOutcomes,
                        files.Contents
                    )
                ),
        };

        using var folder = new ResultsFolder(parsed.GetRequiredValue(output));
        await SimulateAsync(study, folder, settings, error, cancellation);
        foreach (string line in Report.Write(folder, report).Lines)
            console.WriteLine(line);
        console.WriteLine($"Report: {Path.Combine(parsed.GetRequiredValue(output), "report.html")}");
        return study.FitsConverged ? ExitCode.Done : ExitCode.NotConverged;
    }

    private static async Task SimulateAsync(
        Study study,
        ResultsFolder folder,
        RunSettings settings,
        TextWriter error,
        CancellationToken cancellation
    )
    {
        Task<Manifest> RunWith(IProgress<Stage> progress) =>
            StudyRunner.RunAsync(study, folder, settings with { Progress = progress }, cancellation);
        try
        {
            await (settings.Host is LocalHost ? ProgressBar.ShowAsync(error, RunWith) : RunWith(new Tenths(error)));
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("The finished batches are stored. Repeat the command to carry on.");
            throw;
        }
    }

    private (ClusterEndpoint? Address, ClusterCertificates? Trust) ReadCluster(ParseResult parsed)
    {
        string? folder = parsed.GetValue(certificates);
        if (parsed.GetValue(listen) is { } address)
            return (
                ClusterEndpoint.Parse(address, listen.Name, folder is not null, anyPort: true),
                RunOptions.LoadCertificates(folder)
            );
        if (parsed.GetValue(workers) == 0)
            throw new InputException(
                "--workers 0 leaves nobody to do the work. Give 1 or more, or add --listen so that others can join."
            );
        return folder is null
            ? (null, null)
            : throw new InputException("--certificates is for a cluster. Add --listen HOST:PORT, or leave it out.");
    }

    private StudyOptions ReadStudyOptions(ParseResult parsed, IProgress<Stage> progress) =>
        new()
        {
            Replicates = parsed.GetValue(replicates),
            Seed = parsed.GetValue(seed),
            MonthlyOutcomes = parsed.GetValue(outcomes) != "none",
            AllowExec = parsed.GetValue(allowExec),
            Workers = parsed.GetValue(workers) is int count and > 0 ? count : Environment.ProcessorCount,
            Progress = progress,
        };

    /// <summary>A cluster's progress is a line for each tenth, since a bar would draw over the news of its workers.</summary>
    private sealed class Tenths(TextWriter error) : IProgress<Stage>
    {
        private int shown;

        public void Report(Stage value)
        {
            if ((int)(10 * value.Done) > shown)
                error.WriteLine(Invariant($"{value.Name}: {10 * (shown = (int)(10 * value.Done))}%"));
        }
    }
}
