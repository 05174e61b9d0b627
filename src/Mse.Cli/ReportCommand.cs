using System.CommandLine;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Cli;

internal static class ReportCommand
{
    [Registered("report")]
    public static Command Create()
    {
        var folders = new Argument<string[]>("DIR")
        {
            Description = "Folders of results. Several are compared.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var destination = new Option<string>("--out")
        {
            Description = "Where to write. The default is the first folder.",
            HelpName = "DIR",
        };
        var templates = new Option<string[]>("--template")
        {
            Description = "A Scriban template for the HTML report, or for the Markdown one if it is named like brief.md.sbn.",
            HelpName = "FILE",
        };
        var procedures = new Option<string[]>("--procedure")
        {
            Description = "A procedure to show in detail. Repeat it for more.",
            HelpName = "NAME",
        };
        var models = new Option<string[]>("--operating-model")
        {
            Description = "An operating model to show in detail. Repeat it for more.",
            HelpName = "NAME",
        };
        Option<string> print = new Option<string>("--print-template")
        {
            Description = "Print a built-in template, to start your own from.",
        }.AcceptOnlyFromAmong("html", "md");
        var overwrite = new Option<bool>("--overwrite")
        {
            Description = "Replace files of the same names that Mse did not write.",
        };
        var language = new LanguageOption();
        Option<string> per = new Option<string>("--per")
        {
            Description = "What to give catch and F by, in place of the report's own choice.",
        }.AcceptOnlyFromAmong("month", "year");
        var command = new Command("report", "Write the tables and report again from stored results, or compare several folders.")
        {
            folders,
            destination,
            templates,
            procedures,
            models,
            language,
            per,
            overwrite,
            print,
        };
        command.SetAction(parsed =>
        {
            TextWriter output = parsed.InvocationConfiguration.Output;
            if (parsed.GetValue(print) is { } format)
            {
                output.Write(PageTemplate.BuiltInText(format == "md" ? PageFormat.Markdown : PageFormat.Html));
                return ExitCode.Done;
            }

            if (parsed.GetValue(folders) is not [string first, ..] sources)
                throw new InputException("name a folder of results, as in 'mse report results'.");
            var options = new ReportOptions
            {
                Templates = [.. (parsed.GetValue(templates) ?? []).Select(PageTemplate.Read)],
                Procedures = parsed.GetValue(procedures) ?? [],
                OperatingModels = parsed.GetValue(models) ?? [],
                Language = language.Read(parsed),
                Per = parsed.GetValue(per) is { } step ? Enum.Parse<ReportStep>(step, ignoreCase: true) : null,
                Overwrite = parsed.GetValue(overwrite),
            };
            string target = parsed.GetValue(destination) ?? first;
            foreach (string line in Report.Write(sources, target, options).Lines)
                output.WriteLine(line);
            output.WriteLine($"Wrote {Path.Combine(target, sources.Length > 1 ? "comparison.html" : "report.html")}");
            return ExitCode.Done;
        });
        return command;
    }
}
