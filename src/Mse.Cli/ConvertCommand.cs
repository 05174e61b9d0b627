using System.CommandLine;
using Mse.Assessment;

namespace Mse.Cli;

internal static class ConvertCommand
{
    [Registered("convert")]
    public static Command Create()
    {
        var source = new Argument<string>("SOURCE")
        {
            Description = "A folder of SAM's or NSLSAP's input files, or an assessment file that names one.",
        };
        var output = new Option<string>("--out")
        {
            Description = "The folder to write to.",
            HelpName = "DIR",
            Required = true,
        };
        var overwrite = new Option<bool>("--overwrite") { Description = "Replace files of the same names in that folder." };
        var command = new Command("convert", "Write SAM's or NSLSAP's input files as an assessment file with tidy tables.")
        {
            source,
            output,
            overwrite,
        };
        command.SetAction(parsed =>
        {
            string from = parsed.GetRequiredValue(source);
            string folder = parsed.GetRequiredValue(output);
            string assessment = Path.Combine(folder, Conversion.AssessmentName);
            var inputs = new InputFiles();
            var conversion = Conversion.Of(from, inputs);
            NewFiles.Write(folder, NewFiles.Encode(conversion.Files), new Replacing(parsed.GetValue(overwrite), inputs.Paths));
            TextWriter report = parsed.InvocationConfiguration.Output;
            foreach (string note in conversion.Notes)
                report.WriteLine($"note: {note}");
            report.WriteLine($"Wrote {assessment} and {Words.Count(conversion.Files.Count - 1, "table")}.");
            return ExitCode.Done;
        });
        return command;
    }
}
