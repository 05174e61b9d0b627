namespace Mse.Operating;

/// <summary>The table that `at_age` names: a row for each age, or for each year and age, and a column for each vector.</summary>
internal sealed class AgeTable
{
    private readonly Table table;
    private readonly int[] ages;
    private readonly int[] years;
    private readonly HashSet<string> used = new(["age", "year", ""], StringComparer.OrdinalIgnoreCase);

    public AgeTable(Node source)
    {
        table = Table.Read(source);
        ages = table.Integers("age", 0, Limits.Bins, source.Location);
        years = table.Has("year") ? table.RowYears() : new int[ages.Length];
        FirstAge = ages.Min();
        LastAge = ages.Max();
        HashSet<(int, int)> seen = [];
        for (int row = 0; row < ages.Length; row++)
        {
            if (!seen.Add((years[row], ages[row])))
                throw new InputException(
                    table.Locate(row, "age"),
                    Invariant(
                        $"age {ages[row]} comes twice{In(years[row])}. Keep one row. Give a sex or an area its own column, such as weight_at_age_male."
                    )
                );
        }
    }

    public int FirstAge { get; }

    public int LastAge { get; }

    public string File => table.File;

    /// <summary>Whether it has a column. One that is asked for counts as used.</summary>
    public bool Has(string name)
    {
        used.Add(name);
        return table.Has(name);
    }

    /// <summary>
    /// A column's values at age, in each of the last years that have any, oldest first. The year is 0 if there are none.
    /// </summary>
    public (int Year, double[] Values)[] Column(string name, Interval allowed, int lastYears)
    {
        double[] values = table.NumbersWithGaps(name, allowed);
        int[] given = [.. years.Where((_, row) => !double.IsNaN(values[row])).Distinct().Order().TakeLast(lastYears)];
        if (given.Length == 0)
            throw new InputException(table.Locate(0, name), "this column is empty. Fill it in, or remove it.");
        double At(int year, int age)
        {
            int row = Enumerable.Range(0, ages.Length).FirstOrDefault(place => years[place] == year && ages[place] == age, -1);
            return row >= 0 && !double.IsNaN(values[row])
                ? values[row]
                : throw new InputException(
                    table.Locate(row >= 0 ? row : Array.IndexOf(years, year), name),
                    Invariant($"there is no value for age {age}{In(year)}. Give every age from {FirstAge} to {LastAge}.")
                );
        }

        return Array.ConvertAll(given, year =>
            (year, Enumerable.Range(FirstAge, LastAge - FirstAge + 1).Select(age => At(year, age)).ToArray())
        );
    }

    /// <summary>Throws if a column was never asked for.</summary>
    public void RequireAllUsed()
    {
        if (table.Headings.FirstOrDefault(heading => !used.Contains(heading)) is { } unused)
            throw new InputException(
                new Location(table.File, 1, unused),
                $"nothing reads this column. Rename it or remove it. {Spelling.Suggest(unused, used.Where(name => name.Length > 0))}"
            );
    }

    private static string In(int year) => year > 0 ? Invariant($" in {year}") : "";
}
