using System.CommandLine;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Mse.Cli;

/// <summary>`--read`: for a table named on the command line, the settings that a YAML file gives beside `file:`.</summary>
internal static partial class ReadingOption
{
    private const string InYaml = TableOptions.Beside;

    public static Option<string[]> Create() =>
        new("--read")
        {
            Description =
                "A setting for reading the tables, such as decimal=comma, "
                + "or for one of them, such as eu.csv:decimal=comma. It may be repeated.",
            HelpName = "KEY=VALUE",
        };

    /// <summary>The block for one of the <paramref name="paths"/> on a command line.</summary>
    public static Node Source(string path, IReadOnlyList<string> paths, string[]? settings, InputFiles files)
    {
        JsonObject block = new() { ["file"] = path };
        JsonArray missing = [];
        foreach (string setting in settings ?? [])
        {
            string? only = paths.FirstOrDefault(other => setting.StartsWith(other + ":", StringComparison.Ordinal));
            if (only is not null && only != path)
                continue;
            if (
                setting[(only?.Length + 1 ?? 0)..].Split(['=', ':'], 2, StringSplitOptions.TrimEntries)
                is not [string key, string value]
            )
                throw new InputException($"--read {setting}: write it as KEY=VALUE, such as decimal=comma.");
            if (key == "missing")
                missing.Add((JsonNode)value);
            else
                block[key] = value;
        }

        if (missing.Count > 0)
            block["missing"] = missing;
        var context = new InputContext(files);
        return new Node(context, new Location("command line")).From(block, context);
    }

    /// <summary>
    /// Does some work on tables named on the command line.
    /// An error about one of them offers `--read`, as there is no `file` to write beside.
    /// </summary>
    public static T Using<T>(IReadOnlyList<string> paths, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (error.Errors.Any(message => message.Contains(InYaml, StringComparison.Ordinal)))
        {
            throw new InputException([.. error.Errors.Select(message => Reword(message, paths))]);
        }
    }

    // Among several tables the setting is offered for the one, as it could change how another is read.
    private static string Reword(string message, IReadOnlyList<string> paths)
    {
        if (
            paths
                .OrderByDescending(path => path.Length)
                .FirstOrDefault(path => message.StartsWith(path.Replace('\\', '/') + ":", StringComparison.Ordinal))
            is not { } about
        )
            return message;
        if (!Setting().IsMatch(message))
            return message.Replace(InYaml, " with --read", StringComparison.Ordinal);
        string AsOption(Match setting)
        {
            string written =
                $"{(paths.Count > 1 ? about + ":" : "")}{setting.Groups[1].Value}={setting.Groups[2].Value.Trim('"')}";
            return written.Contains(' ', StringComparison.Ordinal) ? $"'--read \"{written}\"'" : $"'--read {written}'";
        }

        return Setting()
            .Replace(message, AsOption)
            .Replace("," + InYaml, "", StringComparison.Ordinal)
            .Replace(InYaml, "", StringComparison.Ordinal);
    }

    [GeneratedRegex("'(sheet|encoding|separator|decimal|date_order|header_row|missing): ([^']+)'")]
    private static partial Regex Setting();
}
