using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Cli;

internal sealed class AdviseCommand
{
    private readonly Argument<string> file = new("SCENARIO") { Description = "The scenario in which the procedure was tested." };
    private readonly Option<string[]> data = new("--data")
    {
        Description = "A table of the real catch, effort and surveys that the procedure reads. It may be repeated.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<string> adopted = new("--procedure")
    {
        Description = "The adopted procedure, if the scenario has several.",
        HelpName = "NAME",
    };
    private readonly Option<string> results = new("--results")
    {
        Description = "The scenario's results, to check for exceptional circumstances.",
        HelpName = "DIR",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "Where to write the page and the JSON (default: here).",
        HelpName = "DIR",
    };
    private readonly Option<string> from = new("--from")
    {
        Description = "The month in which the procedure came into force.",
        HelpName = "2019-01",
    };
    private readonly Option<string> startingIndex = new("--starting-index")
    {
        Description = "The catch-rate index just before then (default: from the data).",
        HelpName = "X",
    };
    private readonly Option<string> initial = new("--initial")
    {
        Description = "The advice in force just before then (default: the year before's catch or effort).",
        HelpName = "X",
    };
    private readonly Option<string[]> reading = ReadingOption.Create();
    private readonly LanguageOption language = new();
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replace different advice for the same month." };
    private readonly Option<bool> allowExec = RunOptions.AllowExec();

    [Registered("advise")]
    public static Command Create()
    {
        var advise = new AdviseCommand();
        var command = new Command("advise", "Run a tested procedure on real data, and give the coming months' advice.")
        {
            advise.file,
            advise.data,
            advise.adopted,
            advise.results,
            advise.output,
            advise.from,
            advise.startingIndex,
            advise.initial,
            advise.reading,
            advise.language,
            advise.overwrite,
            advise.allowExec,
        };
        command.SetAction(advise.RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        TextWriter console = parsed.InvocationConfiguration.Output;
        var options = new AdviceOptions(
            ReadMonth(parsed.GetValue(from)),
            ReadNumber(parsed, startingIndex),
            ReadNumber(parsed, initial)
        );
        Language? chosen = language.Read(parsed);
        using Scenario scenario = await ProgressBar.ShowAsync(parsed.InvocationConfiguration.Error, progress =>
            Task.FromResult(
                Scenario.Load(
                    parsed.GetRequiredValue(file),
                    new StudyOptions { AllowExec = true, Progress = progress },
                    new InputFiles(),
                    cancellation
                )
            )
        );
        Procedure procedure = Adviser.Choose(scenario, parsed.GetValue(adopted));

        // Loading starts no program, so only the chosen procedure's needs leave.
        if (procedure.Policy.Rule.Program is { } program && !parsed.GetValue(allowExec))
            throw new InputException(
                $"'{procedure.Name}' starts the program '{program.Name}'. If you trust it, add --allow-exec."
            );
        string[] paths = parsed.GetRequiredValue(data);
        Table Read(string path) =>
            ReadingOption.Source(path, paths, parsed.GetValue(reading), scenario.Files).ReadAll(source => Table.Read(source));
        Adviser adviser = ReadingOption.Using(paths, () =>
            new Adviser(scenario, procedure, Array.ConvertAll(paths, Read), options)
        );
        using IDisposable inUse = (chosen ?? Language.Named(scenario.Language)).Use();
        AdviceRecord advice = adviser.Advise(cancellation);
        if (parsed.GetValue(results) is { } folder)
            advice = SimulatedData.Compare(advice, adviser, scenario, procedure, folder);
        ReportPage page = new AdvicePage(advice, adviser.Basis(), scenario.Per).Page();
        string destination = parsed.GetValue(output) ?? "";
        string name = $"advice-{advice.ComingMonths[0].Month}";
        string stem = Path.Combine(destination, name);
        (string, string)[] texts =
        [
            (name + ".json", JsonSerializer.Serialize(advice, Manifest.Json)),
            .. PageFiles.Of(page, name, new ReportOptions()),
        ];
        NewFiles.Write(
            destination,
            NewFiles.Encode(texts),
            new Replacing(parsed.GetValue(overwrite), scenario.Files.Paths),
            mayRepeat: true
        );
        foreach (string line in ReportDigest.Of(page).Lines)
            console.WriteLine(line);
        console.WriteLine($"Advice: {stem}.html and {stem}.json");
        return advice.Decisions[^1].Estimate is null && procedure.Refits ? ExitCode.NotConverged : ExitCode.Done;
    }

    private static Month? ReadMonth(string? text) =>
        text is null ? null
        : Month.TryParse(text, out Month month) ? month
        : throw new InputException($"--from: expected a month such as 2019-01, found '{text}'.");

    private static double? ReadNumber(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && Interval.NonNegative.Contains(number)
            ? number
        : throw new InputException(
            $"{option.Name}: expected {Interval.NonNegative}, written with a decimal point, found '{text}'."
        );
}
