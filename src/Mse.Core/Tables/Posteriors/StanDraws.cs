using System.Globalization;
using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>The CSV files of CmdStan and RStan, whose comments say which rows are warm-up.</summary>
internal static partial class StanDraws
{
    /// <summary>Null unless the table is Stan's.</summary>
    public static DrawsChain? TryRead(string text, string path, TableCells cells, TableOptions options)
    {
        Dictionary<string, string> settings = [];
        foreach (Match setting in Setting().Matches(text))
            settings.TryAdd(setting.Groups[1].Value, setting.Groups[2].Value);
        if (!settings.ContainsKey("stan_version_major") && cells.Headings[0] != "lp__")
            return null;
        if (settings.GetValueOrDefault("method") == "optimize")
            throw new InputException(
                new Location(path),
                "this is the output of Stan's optimiser, not posterior draws. Run Stan with 'sample'."
            );
        return DrawsChain.FromTable("Stan CSV", path, cells, options, ArrayName) with
        {
            Dropped = WarmUpRows(text, cells, settings),
        };
    }

    private static int WarmUpRows(string text, TableCells cells, Dictionary<string, string> settings)
    {
        int Number(string key) =>
            int.TryParse(settings.GetValueOrDefault(key), CultureInfo.InvariantCulture, out int value) ? Math.Max(0, value) : 0;

        // The first row of a variational fit is the mean of its approximation.
        if (settings.GetValueOrDefault("method") == "variational")
            return 1;
        if (text.IndexOf("# Adaptation terminated", StringComparison.Ordinal) is >= 0 and int end)
        {
            int line = TextFile.LineAt(text, end);
            return cells.Rows.Count(row => row.Line < line);
        }

        bool saved =
            settings.GetValueOrDefault("save_warmup") is "1" or "true"
            && settings.GetValueOrDefault("algorithm") != "fixed_param";
        return saved ? (int)Math.Ceiling(Math.Max(Number("num_warmup"), Number("warmup")) / Math.Max(1.0, Number("thin"))) : 0;
    }

    // n.2.3 is n[2,3].
    private static string ArrayName(string heading) =>
        heading.Split('.') is [string stem, _, ..] parts && parts[1..].All(part => part.Length > 0 && part.All(char.IsAsciiDigit))
            ? $"{stem}[{string.Join(',', parts[1..])}]"
            : heading;

    [GeneratedRegex(@"^# *([a-z_]+) *= *([^\s,]+)", RegexOptions.Multiline)]
    private static partial Regex Setting();
}
