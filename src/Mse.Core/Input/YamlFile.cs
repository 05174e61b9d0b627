using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Mse.Core;

/// <summary>Parses YAML into located nodes, with bounds on depth and on what aliases expand to.</summary>
internal sealed class YamlFile
{
    public const int Format = 1;

    private readonly Dictionary<AnchorName, (Node Node, int Size, int Height)> anchors = [];
    private readonly Parser parser;
    private readonly string path;
    private readonly InputContext context;
    private int size;
    private int deepest;

    private YamlFile(string text, string path, InputContext context)
    {
        parser = new Parser(new StringReader(text));
        this.path = path;
        this.context = context;
    }

    /// <summary>Loads a scenario or an assessment and checks its `format`.</summary>
    public static Node Load(string path, InputFiles files, Location? namedAt = null)
    {
        byte[] bytes = files.Read(path, namedAt);
        if (bytes.Length > Limits.YamlBytes)
            throw new InputException(
                new Location(path),
                Invariant($"this is over the limit of {Limits.YamlBytes >> 20} MB for a YAML file. Move its data to a table.")
            );
        Node root = Parse(TextFile.Decode(bytes, path), path, new InputContext(files));
        if (root["format"].Integer(1) > Format)
            throw root["format"].Error(Invariant($"this version of Mse reads format {Format}. Upgrade Mse to read this file."));
        return root;
    }

    public static Node Parse(string text, string path, InputContext context)
    {
        var file = new YamlFile(YamlSlips.WithoutTabs(text, path), path, context);
        try
        {
            return file.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            long line = (error as YamlException)?.Start.Line ?? file.parser.Current?.Start.Line ?? 0;
            string fix =
                error.Message.Contains("escape", StringComparison.Ordinal)
                || error.Message.Contains("hex", StringComparison.Ordinal)
                    ? "A backslash is special inside double quotes: write paths with / or in single quotes."
                    : "Check the indentation, the brackets and the space after each colon, "
                        + "and put text that holds a colon in quotes.";
            throw new InputException(new Location(path, (int)line), $"this is not valid YAML: {error.Message} {fix}");
        }
    }

    private Node ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
            throw new InputException(new Location(path), "the file is empty. Start it with 'format: 1'.");
        Node root = ReadValue(new Location(path, 1), 0);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out DocumentStart? second)
            ? throw new InputException(
                new Location(path, (int)second.Start.Line),
                "a second YAML document starts here. Keep one to a file."
            )
            : root;
    }

    private Node ReadValue(Location location, int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            if (!anchors.TryGetValue(alias.Value, out (Node Node, int Size, int Height) target))
                throw new InputException(location, $"*{alias.Value} has no &{alias.Value} above it.");
            Count(target.Size, depth + target.Height, location);
            return target.Node.Copy();
        }

        int before = size;
        int deepestBefore = deepest;
        deepest = 0;
        Count(1, depth, location);
        NodeEvent start = parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar scalar => new Node(context, location, YamlSlips.Unquote(scalar, location)),
            SequenceStart => ReadList(location, depth),
            _ => ReadMap(location, depth),
        };
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor] = (node, size - before, deepest - depth);
        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private Node ReadList(Location location, int depth)
    {
        List<Node> items = [];
        List<Scalar> scalars = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            if (parser.Accept<Scalar>(out Scalar? scalar))
                scalars.Add(scalar);
            items.Add(ReadValue(new Location(path, NextLine(), Invariant($"{location.Field}[{items.Count + 1}]")), depth + 1));
        }

        if (scalars.Count == items.Count)
            YamlSlips.CheckCommas(scalars, location);
        return new Node(context, location, items: items);
    }

    private Node ReadMap(Location location, int depth)
    {
        OrderedDictionary<string, Node> entries = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            int line = NextLine();
            if (!parser.TryConsume<Scalar>(out Scalar? key))
                throw new InputException(location with { Line = line }, "a key must be a plain name.");
            string name = YamlSlips.Unquote(key, location with { Line = line });
            if (name.Length > Limits.YamlKeyLength)
                throw new InputException(
                    location with
                    {
                        Line = line,
                    },
                    Invariant($"this key is over the limit of {Limits.YamlKeyLength} letters. Shorten it.")
                );
            var place = new Location(path, line, location.Field.Length > 0 ? $"{location.Field}.{name}" : name);
            if (parser.Accept<Scalar>(out Scalar? next) && next.Value.Length == 0)
                YamlSlips.CheckKeyWithoutValue(name, location with { Line = line });
            if (!entries.TryAdd(name, ReadValue(place, depth + 1)))
                throw new InputException(
                    place,
                    Invariant($"'{name}' is given twice, first on line {entries[name].Location.Line}. Keep one.")
                );
        }

        // The merge key lends the entries of other maps, where this map has none of its own.
        if (entries.Remove("<<", out Node? lenders))
        {
            foreach ((string name, Node value) in lenders.OneOrMore().SelectMany(lender => lender.Entries()))
                entries.TryAdd(name, value);
        }

        return new Node(context, location, entries: entries);
    }

    private int NextLine() => parser.Accept<ParsingEvent>(out ParsingEvent? next) ? (int)next.Start.Line : 0;

    private void Count(int nodes, int depth, Location location)
    {
        size = size + nodes;
        deepest = Math.Max(deepest, depth);
        if (depth > Limits.YamlDepth)
            throw new InputException(
                location,
                Invariant($"nested deeper than the limit of {Limits.YamlDepth} levels. Flatten it.")
            );
        if (size > Limits.YamlNodes)
            throw new InputException(
                location,
                Invariant($"the file expands to more than {Limits.YamlNodes} values. Move data to a table, or use fewer aliases.")
            );
    }
}
