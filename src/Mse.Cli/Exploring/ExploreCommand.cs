using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Mse.Reporting;
using Mse.Simulation;

namespace Mse.Cli;

internal sealed class ExploreCommand
{
    private readonly Argument<string> file = new("SCENARIO") { Description = "The scenario's YAML file. It is not changed." };
    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only print the page's address." };
    private readonly Option<int?> replicates = RunOptions.Replicates();
    private readonly Option<int?> seed = RunOptions.Seed();
    private readonly Option<int?> workers = RunOptions.Workers();
    private readonly LanguageOption language = new();
    private readonly Option<bool> allowExec = RunOptions.AllowExec();

    [Registered("explore")]
    public static Command Create()
    {
        var explore = new ExploreCommand();
        var command = new Command("explore", "Open a page on which a meeting changes a rule, and sees the answer at once.")
        {
            explore.file,
            explore.noBrowser,
            explore.replicates,
            explore.seed,
            explore.workers,
            explore.language,
            explore.allowExec,
        };
        command.SetAction(explore.RunAsync);
        return command;
    }

    private static void OpenBrowser(string address, TextWriter error)
    {
        try
        {
            using Process? browser = Process.Start(new ProcessStartInfo(address) { UseShellExecute = true });
        }
        catch (Win32Exception)
        {
            error.WriteLine("No browser could be started. Open the address yourself.");
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        TextWriter console = parsed.InvocationConfiguration.Output;
        TextWriter error = parsed.InvocationConfiguration.Error;
        Language? chosen = language.Read(parsed);
        using Study study = await LoadAsync(parsed, error, cancellation);
        Language first = chosen ?? Language.Named(study.Scenario.Language);
        using IDisposable inUse = first.Use();
        using var explorer = new Explorer(study, first.Code, MeetingWords.TrialLabel);
        var site = new ExplorerSite(explorer, first, error);
        await using var server = new ExplorerServer(site);
        Task answering = explorer.RunAsync(cancellation);
        await server.StartAsync(cancellation);
        console.WriteLine(server.Address);
        error.WriteLine("The page is at that address until you press Ctrl+C.");
        if (!parsed.GetValue(noBrowser))
            OpenBrowser(server.TicketAddress, error);
        try
        {
            await answering;
        }
        finally
        {
            // The choices live only in this process.
            if (site.Unkept() is { } scenario)
                console.Write(
                    $"# The last choices were not downloaded. Save this as a scenario to keep them.{Environment.NewLine}{scenario}"
                );
        }

        return study.FitsConverged ? ExitCode.Done : ExitCode.NotConverged;
    }

    private Task<Study> LoadAsync(ParseResult parsed, TextWriter error, CancellationToken cancellation)
    {
        var options = new StudyOptions
        {
            Replicates = parsed.GetValue(replicates),
            Seed = parsed.GetValue(seed),
            AllowExec = parsed.GetValue(allowExec),
            Workers = parsed.GetValue(workers) ?? Environment.ProcessorCount,
        };

        // The paths inside it then become full ones, so that a download runs from any folder.
        string path = InputFiles.Resolve(
            Environment.CurrentDirectory.Replace('\\', '/').TrimEnd('/') + "/",
            parsed.GetRequiredValue(file)
        );
        return ProgressBar.ShowAsync(error, progress =>
            Task.FromResult(Study.Load(path, options with { Progress = progress }, new InputFiles(), cancellation))
        );
    }
}
