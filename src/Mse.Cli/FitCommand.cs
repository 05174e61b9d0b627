using System.CommandLine;
using Mse.Assessment;
using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Cli;

internal static class FitCommand
{
    [Registered("fit")]
    public static Command Create()
    {
        var assessment = new Argument<string>("ASSESSMENT") { Description = "The assessment's YAML file." };
        var destination = new Option<string>("--out")
        {
            Description = "The results folder.",
            HelpName = "DIR",
            Required = true,
        };
        Option<int?> workers = RunOptions.Count(
            "--workers",
            "How many cores to use. The default is all. Results do not depend on it.",
            1,
            RunOptions.MaxWorkers
        );
        Option<int?> seed = RunOptions.Count("--seed", "The random seed, in place of the file's.", 0, int.MaxValue);
        Option<bool> overwrite = RunOptions.Overwrite();
        var template = new Option<string>("--template") { Description = "A Scriban template for the report.", HelpName = "FILE" };
        var command = new Command("fit", "Fit an assessment, check the fit, store its draws and write a report.")
        {
            assessment,
            destination,
            workers,
            seed,
            overwrite,
            template,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                TextWriter output = parsed.InvocationConfiguration.Output;
                TextWriter error = parsed.InvocationConfiguration.Error;
                Node root = YamlFile.Load(parsed.GetRequiredValue(assessment), new InputFiles());
                AssessmentFile file = AssessmentFile.Read(
                    parsed.GetValue(seed) is { } given ? root.With("seed", root.WithNumber(given)) : root
                );
                var options = new ReportOptions
                {
                    Templates = parsed.GetValue(template) is { } path ? [PageTemplate.Read(path)] : [],
                };
                var replacing = new Replacing(
                    parsed.GetValue(overwrite),
                    [.. root.Context.Files.Paths, .. options.Templates.Select(read => read.Path)]
                );
                using var folder = new ResultsFolder(parsed.GetRequiredValue(destination));
                FitReport report = await ProgressBar.ShowAsync(error, progress =>
                    Task.FromResult(
                        FitFiles.FitAndStore(
                            file,
                            folder,
                            replacing,
                            parsed.GetValue(workers) ?? Environment.ProcessorCount,
                            progress,
                            cancellation
                        )
                    )
                );
                foreach (string line in Report.Write(folder, options).Lines)
                    output.WriteLine(line);
                foreach (IReadOnlyList<string> row in report.Sections[0].Tables.SelectMany(table => table.Rows))
                    output.WriteLine($"  {row[0]}: {row[1]}");
                output.WriteLine($"Report: {Path.Combine(parsed.GetRequiredValue(destination), "report.html")}");
                foreach (string problem in report.Fit.Problems)
                    error.WriteLine($"not converged: {problem}");
                return report.Fit.Converged ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }
}
