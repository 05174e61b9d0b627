using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Mse.Core;

/// <summary>Parses YAML into located nodes, with bounds on depth and on what aliases expand to.</summary>
internal sealed class YamlFile
{
    public const int Format = 1;

    private readonly Dictionary<AnchorName, (Node Node, int Size)> anchors = [];
    private readonly Parser parser;
    private readonly string path;
    private readonly InputContext context;
    private int size;

    private YamlFile(string text, string path, InputContext context) =>
        (parser, this.path, this.context) = (new Parser(new StringReader(text)), path, context);

    /// <summary>Loads a scenario or an assessment and checks its `format`.</summary>
    public static Node Load(string path, InputFiles files, Location? namedAt = null)
    {
        Node root = Parse(TextFile.Decode(files.Read(path, namedAt)), path, new InputContext(files));
        if (root["format"].Integer(1) > Format)
            throw root["format"].Error(Invariant($"this version of Mse reads format {Format}. Upgrade Mse to read this file."));
        return root;
    }

    public static Node Parse(string text, string path, InputContext context)
    {
        var file = new YamlFile(text, path, context);
        try
        {
            return file.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            long line = (error as YamlException)?.Start.Line ?? file.parser.Current?.Start.Line ?? 0;
            throw new InputException(new Location(path, (int)line), $"this is not valid YAML: {error.Message} Check the indentation (spaces, not tabs), colons and brackets.");
        }
    }

    private Node ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _)) throw new InputException(new Location(path), "the file is empty. Start it with 'format: 1'.");
        Node root = ReadValue(new Location(path, 1), 0);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out DocumentStart? second)
            ? throw new InputException(new Location(path, (int)second.Start.Line), "a second YAML document starts here. Keep one to a file.")
            : root;
    }

    private Node ReadValue(Location location, int depth)
    {
        if (depth > Limits.YamlDepth) throw new InputException(location, Invariant($"nested deeper than the limit of {Limits.YamlDepth} levels."));
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            if (!anchors.TryGetValue(alias.Value, out (Node Node, int Size) target))
                throw new InputException(location, $"*{alias.Value} has no &{alias.Value} above it.");
            Count(target.Size, location);
            return target.Node.Copy();
        }

        int before = size;
        Count(1, location);
        NodeEvent start = parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar scalar => new Node(context, location, scalar.Value),
            SequenceStart => ReadList(location, depth),
            _ => ReadMap(location, depth),
        };
        if (!start.Anchor.IsEmpty) anchors[start.Anchor] = (node, size - before);
        return node;
    }

    private Node ReadList(Location location, int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadValue(new Location(path, NextLine(), Invariant($"{location.Field}[{items.Count + 1}]")), depth + 1));
        return new Node(context, location, items: items);
    }

    private Node ReadMap(Location location, int depth)
    {
        OrderedDictionary<string, Node> entries = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            int line = NextLine();
            if (!parser.TryConsume<Scalar>(out Scalar? key)) throw new InputException(location with { Line = line }, "a key must be a plain name.");
            var place = new Location(path, line, location.Field.Length > 0 ? $"{location.Field}.{key.Value}" : key.Value);
            if (!entries.TryAdd(key.Value, ReadValue(place, depth + 1)))
                throw new InputException(place, Invariant($"'{key.Value}' is given twice, first on line {entries[key.Value].Location.Line}. Keep one."));
        }

        return new Node(context, location, entries: entries);
    }

    private int NextLine() => parser.Accept<ParsingEvent>(out ParsingEvent? next) ? (int)next.Start.Line : 0;

    private void Count(int nodes, Location location)
    {
        size += nodes;
        if (size > Limits.YamlNodes)
            throw new InputException(location, Invariant($"the file expands to more than {Limits.YamlNodes} values. Move data to a table, or use fewer aliases."));
    }
}
