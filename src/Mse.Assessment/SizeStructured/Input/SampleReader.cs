namespace Mse.Assessment;

/// <summary>
/// Compiles random samples into counts by month, group and class.
/// A row gives a `weight` as measured, or a bin's `lower` and `upper` edges.
/// </summary>
internal sealed class SampleReader(SizeStructure structure, TotalCatch total)
{
    public WholeGrams? WholeGrams { get; private set; }

    /// <summary>The bin of a peeled weight. One that lies on an edge goes to the bin above.</summary>
    public static int Bin(double grams, SizeStructure structure) =>
        (int)Math.Min(grams / structure.BinWidth + 1e-9, structure.Bins.Count - 1);

    /// <summary>Whether a month lies in any of a list of periods, each with `from` and `to`.</summary>
    public static Func<Month, bool> Periods(Node? list)
    {
        (Month From, Month To)[] periods = [.. list?.OneOrMore().Select(Period) ?? []];
        return month => periods.Any(period => month - period.From >= 0 && period.To - month >= 0);
    }

    public SizeSample[] Read(Node source)
    {
        Table table = Table.Read(source);
        double[][] counts = Counts(table);
        int[] months = total.Place(table, row => counts.Any(group => group[row] > 0));
        Func<Month, bool> isCoarse = Periods(TotalCatch.Option(source, "whole_grams"));
        bool ToTheGram(int month) => isCoarse(total.First + month);
        int[] classes =
            table.Has("weight") || !table.Has("lower")
                ? ClassesOfWeights(table, source, row => ToTheGram(months[row]))
                : ClassesOfBins(table, source);
        return
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .GroupBy(row => months[row])
                .OrderBy(month => month.Key)
                .Select(month =>
                {
                    double[][] compiled =
                    [
                        .. counts.Select(_ => new double[ToTheGram(month.Key) ? WholeGrams!.Classes : structure.Bins.Count]),
                    ];
                    foreach (int row in month)
                    {
                        for (int group = 0; group < counts.Length; group++)
                            compiled[group][classes[row]] += counts[group][row];
                    }

                    return new SizeSample(month.Key, ToTheGram(month.Key), compiled);
                })
                .Where(sample => sample.Total > 0),
        ];
    }

    private static (Month From, Month To) Period(Node period) =>
        period["to"].Month() - period["from"].Month() >= 0
            ? (period["from"].Month(), period["to"].Month())
            : throw period.Error("'to' comes before 'from'. Swap them.");

    // [group][row], from a column for each group, or from `group` with a `count` that is 1 if there is no such column.
    private static double[][] Counts(Table table)
    {
        double[] Column(string heading) => Array.ConvertAll(table.Integers(heading, 0, int.MaxValue), count => (double)count);
        if (!table.Has("group"))
            return [.. SizeSample.Groups.Select(Column)];
        string[] groups = table.Texts("group");
        int unknown = Array.FindIndex(groups, group => !SizeSample.Groups.Contains(group));
        if (unknown >= 0)
            throw new InputException(
                table.Locate(unknown, "group"),
                $"'{groups[unknown]}' is not a group. {Spelling.Suggest(groups[unknown], SizeSample.Groups)}"
            );
        double[]? counts = table.Has("count") ? Column("count") : null;
        return
        [
            .. SizeSample.Groups.Select(name => groups.Select((group, row) => group == name ? counts?[row] ?? 1 : 0).ToArray()),
        ];
    }

    private int[] ClassesOfWeights(Table table, Node source, Func<int, bool> toTheGram)
    {
        double[] weights = table.Numbers("weight", Interval.NonNegative);
        double peeling = TotalCatch.Option(source, "peeling_factor")?.Number(new Interval(0, 1, OpenLower: true))
            ?? throw source.Error(
                "add 'peeling_factor' beside 'file': 0.78 for seabob tails weighed unpeeled, or 1 if they were peeled."
            );
        source.ThrowIfErrors();
        if (Enumerable.Range(0, table.RowCount).Any(toTheGram))
        {
            WholeGrams =
                structure.Bins.Count * structure.BinWidth / peeling <= 10_000
                    ? new WholeGrams(structure, peeling)
                    : throw source.Error(
                        "the bins reach past 10,000 g before peeling, too far to count in whole grams. "
                            + "Check 'bins' and 'peeling_factor'."
                    );
        }

        return
        [
            .. weights.Select(
                (grams, row) =>
                    !toTheGram(row) ? Bin(grams * peeling, structure)
                    : double.IsInteger(grams) ? (int)Math.Min(grams, WholeGrams!.Classes - 1)
                    : throw new InputException(
                        table.Locate(row, "weight"),
                        Invariant($"{grams} is not a whole number, but 'whole_grams' covers this month. Correct one of them.")
                    )
            ),
        ];
    }

    private int[] ClassesOfBins(Table table, Node source)
    {
        if ((TotalCatch.Option(source, "whole_grams") ?? TotalCatch.Option(source, "peeling_factor")) is { } option)
            throw option.Error("this needs a column 'weight'. Bins given by 'lower' and 'upper' are of peeled weight already.");
        double[] upper = table.NumbersWithGaps("upper", Interval.Positive);
        double width = structure.BinWidth;
        return
        [
            .. table
                .Numbers("lower", Interval.NonNegative)
                .Select(
                    (lower, row) =>
                    {
                        // Finer bins are merged, and the plus group needs no upper edge.
                        int bin = Bin(lower, structure);
                        return bin == structure.Bins.Count - 1 || (upper[row] > lower && upper[row] <= (bin + 1 + 1e-6) * width)
                            ? bin
                            : throw new InputException(
                                table.Locate(row, "upper"),
                                Invariant(
                                    $"the bin from {lower} g must end by {(bin + 1) * width:0.####} g to fit the model's bins, "
                                )
                                    + Invariant(
                                        $"which are {width:0.####} g wide from 0. Change 'bins', or give a column 'weight'."
                                    )
                            );
                    }
                ),
        ];
    }
}
