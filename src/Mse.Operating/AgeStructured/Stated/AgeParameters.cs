namespace Mse.Operating;

/// <summary>An area, a sex or a growth morph, with its share of the recruits. The only one of its kind has no name.</summary>
internal readonly record struct StockPart(string Name, double Share);

/// <summary>Values at age, for each of the years that a future draws from or for all alike.</summary>
internal sealed record AtAge(Parameter[][] Years)
{
    public double[] In(Draw draw, int year) => draw[Years[Math.Min(year, Years.Length - 1)]];
}

/// <summary>
/// Finds the parameters of a stated stock. A name may end in the parts that it is for, as in `linf_male` or
/// `start_numbers_north_male`, and the fullest name wins.
/// </summary>
internal sealed class AgeParameters(ParameterTable table, AgeTable? atAge, int firstAge, int ages, int resampledYears)
{
    /// <summary>The parameters of life history, which may end in a part's name.</summary>
    public static readonly string[] Stems =
    [
        "linf",
        "growth_k_per_year",
        "t0",
        "length_at_age",
        "length_cv",
        "weight_a",
        "weight_b",
        "weight_at_age",
        "catch_weight_at_age",
        "m_per_year",
        "m_at_age",
        "maturity_a50",
        "maturity_l50",
        "maturity_slope",
        "maturity_at_age",
        "start_numbers",
    ];

    private readonly Dictionary<string, Parameter> values = [];
    private readonly Dictionary<string, AtAge> vectors = [];

    public ParameterTable Table => table;

    public int LastAge => firstAge + ages - 1;

    /// <summary>The years that the table gave for resampling. Empty if it gave none.</summary>
    public int[] Years { get; private set; } = [];

    public List<Assumption> Assumptions { get; } = [];

    /// <summary>Which of some ways to state one quantity is used for these parts, or null.</summary>
    /// <returns>The way, its full name, and the share of its value that belongs to the parts.</returns>
    public (string Stem, string Name, double Share)? Find(StockPart[] parts, params string[] stems)
    {
        StockPart[] named = [.. parts.Where(part => part.Name.Length > 0)];
        foreach (
            IGrouping<int, int> masks in Enumerable
                .Range(0, 1 << named.Length)
                .GroupBy(int.PopCount)
                .OrderByDescending(size => size.Key)
        )
        {
            List<(string Stem, string Name, double Share)> found = [];
            foreach (int mask in masks)
            {
                ILookup<bool, StockPart> inName = named
                    .Index()
                    .ToLookup(part => (mask >> part.Index & 1) == 1, part => part.Item);
                string ending = string.Concat(inName[true].Select(part => $"_{part.Name}"));
                double share = inName[false].Aggregate(1.0, (product, part) => product * part.Share);
                found.AddRange(stems.Where(stem => Has(stem + ending)).Select(stem => (stem, stem + ending, share)));
            }

            if (found.Count > 1)
                throw table.Error(
                    $"both '{found[0].Name}' and '{found[1].Name}' apply to the same fish. Keep one, or name each part in full."
                );
            if (found.Count == 1)
                return found[0];
        }

        return null;
    }

    /// <summary>A single value, which is required unless it has a default.</summary>
    public Parameter Value(StockPart[] parts, string stem, Interval allowed, double? otherwise = null)
    {
        string name = Find(parts, stem)?.Name ?? stem;
        if (!values.TryGetValue(name, out Parameter? found))
            values[name] = found = table.Declare(name, allowed, otherwise);
        return found;
    }

    /// <summary>A vector of biology, which a table may give by year. Null if it is not given.</summary>
    public AtAge? Biology(StockPart[] parts, string stem, Interval allowed) =>
        Find(parts, stem) is { } found ? Vector(found.Name, allowed, resampledYears) : null;

    /// <summary>A vector that <see cref="Find"/> has found, in some last years of the table.</summary>
    public AtAge Vector(string name, Interval allowed, int lastYears = 1)
    {
        if (!vectors.TryGetValue(name, out AtAge? found))
            vectors[name] = found = table.DeclareVector(name, ages, allowed, first: firstAge) is { } stated
                ? new AtAge([stated])
                : FromTable(name, allowed, lastYears);
        return found;
    }

    /// <summary>A list in the scenario.</summary>
    public AtAge Listed(string name, Node list, Interval allowed) =>
        new([table.DeclareVector(name, ages, allowed, list, firstAge)!]);

    /// <summary>Reports the parameters of life history, or with one of some other stems, that no fish took.</summary>
    public void RefuseUnused(string[] otherStems)
    {
        foreach (string key in table.Unread.Where(key => IsOneOf([.. Stems, .. otherStems], key)))
        {
            table.Refuse(
                key,
                key.StartsWith("maturity", StringComparison.Ordinal) && key.Split('_').Contains("male")
                    ? "only females count in the SSB, so the males' maturity changes nothing. Remove this key."
                    : "no fish takes this value. Either another key gives them all their own, or its ending is not the name of a sex, a morph or, for numbers, an area."
            );
        }
    }

    public static bool IsOneOf(string[] stems, string key) =>
        stems.Any(stem => key == stem || key.StartsWith(stem + "_", StringComparison.Ordinal));

    private bool Has(string name) => (atAge?.Has(name) == true) | table.Has(name) | table.HasVector(name, firstAge);

    private AtAge FromTable(string name, Interval allowed, int lastYears)
    {
        if (atAge?.Has(name) != true)
            throw table.Error(
                Invariant($"'{name}' needs a value for each age: a list, or columns {name}[{firstAge}] and on in the draws.")
            );
        (int Year, double[] Values)[] column = atAge.Column(name, allowed, lastYears);
        int[] years = Array.ConvertAll(column, year => year.Year);
        if (years.Length > 1 && Years.Length > 0 && !years.SequenceEqual(Years))
            throw new InputException(
                new Location(atAge.File, 1, name),
                Invariant(
                    $"its last years are {years[0]} to {years[^1]}, and another column's {Years[0]} to {Years[^1]}. Give them the same years, or one year."
                )
            );
        if (years.Length > 1)
            Years = years;
        string when =
            years[0] == 0 ? ""
            : years.Length == 1 ? Invariant($" of {years[0]}")
            : Invariant($" of {years[0]} to {years[^1]}, resampled");
        Assumptions.Add(new Assumption(name, Invariant($"{ages} values{when}"), Path.GetFileName(atAge.File)));
        return new AtAge(Array.ConvertAll(column, year => Array.ConvertAll(year.Values, value => new Parameter(name, value))));
    }
}
