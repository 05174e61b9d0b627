using MathNet.Numerics;

namespace Mse.Core;

/// <summary>Posterior draws: a row a draw, a column a quantity, chain after chain. Elements of an array are named like `ssb[1984]` or `n[2,3]`.</summary>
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

    private readonly IReadOnlyList<DrawsChain> chains;
    private readonly HeadingIndex index;

    private Draws(IReadOnlyList<DrawsChain> chains)
    {
        this.chains = chains;
        index = new HeadingIndex(Names, File);
        Count = chains.Sum(chain => chain.Rows - chain.Dropped);
    }

    /// <summary>The first file.</summary>
    public string File => chains[0].File;

    public int Count { get; }

    public IReadOnlyList<string> Names => chains[0].Names;

    /// <summary>What was read, in words.</summary>
    public string Summary =>
        Invariant($"{chains[0].Format}: {Count} draws of {Names.Count} quantities in {chains.Count} {(chains.Count == 1 ? "chain" : "chains")}")
        + (chains.Sum(chain => chain.Dropped) is > 0 and int dropped ? Invariant($", after dropping {dropped} warm-up rows") : "");

    /// <summary>Reads the draws that a YAML value names: a path, a list of paths, or a map with `file` and reading options.</summary>
    public static Draws Read(Node source) => new(DrawsFiles.Read(source));

    /// <summary>Reads draws of any format from a path, which may hold the wildcards * and ?.</summary>
    public static Draws Read(string path, InputFiles files) => Read(new Node(new InputContext(files), new Location(Path.GetFileName(path)), path));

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
        if (!mapping.IsMap) return Column(mapping.Text() + element, allowed, mapping.Location);
        Func<double, double>? transform = mapping.Optional("transform") is { } word ? Transforms[word.Choice(Transforms.Keys)] : null;
        double scale = mapping.Optional("scale")?.Number(Interval.Any) ?? 1;
        if (double.IsNaN(scale)) throw new InputException([]);
        return Column(NameIn(mapping) + element, allowed, mapping.Location, value => scale * (transform?.Invoke(value) ?? value));
    }

    public double[] Column(string name, Interval allowed, Location namedAt, Func<double, double>? transform = null)
    {
        name = Names[index.Find(name, namedAt)];
        List<double> values = new(Count);
        foreach (DrawsChain chain in chains)
        {
            double[] column = chain.Column(name);
            for (int row = chain.Dropped; row < chain.Rows; row++)
            {
                double value = transform?.Invoke(column[row]) ?? column[row];
                values.Add(allowed.Contains(value) ? value : throw new InputException(chain.Locate(row, name), Refusal(column[row], value, allowed)));
            }
        }

        return [.. values];
    }

    private static string Refusal(double stored, double value, Interval allowed) =>
        double.IsNaN(stored) ? $"the value is missing. Give {allowed}, or remove this row."
        : stored.Equals(value)
            ? Invariant($"expected {allowed}, found {value}. Correct this draw. If the column is on a log scale, map it as {{column: NAME, transform: exp}}.")
        : Invariant($"expected {allowed}, and the column map turns {stored} into {value}. Check its 'transform' and 'scale'.");
}
