using System.Text.RegularExpressions;

namespace Mse.Reporting;

/// <summary>Reads a gettext file of `msgid` and `msgstr` pairs. An empty translation leaves the English.</summary>
internal static partial class PoFile
{
    public static Dictionary<string, string> Read(string text, string path)
    {
        List<(string Keyword, string Text, Location Place)> parts = [];
        foreach ((int line, string content) in text.Split('\n').Select(line => line.Trim()).Index())
        {
            if (content is "" or ['#', ..])
                continue;
            var place = new Location(path, line + 1);
            Match found = Line().Match(content);
            if (!found.Success || (parts.Count == 0 && !found.Groups[1].Success))
                throw new InputException(
                    place,
                    "expected msgid or msgstr, and then text in double quotes. Inside it, write \\\" for a quote."
                );
            string own = Escape()
                .Replace(found.Groups[2].Value, mark => mark.Groups[1].Value == "n" ? "\n" : mark.Groups[1].Value);
            if (found.Groups[1].Success)
                parts.Add((found.Groups[1].Value, own, place));
            else
                parts[^1] = parts[^1] with { Text = parts[^1].Text + own };
        }

        Dictionary<string, string> sentences = [];
        foreach ((string Keyword, string Text, Location Place)[] pair in parts.Chunk(2))
        {
            if (pair is not [("msgid", string english, _), ("msgstr", string translated, var place)])
                throw new InputException(pair[0].Place, "each msgid needs one msgstr after it.");
            if (english.Length == 0 || translated.Length == 0)
                continue;
            Check(english, translated, place);
            if (!sentences.TryAdd(english, translated))
                throw new InputException(pair[0].Place, "this sentence comes twice. Keep one.");
        }

        return sentences.Count > 0
            ? sentences
            : throw new InputException(new Location(path), "this file has no translation. Start from a copy of a built-in one.");
    }

    private static void Check(string english, string translated, Location place)
    {
        SortedSet<string> needed = Sentence.Placeholders(english);
        if (!needed.SetEquals(Sentence.Placeholders(translated)))
            throw new InputException(
                place,
                $"the translation must have the same placeholders as the English, "
                    + $"which has {(needed.Count == 0 ? "none" : string.Join(", ", needed))}."
            );
        if (english == Numerals.Sample && !NumberForm().IsMatch(translated))
            throw new InputException(
                place,
                "write this number with one mark between the thousands, and another before the decimals."
            );
    }

    [GeneratedRegex("""^(?:(msgid|msgstr)\s+)?"((?:[^"\\]|\\.)*)"$""")]
    private static partial Regex Line();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    [GeneratedRegex(@"^1(\D)234(?!\1)\D5$")]
    private static partial Regex NumberForm();
}
