using System.CommandLine;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Mse.Cli;

/// <summary>`--read`: for a table named on the command line, the settings that a YAML file gives beside `file:`.</summary>
internal static partial class ReadingOption
{
    private const string InYaml = TableOptions.Beside;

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

    /// <summary>Does some work on tables named on the command line. An error about one of them offers `--read`, as there is no `file` to write beside.</summary>
    public static T Using<T>(IReadOnlyList<string> paths, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (error.Errors.Any(message => message.Contains(InYaml, StringComparison.Ordinal)))
        {
            bool IsAboutThem(string message) => paths.Any(path => message.Split(": ")[0].Contains(Path.GetFileName(path), StringComparison.Ordinal));
            throw new InputException([.. error.Errors.Select(message => IsAboutThem(message) ? Reword(message) : message)]);
        }
    }

    private static string Reword(string message) => Setting().IsMatch(message)
        ? Setting().Replace(message, "'--read $1=$2'").Replace("," + InYaml, "", StringComparison.Ordinal).Replace(InYaml, "", StringComparison.Ordinal)
        : message.Replace(InYaml, " with --read", StringComparison.Ordinal);

    [GeneratedRegex("'(sheet|encoding|separator|decimal|date_order|header_row|missing): ([^']+)'")]
    private static partial Regex Setting();
}
