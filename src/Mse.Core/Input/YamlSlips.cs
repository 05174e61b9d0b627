using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Mse.Core;

/// <summary>Slips of typing and pasting that YAML would take for something else, or report obscurely.</summary>
internal static partial class YamlSlips
{
    private const string OpeningQuotes = "“‘„«";
    private const string ClosingQuotes = "”’“»";

    /// <summary>Refuses a tab that indents a value, and drops those that indent a comment or nothing.</summary>
    public static string WithoutTabs(string text, string path)
    {
        if (TabIndent().Match(text) is { Success: true } tab)
            throw new InputException(
                new Location(path, TextFile.LineAt(text, tab.Index)),
                "this line is indented with a tab. YAML needs spaces: replace it."
            );
        return IdleTabs().Replace(text, "");
    }

    /// <summary>A scalar's text, without the curly quotes that a word processor puts for straight ones.</summary>
    public static string Unquote(Scalar scalar, Location location)
    {
        string text = scalar.Value;
        if (scalar.Style != ScalarStyle.Plain || !OpensWithCurlyQuote(text))
            return text;
        int closing = text.AsSpan(1).IndexOfAny(ClosingQuotes) + 1;
        return closing == 0
                ? throw new InputException(
                    location,
                    $"the curly quote {text[0]} does not quote text in YAML. Use straight quotes (\")."
                )
            : closing == text.Length - 1 ? text[1..^1]
            : text;
    }

    public static bool OpensWithCurlyQuote(string text) =>
        text.Length > 0 && OpeningQuotes.Contains(text[0], StringComparison.Ordinal);

    /// <summary>`{m: 0,25}` is m = 0 and a key 25, and `{m:1}` is a key with no value.</summary>
    public static void CheckKeyWithoutValue(string key, Location location)
    {
        if (key.Length > 0 && key.All(char.IsAsciiDigit))
            throw new InputException(
                location,
                $"'{key}' stands alone after a comma. Write decimals with a point, and no thousands separator."
            );
        if (key.Contains(':', StringComparison.Ordinal))
            throw new InputException(location, $"'{key}' needs a space after its colon.");
    }

    /// <summary>`[0,5, 1,5]` is four numbers. A list that has commas both with and without a space may mean two.</summary>
    public static void CheckCommas(IReadOnlyList<Scalar> items, Location location)
    {
        (Scalar Left, Scalar Right)[] pairs = [.. items.Zip(items.Skip(1))];
        (Scalar Left, Scalar Right)[] tight = [.. pairs.Where(pair => pair.Right.Start.Index == pair.Left.End.Index + 1)];
        if (tight.Length == pairs.Count(pair => pair.Left.End.Line == pair.Right.Start.Line))
            return;
        foreach ((Scalar left, Scalar right) in tight)
        {
            if (SplitNumber().IsMatch($"{left.Value},{right.Value}"))
            {
                throw new InputException(
                    location,
                    $"'{left.Value},{right.Value}' could be one number or two. "
                        + "Write decimals with a point, and put a space after each comma of a list."
                );
            }
        }
    }

    [GeneratedRegex(@"^ *\t[ \t]*[^\s#]", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(@"^ *\t[ \t]*", RegexOptions.Multiline)]
    private static partial Regex IdleTabs();

    [GeneratedRegex("^-?[0-9]+,[0-9]+$")]
    private static partial Regex SplitNumber();
}
