using MathNet.Numerics;

namespace Mse.Core;

/// <summary>
/// Posterior draws: a row a draw, a column a quantity, chain after chain.
/// Elements of an array are named like `ssb[1984]` or `n[2,3]`.
/// </summary>
internal sealed class Draws
{
    private static readonly Dictionary<string, Func<double, double>> Transforms = new()
    {
        ["exp"] = Math.Exp,
        ["exp10"] = double.Exp10,
        ["log"] = Math.Log,
        ["inverse_logit"] = SpecialFunctions.Logistic,
        ["reciprocal"] = value => 1 / value,
        ["sqrt"] = Math.Sqrt,
    };

    // The parsed files belong to the input's context, which lets go of them once the columns in use are taken.
    private readonly Node source;
    private readonly HeadingIndex index;

    private Draws(Node source)
    {
        this.source = source;
        List<DrawsChain> chains = DrawsFiles.Read(source);
        File = chains[0].File;
        Names = [.. chains[0].Names];
        index = new HeadingIndex(Names, File);
        Count = chains.Sum(chain => chain.Rows - chain.Dropped);
        Summary =
            Invariant($"{chains[0].Format}: {Count} draws of {Names.Count} quantities ")
            + Invariant($"in {chains.Count} {(chains.Count == 1 ? "chain" : "chains")}")
            + (
                chains.Sum(chain => chain.Dropped) is > 0 and int dropped
                    ? Invariant($", after dropping {dropped} warm-up rows")
                    : ""
            );
    }

    /// <summary>The first file.</summary>
    public string File { get; }

    public int Count { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>What was read, in words.</summary>
    public string Summary { get; }

    private List<DrawsChain> Chains => source.Context.Once($"chains\n{Key}", () => DrawsFiles.Read(source));

    private string Key => field ??= DrawsFiles.Key(source);

    /// <summary>
    /// Reads the draws that a YAML value names: a path, a list of paths, or a map with `file` and reading options.
    /// </summary>
    public static Draws Read(Node source) => new(source);

    /// <summary>Reads draws of any format from a path, which may hold the wildcards * and ?.</summary>
    public static Draws Read(string path, InputFiles files) =>
        Read(new Node(new InputContext(files), new Location(Path.GetFileName(path)), path));

    /// <summary>The column that an entry of a column map names.</summary>
    public static string NameIn(Node mapping) => (mapping.IsMap ? mapping["column"] : mapping).Text();

    /// <summary>Whether there is such a column, in any letter case.</summary>
    public bool Has(string name) => index.Has(name);

    /// <summary>
    /// Reads one entry of a column map: a column's name, or `{column, transform, scale}`, which gives scale x transform(column).
    /// For a vector, the entry names the stem and <paramref name="element"/> is like `[1984]`.
    /// </summary>
    public double[] Column(Node mapping, Interval allowed, string element = "")
    {
        if (!mapping.IsMap)
            return Column(mapping.Text() + element, allowed, mapping.Location);
        Func<double, double>? transform = mapping.Optional("transform") is { } word
            ? Transforms[word.Choice(Transforms.Keys)]
            : null;
        double scale = mapping.Optional("scale")?.Number(Interval.Any) ?? 1;
        if (double.IsNaN(scale))
            throw new InputException([]);
        return Column(NameIn(mapping) + element, allowed, mapping.Location, value => scale * (transform?.Invoke(value) ?? value));
    }

    public double[] Column(string name, Interval allowed, Location namedAt, Func<double, double>? transform = null)
    {
        name = Names[index.Find(name, namedAt)];

        // Operating models share a column that they take as it is.
        double[] stored = source.Context.Once($"column\n{name}\n{Key}", () =>
            Chains.SelectMany(chain => chain.Column(name).Skip(chain.Dropped)).ToArray()
        );
        double[] values = transform is null ? stored : [.. stored.Select(transform)];
        int bad = Array.FindIndex(values, value => !allowed.Contains(value));
        return bad < 0 ? values : throw new InputException(Locate(bad, name), Refusal(stored[bad], values[bad], allowed));
    }

    /// <summary>What a column holds, if its file says that it is not numbers.</summary>
    public string? OtherContent(string name) => Chains[0].OtherContent(name);

    private Location Locate(int draw, string name) =>
        Chains
            .SelectMany(chain =>
                Enumerable.Range(chain.Dropped, chain.Rows - chain.Dropped).Select(row => chain.Locate(row, name))
            )
            .ElementAt(draw);

    private static string Refusal(double stored, double value, Interval allowed) =>
        double.IsNaN(stored) ? $"the value is missing. Give {allowed}, or remove this row."
        : stored.Equals(value)
            ? Invariant($"expected {allowed}, found {value}. Correct this draw. ")
                + Invariant($"If the column is on a log scale, map it as {{column: NAME, transform: exp}}.")
        : Invariant($"expected {allowed}, and the column map turns {stored} into {value}. Check its 'transform' and 'scale'.");
}
