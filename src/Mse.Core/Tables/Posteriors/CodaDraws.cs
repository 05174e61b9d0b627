using System.Globalization;
using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>
/// CODA output of JAGS and BUGS: an index of `name first last` lines, and for each chain a file of `iteration value` lines.
/// </summary>
internal static partial class CodaDraws
{
    /// <summary>Null unless the text is a CODA index.</summary>
    public static List<DrawsChain>? TryRead(string text, string path, Node block)
    {
        if (ChainStart().IsMatch(text))
            throw new InputException(
                new Location(path, 1),
                "there are no headings. If this is a CODA chain, name its index file (such as CODAindex.txt) instead."
            );
        if (!IndexStart().IsMatch(text))
            return null;
        OrderedDictionary<string, (int First, int Count)> index = [];
        foreach ((int line, string[] words) in Lines(text))
        {
            if (
                words is not [string name, string from, string to]
                || Whole(from) is not (> 0 and int first)
                || Whole(to) is not int last
                || last < first
                || !index.TryAdd(name.Trim('"'), (first - 1, last - first + 1))
            )
            {
                throw new InputException(
                    new Location(path, line),
                    "expected a new name with its first and last line, as in 'alpha 1 5000'. Write the CODA index again."
                );
            }
        }

        return [.. ChainPaths(path, block).Select(chain => ReadChain(chain, block, index))];
    }

    // JAGS writes CODAindex.txt and CODAchain1.txt, and BUGS codaIndex.txt and coda1.txt, or NAME.ind and NAME.out.
    private static List<string> ChainPaths(string path, Node block)
    {
        if (block.Optional("chains") is { } stated)
            return DrawsFiles.Paths(stated);
        string stem = Path.GetFileNameWithoutExtension(path);
        if (stem.EndsWith("index", StringComparison.OrdinalIgnoreCase))
            stem = stem[..^5];
        string[] found = DrawsFiles.Beside(path, block, name =>
            name.StartsWith(stem, StringComparison.OrdinalIgnoreCase) && ChainEnding().IsMatch(name[stem.Length..])
        );
        return found.Length > 0
            ? [.. found]
            : throw new InputException(
                new Location(path),
                $"this CODA index has no chain such as {stem}chain1.txt beside it. List the files under 'chains', beside 'file'."
            );
    }

    private static DrawsChain ReadChain(string path, Node block, OrderedDictionary<string, (int First, int Count)> index)
    {
        (int Line, double Iteration, double Value)[] rows =
        [
            .. Lines(TextFile.Decode(block.Context.Files.Read(path, block.Location), path))
                .Select(row =>
                    row.Words is [string step, string value]
                    && Number(step) is { } iteration
                    && (NumberCells.IsMissingMark(value) ? double.NaN : Number(value)) is { } number
                        ? (row.Line, iteration, number)
                        : throw new InputException(
                            new Location(path, row.Line),
                            "expected an iteration and a value, as in '1001 0.25'. Write the CODA chain again."
                        )
                ),
        ];
        int needed = index.Values.Max(range => range.First + range.Count);
        if (rows.Length != needed)
            throw new InputException(
                new Location(path),
                Invariant(
                    $"this chain has {rows.Length} lines, and its index describes {needed}. Use the index and chains of one run."
                )
            );

        // A row of draws is one iteration, so every quantity must have been kept at the same ones.
        IEnumerable<double> Iterations(string name) =>
            rows.Skip(index[name].First).Take(index[name].Count).Select(row => row.Iteration);
        string lead = index.GetAt(0).Key;
        if (index.Keys.FirstOrDefault(name => !Iterations(name).SequenceEqual(Iterations(lead))) is { } odd)
        {
            throw new InputException(
                new Location(path, rows[index[odd].First].Line),
                $"'{odd}' and '{lead}' were kept at different iterations, so their draws do not pair up. Monitor both alike."
            );
        }

        return new DrawsChain(
            "CODA",
            path,
            index[lead].Count,
            index.Keys,
            name => [.. rows.Skip(index[name].First).Take(index[name].Count).Select(row => row.Value)],
            (row, name) => new Location(path, rows[index[name].First + row].Line, name)
        );
    }

    private static IEnumerable<(int Line, string[] Words)> Lines(string text) =>
        text.Split('\n')
            .Select((line, place) => (Line: place + 1, Words: line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)))
            .Where(row => row.Words.Length > 0);

    private static int? Whole(string word) => int.TryParse(word, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static double? Number(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    [GeneratedRegex(@"^\s*""?[A-Za-z]\S*[ \t]+1[ \t]+[0-9]+[ \t]*(\n\s*""?[A-Za-z]|\s*$)")]
    private static partial Regex IndexStart();

    [GeneratedRegex(@"^\s*[0-9]+[ \t]+[-+0-9.eE]+[ \t]*\n\s*[0-9]+[ \t]+[-+0-9.eE]+[ \t]*\n")]
    private static partial Regex ChainStart();

    [GeneratedRegex(@"^((chain)?[0-9]+\.txt|[0-9]*\.out)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ChainEnding();
}
