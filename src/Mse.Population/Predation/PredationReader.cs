namespace Mse.Population;

/// <summary>Reads a `predation:` block: predators' `biomass` and `diet` tables, or a ready-made `index`.</summary>
internal static class PredationReader
{
    private const string OtherPredators = "complete_predators";

    public static PredationIndex Read(Node block)
    {
        (int firstYear, double[] values, Predator[] predators) = block.Optional("index") is { } index
            ? ReadIndex(index)
            : ReadPredators(block);
        int empty = Array.FindIndex(values, value => value == 0);
        if (empty >= 0)
            throw block.Error(
                Invariant(
                    $"the index is 0 in {firstYear + empty}, which would leave no natural mortality. Check that year's rows."
                )
            );
        int lastYear = firstYear + values.Length - 1;
        return new PredationIndex(
            firstYear,
            values,
            predators,
            ReadYears(block.Block("base_years"), firstYear, lastYear),
            block.Location
        );
    }

    /// <summary>Reads `{from, to}`, which lie within a span of years and default to its ends.</summary>
    public static (int From, int To) ReadYears(Node block, int firstYear, int lastYear)
    {
        int from = block.Optional("from")?.Integer(firstYear, lastYear) ?? firstYear;
        return (from, block.Optional("to")?.Integer(from, lastYear) ?? lastYear);
    }

    // A table with `year` and a column, or the values themselves: {first_year: 1984, values: [...]}.
    private static (int, double[], Predator[]) ReadIndex(Node source)
    {
        if (source.Peek("values") is not null)
        {
            int firstYear = source["first_year"].Integer(1, 9999);
            double[] values = source["values"].Numbers(Interval.Positive);
            return values.Length > 0
                ? (firstYear, values, [])
                : throw source.Error("'values' is empty. Give the index for each year.");
        }

        Table table = Table.Read(source).YearByYear();
        string column = (source.IsMap ? source.Optional("column")?.Text() : null) ?? "index";
        return (table.Years()[0], table.Numbers(column, Interval.Positive, source.Location), []);
    }

    private static (int, double[], Predator[]) ReadPredators(Node block)
    {
        Table biomass = Table.Read(block["biomass"]).YearByYear();
        Table diet = Table.Read(block["diet"]);
        int[] years = biomass.Years();
        string[] names = block.Optional("predators") is { } chosen
            ? [.. chosen.OneOrMore().Select(name => name.Text()).Distinct()]
            : [.. biomass.Headings.Where(heading => !heading.Equals("year", StringComparison.OrdinalIgnoreCase))];
        if (names.Length == 0)
            throw block["biomass"].Error("there is no predator. Give a column of biomass for each, beside 'year'.");
        bool yearly = block.Optional("form")?.Choice("mean_diet", "yearly_diet") == "yearly_diet";
        double whole = block.Optional("diet_unit")?.Choice("proportion", "percent") == "percent" ? 100 : 1;
        if (yearly && !diet.Has("year"))
            throw block["diet"].Error("'form: yearly_diet' needs a 'year' column here, and a column for each predator.");

        double[][] frequencies = [.. names.Select(name => Frequencies(diet, name, whole, block["diet"].Location))];
        frequencies = Array.ConvertAll(frequencies, column =>
            yearly ? ByYear(diet, column, years) : Repeat(column.Where(double.IsFinite).Average(), years)
        );
        DietFill?[] fills = yearly ? FillGaps(block, diet, years, names, frequencies) : new DietFill?[names.Length];
        Predator[] predators =
        [
            .. names.Select(
                (name, place) =>
                    new Predator(
                        name,
                        [.. biomass.Numbers(name, Interval.NonNegative, block.Location).Zip(frequencies[place], (b, p) => b * p)],
                        fills[place]
                    )
            ),
        ];
        return (years[0], [.. years.Select((_, year) => predators.Sum(predator => predator.Pressure[year]))], predators);
    }

    // A predator's column, or its row in a table of `predator` and `frequency`, as proportions.
    private static double[] Frequencies(Table diet, string name, double whole, Location namedAt)
    {
        bool byRow = diet.Has("predator") && !diet.Has("year");
        string column = byRow ? "frequency" : name;
        double[] values = diet.NumbersWithGaps(column, new Interval(0, 100), namedAt);
        int over = Array.FindIndex(values, value => value > whole);
        if (over >= 0)
            throw new InputException(
                diet.Locate(over, column),
                "a proportion cannot be over 1. For percentages, set 'diet_unit: percent'."
            );
        if (byRow)
            values =
            [
                .. diet.Texts("predator")
                    .Zip(values)
                    .Where(row => row.First.Equals(name, StringComparison.OrdinalIgnoreCase))
                    .Select(row => row.Second),
            ];
        return values.Any(double.IsFinite)
            ? Array.ConvertAll(values, value => value / whole)
            : throw new InputException(
                namedAt,
                $"'{diet.File}' has no diet for '{name}'. Add it, or leave it out of 'predators'."
            );
    }

    private static DietFill?[] FillGaps(Node block, Table diet, int[] years, string[] names, double[][] frequencies)
    {
        double[][] complete = [.. frequencies.Where(column => column.All(double.IsFinite))];
        double[] others =
        [
            .. years.Select((_, year) => complete.Length > 0 ? complete.Average(column => column[year]) : double.NaN),
        ];
        Node fill = block.Block("fill");
        return
        [
            .. names.Select(
                (name, place) =>
                {
                    Node? stated = fill.Optional(name);
                    string covariate = stated?.Text() ?? OtherPredators;
                    if (frequencies[place].All(double.IsFinite))
                        return null;
                    double[] values =
                        covariate == OtherPredators
                            ? others
                            : ByYear(diet, diet.NumbersWithGaps(covariate, Interval.Any, stated?.Location), years);
                    return DietFill.Apply(frequencies[place], values, covariate)
                        ?? throw (stated ?? block["diet"]).Error(
                            Invariant($"the gaps in the diet of '{name}' cannot be filled from {covariate}, ")
                                + "which needs a value in each gap and must vary over "
                                + Invariant($"at least {DietFill.LeastYears} other years. Name a column of the ")
                                + Invariant($"diet table in 'fill: {{{name}: COLUMN}}', or use 'form: mean_diet'.")
                        );
                }
            ),
        ];
    }

    private static double[] ByYear(Table table, double[] column, int[] years)
    {
        int[] rows = table.Years();
        return Array.ConvertAll(years, year => Array.IndexOf(rows, year) is >= 0 and int row ? column[row] : double.NaN);
    }

    private static double[] Repeat(double value, int[] years) => Array.ConvertAll(years, _ => value);
}
