using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>Finds the files of a set of draws, and tells each one's format from its content.</summary>
internal static partial class DrawsFiles
{
    public static List<DrawsChain> Read(Node source)
    {
        Node block = source.IsMap ? source : new Node(source.Context, source.Location, entries: new() { ["file"] = source });
        TableOptions options = TableOptions.Read(source);
        int burnIn = block.Optional("burn_in")?.Integer() ?? 0;
        List<DrawsChain> chains =
        [
            .. Paths(block["file"])
                .SelectMany(path => ReadOnce(path, block, options))
                .Select(chain => chain with { Dropped = (int)Math.Min((long)chain.Dropped + burnIn, chain.Rows) }),
        ];
        foreach (DrawsChain chain in chains)
        {
            if (chain.Dropped == chain.Rows)
                throw new InputException(
                    new Location(chain.File),
                    Invariant($"no draws are left of its {chain.Rows} rows after warm-up and 'burn_in'. ")
                        + "Lower 'burn_in', or let the sampler finish."
                );
            if (chain.Names.Except(chains[0].Names).Concat(chains[0].Names.Except(chain.Names)).FirstOrDefault() is { } odd)
                throw new InputException(
                    new Location(chain.File),
                    $"'{odd}' is in only one of this file and '{chains[0].File}'. List chains of one fit only."
                );
        }

        return chains;
    }

    /// <summary>The files that a path or a list of paths names, with * and ? in a file's name as wildcards.</summary>
    public static List<string> Paths(Node files)
    {
        List<string> paths = [];
        foreach (Node file in files.OneOrMore())
        {
            string path = file.FilePath();
            string pattern = Path.GetFileName(path);
            string[] found = pattern.AsSpan().ContainsAny('*', '?')
                ? Beside(path, file, name => FileSystemName.MatchesSimpleExpression(pattern, name))
                : [path];
            if (found.Length == 0)
                throw file.Error($"no file matches '{path}'. Paths are relative to this file.");
            if (found.FirstOrDefault(paths.Contains) is { } repeat)
                throw file.Error($"'{repeat}' is named twice, so its draws would count twice. Keep one.");
            paths.AddRange(found);
        }

        return paths.Count > 0 ? paths : throw files.Error("the list is empty. Name at least one file.");
    }

    /// <summary>The files in the same folder as a path whose names pass a test, in a fixed order.</summary>
    public static string[] Beside(string path, Node namedAt, Func<string, bool> wanted)
    {
        string folder = InputFiles.Resolve(path, "") is { Length: > 0 } parent ? parent : "./";
        return
        [
            .. namedAt
                .Context.Files.List(folder, namedAt.Location)
                .Where(other => other.LastIndexOf('/') == folder.TrimEnd('/').Length && wanted(Path.GetFileName(other))),
        ];
    }

    /// <summary>Equal for two blocks that give the same draws, whichever columns they take.</summary>
    public static string Key(Node source)
    {
        Node settings = source.IsMap ? source.Without("columns") : source;
        return $"{InputFiles.Resolve(source.Location.File, "")}\n{settings.ToJson()?.ToJsonString()}";
    }

    private static List<DrawsChain> ReadOnce(string path, Node block, TableOptions options)
    {
        string key = $"file\n{path}\n{Key(block.Without("file").Without("burn_in"))}";
        (List<DrawsChain> chains, string[] keys) = block.Context.Once(key, () =>
            new Parsed(options.Explaining(() => ReadFile(path, block, options)), [.. block.AskedKeys])
        );

        // The format's own keys, such as `par`, are known in every block that shares the file.
        foreach (string asked in keys)
            block.Optional(asked);
        return chains;
    }

    private static List<DrawsChain> ReadFile(string path, Node block, TableOptions options)
    {
        byte[] bytes = block.Context.Files.Read(path, block["file"].Location);
        if (bytes.AsSpan().StartsWith("PAR1"u8))
            return [ReadParquet(bytes, path)];
        if (path.EndsWith(".psv", StringComparison.OrdinalIgnoreCase))
            return [AdmbDraws.Read(bytes, path, block)];
        if (Workbook.Is(bytes))
            return [DrawsChain.FromTable("Excel workbook", path, Workbook.Read(bytes, path, options), options, ArrayName)];
        string text = TextFile.Decode(bytes, path, options.Encoding);
        if (CodaDraws.TryRead(text, path, block) is { } coda)
            return coda;
        TableCells cells = DelimitedText.Read(text, path, options);
        if (StanDraws.TryRead(text, path, cells, options) is { } stan)
            return [stan];
        return
        [
            DrawsChain.FromTable(
                cells.Headings is ["Iter", "Objective_function", ..] ? "Stock Synthesis" : "table",
                path,
                cells,
                options,
                ArrayName
            ),
        ];
    }

    private static DrawsChain ReadParquet(byte[] bytes, string path)
    {
        var table = new ParquetTable(bytes, path);
        if (table.Names.All(name => table.OtherContent(name) is not null))
            throw new InputException(
                new Location(path),
                $"no column holds numbers (it has: {string.Join(", ", table.Names.Take(10))}). Store the draws as numbers."
            );
        return DrawsChain.FromBinary("Parquet", path, table.RowCount, table.Names, table.Numbers) with
        {
            OtherContent = table.OtherContent,
        };
    }

    // R's data frames turn n[2,3] into n.2.3., and some programs write n[2, 3].
    private static string ArrayName(string heading) =>
        MangledByR().Match(heading) is { Success: true } match
            ? $"{match.Groups[1].Value}[{match.Groups[2].Value.Replace('.', ',')}]"
        : heading.EndsWith(']') ? heading.Replace(", ", ",", StringComparison.Ordinal)
        : heading;

    [GeneratedRegex(@"^(.+?)\.([0-9]+(?:\.[0-9]+)*)\.$", RegexOptions.NonBacktracking)]
    private static partial Regex MangledByR();

    private sealed record Parsed(List<DrawsChain> Chains, string[] Keys);
}
