using System.CommandLine;
using System.Text.Json.Nodes;

namespace Mse.Cli;

/// <summary>`--read`: for a table named on the command line, the settings that a YAML file gives beside `file:`.</summary>
internal static class ReadingOption
{
    public static Option<string[]> Create() =>
        new("--read") { Description = "A setting for reading the table, such as decimal=comma or sheet=Data. It may be repeated.", HelpName = "KEY=VALUE" };

    public static Node Source(string path, string[]? settings, InputFiles files)
    {
        JsonObject block = new() { ["file"] = path };
        foreach (string setting in settings ?? [])
        {
            if (setting.Split(['=', ':'], 2, StringSplitOptions.TrimEntries) is not [string key, string value])
                throw new InputException($"--read {setting}: write it as KEY=VALUE, such as decimal=comma.");
            block[key] = value;
        }

        var context = new InputContext(files);
        return new Node(context, new Location("command line")).From(block, context);
    }
}
