using System.Globalization;

namespace Mse.Core;

/// <summary>
/// A value in a YAML file, with its place. A bad single value is reported and reading goes on with a stand-in
/// (NaN for a number), so that one pass lists every error: call <see cref="ThrowIfErrors"/> before computing with what was read.
/// A bad structure throws, and <see cref="Try"/> marks where reading resumes. Keys that nobody asked for are errors.
/// </summary>
internal sealed partial class Node
{
    private readonly string? text;
    private readonly OrderedDictionary<string, Node>? entries;
    private readonly List<Node>? items;
    private HashSet<string>? asked;
    private bool excused;

    public Node(
        InputContext context,
        Location location,
        string? text = null,
        OrderedDictionary<string, Node>? entries = null,
        List<Node>? items = null
    )
    {
        Context = context;
        Location = location;
        this.text = text;
        this.entries = entries;
        this.items = items;
    }

    public InputContext Context { get; }

    public Location Location { get; }

    public bool IsMap => entries is not null;

    public bool IsList => items is not null;

    public bool IsNumber => TryNumber(out _);

    /// <summary>The keys that readers have asked this map for.</summary>
    public IReadOnlyCollection<string> AskedKeys => asked ?? [];

    /// <summary>The numbers that its reader allowed. Null unless it was read as one.</summary>
    public Interval? Allowed { get; private set; }

    /// <summary>Whether it was read as a whole number.</summary>
    public bool IsWhole { get; private set; }

    // A stand-in for a required key that is absent and has been reported.
    private bool IsAbsent => text is null && entries is null && items is null;

    /// <summary>A required key.</summary>
    public Node this[string key]
    {
        get
        {
            if (Optional(key) is { } value)
                return value;
            string? nearest = Spelling.Nearest(key, Map().Keys.Except(AskedKeys));
            if (nearest is null)
                Report($"'{key}' is missing. Add it.");
            else
                Map()[nearest].Report($"'{key}' is missing. Is '{nearest}' meant to be '{key}'?");
            return new Node(Context, Child(key));
        }
    }

    public Node? Optional(string key)
    {
        (asked ??= []).Add(key);
        return Map().GetValueOrDefault(key);
    }

    /// <summary>An optional map, which is empty when absent.</summary>
    public Node Block(string key) => Optional(key) ?? new Node(Context, Child(key), entries: []);

    /// <summary>The entries of a map whose keys are the user's own names.</summary>
    public IReadOnlyList<(string Name, Node Value)> Entries()
    {
        (asked ??= []).UnionWith(Map().Keys);
        return [.. Map().Select(entry => (entry.Key, entry.Value))];
    }

    public IReadOnlyList<Node> Items() => items ?? throw Error("expected a list, such as [1, 2, 3].");

    /// <summary>The items of a list, or a single value as a list of one.</summary>
    public IReadOnlyList<Node> OneOrMore() => items ?? [this];

    public string Text() => text is { Length: > 0 } ? text : throw Error("expected a word or a name here.");

    public bool Is(string word) => text == word;

    public string Choice(params IEnumerable<string> choices) =>
        choices.Contains(Text()) ? Text() : throw Error($"'{text}' is not known. {Spelling.Suggest(Text(), choices)}");

    public double Number(Interval allowed)
    {
        Allowed ??= allowed;
        if (TryNumber(out double value) && allowed.Contains(value))
            return value;
        string hint =
            text?.Contains(',', StringComparison.Ordinal) == true
                ? " Write decimals with a point, and no thousands separator."
                : "";
        Report($"expected {allowed}, found {Found()}.{hint}");
        return double.NaN;
    }

    public double[] Numbers(Interval allowed, int? count = null) =>
        count is null || Items().Count == count
            ? [.. Items().Select(item => item.Number(allowed))]
            : throw Error(Invariant($"expected {count} numbers, found {Items().Count}."));

    public int Integer(int min = 0, int max = int.MaxValue)
    {
        Allowed ??= new Interval(min, max);
        IsWhole = true;
        if (TryNumber(out double value) && double.IsInteger(value) && value >= min && value <= max)
            return (int)value;
        Report(Invariant($"expected a whole number from {min} to {max}, found {Found()}."));
        return min;
    }

    public bool Flag()
    {
        string? word = text?.ToUpperInvariant();
        if (word is not ("TRUE" or "FALSE" or "YES" or "NO"))
            Report($"expected true or false, found {Found()}.");
        return word is "TRUE" or "YES";
    }

    public Month Month() =>
        Core.Month.TryParse(text ?? "", out Month month)
            ? month
            : throw Error($"expected a month such as 2019-01, found {Found()}.");

    /// <summary>The path that this value names, relative to the file it stands in.</summary>
    public string FilePath()
    {
        Context.NotePath(Location, Text());
        return InputFiles.Resolve(Location.File, Text());
    }

    /// <summary>Records an error here and goes on.</summary>
    public void Report(string message)
    {
        excused = !IsMap;
        if (!IsAbsent)
            Context.Report(Location.Describe(message));
    }

    /// <summary>An error here, to throw.</summary>
    public InputException Error(string message) => IsAbsent ? new InputException([]) : new InputException(Location, message);

    public void ThrowIfErrors() => Context.ThrowIfErrors();

    /// <summary>Reads this part. If that throws, the error is kept for later and the result is null.</summary>
    public T? Try<T>(Func<Node, T> read)
        where T : class
    {
        try
        {
            return read(this);
        }
        catch (InputException error)
        {
            excused = true;
            foreach (string message in error.Errors)
                Context.Report(message);
            return null;
        }
    }

    /// <summary>Reads this part as a whole: reports its unknown keys, and throws every error found so far.</summary>
    public T ReadAll<T>(Func<Node, T> read)
        where T : class
    {
        T? result = Try(read);
        ReportUnknownKeys();
        ThrowIfErrors();
        return result ?? throw new InputException(Location, "could not be read.");
    }

    /// <summary>Reports keys that no reader asked for, in every map that a reader opened.</summary>
    public void ReportUnknownKeys()
    {
        if (excused)
            return;
        foreach (Node item in items ?? [])
            item.ReportUnknownKeys();
        if (asked is null)
            return;
        foreach ((string key, Node value) in entries ?? [])
        {
            if (asked.Contains(key))
                value.ReportUnknownKeys();
            else if (!value.excused)
                value.Report($"unknown key '{key}'. {Spelling.Suggest(key, asked)}");
        }
    }

    private OrderedDictionary<string, Node> Map() => entries ?? throw Error($"expected keys and values here, found {Found()}.");

    private bool TryNumber(out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private string Found() =>
        IsMap ? "keys and values"
        : IsList ? "a list"
        : text is { Length: > 0 } ? $"'{text}'"
        : "nothing";

    private Location Child(string key) => Location with { Field = Location.Field.Length > 0 ? $"{Location.Field}.{key}" : key };
}
