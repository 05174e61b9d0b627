using System.CommandLine;
using System.Text;
using Mse.Simulation;

namespace Mse.Cli;

internal sealed class InitCommand
{
    private readonly Argument<string> name = new("NAME")
    {
        Description = "A shipped scenario or assessment. Leave it out to list them.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "Where to write it (default: here).",
        HelpName = "DIR",
    };
    private readonly Option<bool> overwrite = new("--overwrite") { Description = "Replace files of the same names." };

    [Registered("init")]
    public static Command Create()
    {
        var init = new InitCommand();
        var command = new Command("init", "Write a shipped example and its data, to run or to edit.")
        {
            init.name,
            init.output,
            init.overwrite,
        };
        command.SetAction(init.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        TextWriter console = parsed.InvocationConfiguration.Output;
        if (parsed.GetValue(name)?.Replace(".yaml", "", StringComparison.Ordinal) is not { } chosen)
        {
            foreach (string example in Examples.Names)
                console.WriteLine($"{example,-30}{Examples.Root(example).Peek("name")?.Text()}");
            return ExitCode.Done;
        }

        if (!Examples.Names.Contains(chosen))
            throw new InputException($"there is no example '{chosen}'. {Spelling.Suggest(chosen, Examples.Names)}");
        string folder = parsed.GetValue(output) ?? "";
        (string Path, byte[] Bytes)[] files = [.. Examples.FilesOf(chosen)];
        NewFiles.Write(folder, files, new Replacing(parsed.GetValue(overwrite), []), mayRepeat: true);
        foreach ((string path, _) in files)
            console.WriteLine($"Wrote {Path.Combine(folder, path)}");
        bool startsPrograms = Encoding.UTF8.GetString(files[0].Bytes).Contains("type: program", StringComparison.Ordinal);
        console.WriteLine(
            $"Next: mse {(Scenario.IsAssessment(Examples.Root(chosen)) ? "fit" : "run")} "
                + $"{Path.Combine(folder, files[0].Path)} --out "
                + $"results{(startsPrograms ? " --allow-exec" : "")}"
        );
        return ExitCode.Done;
    }
}
