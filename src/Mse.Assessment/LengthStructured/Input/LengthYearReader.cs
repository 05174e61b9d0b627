namespace Mse.Assessment;

/// <summary>
/// Reads what is given for each year: weight, maturity, the weight on M, covariates, growth and the shares of females.
/// </summary>
internal sealed class LengthYearReader(Node root, LengthGrid grid, int firstYear, int lastYear)
{
    private readonly Node data = root["data"];
    private readonly Node biology = root.Block("biology");
    private readonly Table? yearly = root["data"].Optional("years") is { } source
        ? Table.Read(source).Between(firstYear, lastYear)
        : null;
    private readonly int[] years = [.. Enumerable.Range(firstYear, lastYear - firstYear + 1)];
    private readonly Func<int, string[]> growthBlocks = root.Block("growth").Optional("blocks") is { } blocks
        ? LengthReader.Schedule(blocks, firstYear, names => LengthReader.SeasonBlocks(names, grid))
        : _ => [.. Enumerable.Repeat("all", grid.Seasons)];

    public LengthYear[] Read(LengthRecruitment recruitment, PredationIndex? predation)
    {
        double[] a = Input("weight_a", Interval.Positive);
        double[] b = Input("weight_b", Interval.Positive);
        if (predation is not null && yearly?.Has("m_weight") == true)
            root["predation"].Report("data.years has a column 'm_weight', which also weighs M by year. Keep one.");
        double[] mWeights = predation?.Multipliers(firstYear, years.Length) ?? Input("m_weight", Interval.Positive, 1);
        double[][] maturity = ReadMaturity();
        double[][] covariates =
        [
            .. recruitment.Covariates.Select(name =>
                Column(name, Interval.Any)
                ?? throw root["recruitment"]
                    ["covariates"]
                    .Error($"there is no column '{name}' in a table named as data.years. Add it.")
            ),
        ];
        if (recruitment.DeviationsFollowCovariates && covariates.All(column => column.Distinct().Count() == 1))
            root["recruitment"]
                ["covariates"]
                .Report("these never change, so deviations cannot follow them. Check their columns.");
        Dictionary<int, (double[] Shares, double SampleSize)> females = data.Optional("females") is { } source
            ? ReadFemales(Table.Read(source).Between(firstYear, years[^1]), grid)
            : [];
        return
        [
            .. years.Select(
                (year, i) =>
                    new LengthYear(
                        a[i],
                        b[i],
                        maturity[i],
                        mWeights[i],
                        [.. covariates.Select(column => column[i])],
                        growthBlocks(year)
                    )
                    {
                        Females = females.GetValueOrDefault(year).Shares ?? [],
                        FemaleSampleSize = females.GetValueOrDefault(year).SampleSize,
                    }
            ),
        ];
    }

    public Dictionary<string, double[]> ReadGrowthMatrices()
    {
        if (data.Optional("growth") is not { } source)
            return [];
        Table table = Table.Read(source);
        string[] used = [.. years.SelectMany(growthBlocks).Distinct()];
        string[] names = table.Has("block") ? table.Texts("block") : table.Names("block", used);
        var rows = table.AtLength(
            grid,
            names.Zip(table.Bins(grid, "from")),
            table.Numbers("probability", Interval.Share),
            0,
            "to"
        );
        return used.Union(names)
            .ToDictionary(
                block => block,
                block =>
                    Enumerable
                        .Range(0, grid.Bins)
                        .SelectMany(from =>
                            rows.TryGetValue((block, from), out (double[] Values, int Row) row)
                            && LengthSeason.IsGrowthRow(row.Values)
                                ? row.Values
                                : throw new InputException(
                                    row.Values is null ? new Location(table.File) : table.Locate(row.Row, "probability"),
                                    Invariant($"in block '{block}', the probabilities of growing from ")
                                        + Invariant($"{grid.Midpoints[from]} must add up to 1. Check 'from' and 'to'.")
                                )
                        )
                        .ToArray()
            );
    }

    private static Dictionary<int, (double[] Shares, double SampleSize)> ReadFemales(Table table, LengthGrid grid)
    {
        int[] years = table.RowYears();
        double[] sizes = table.Numbers("sample_size", Interval.NonNegative);
        var samples = table.AtLength(grid, years, table.NumbersWithGaps("proportion", Interval.Share), double.NaN);
        int odd = Enumerable.Range(0, years.Length).FirstOrDefault(row => sizes[row] != sizes[samples[years[row]].Row], -1);
        return odd < 0
            ? samples.ToDictionary(sample => sample.Key, sample => (sample.Value.Values, sizes[sample.Value.Row]))
            : throw new InputException(
                table.Locate(odd, "sample_size"),
                "a year has one sample size, which applies to each of its lengths. Make them the same."
            );
    }

    // Equation 23, or a table.
    private double[][] ReadMaturity()
    {
        if (data.Optional("maturity") is not { } source)
        {
            double[] l50 = Input("maturity_l50", Interval.Any);
            double[] slope = Input("maturity_slope", Interval.Positive);
            double[] most = Input("maturity_max", Interval.Share, 1);
            return
            [
                .. years.Select(
                    (_, i) => Array.ConvertAll(grid.Midpoints, length => most[i] * Selectivity.Logistic(length, l50[i], slope[i]))
                ),
            ];
        }

        Table table = Table.Read(source).Between(firstYear, years[^1]);
        bool byYear = table.Has("year");
        var curves = table.AtLength(
            grid,
            byYear ? table.RowYears() : new int[table.RowCount],
            table.Numbers("proportion", Interval.Share),
            double.NaN
        );
        return
        [
            .. years.Select(year =>
                curves.GetValueOrDefault(byYear ? year : 0).Values is { } curve && !curve.Any(double.IsNaN)
                    ? curve
                    : throw new InputException(
                        new Location(table.File),
                        Invariant(
                            $"some bins have no maturity{(byYear ? Invariant($" in {year}") : "")}. Give a row for every bin."
                        )
                    )
            ),
        ];
    }

    // A key under `biology` for all years, or a column of the same name.
    private double[] Input(string name, Interval allowed, double? otherwise = null)
    {
        if (Column(name, allowed) is not { } column)
            return
            [
                .. Enumerable.Repeat(
                    otherwise is null
                        ? biology[name].Number(allowed)
                        : biology.Optional(name)?.Number(allowed) ?? otherwise.Value,
                    years.Length
                ),
            ];
        biology.Optional(name)?.Report($"data.years also has a column '{name}'. Keep one.");
        return column;
    }

    private double[]? Column(string name, Interval allowed)
    {
        if (yearly is null || !yearly.Has(name))
            return null;
        Dictionary<int, double> values = yearly.Years().Zip(yearly.NumbersWithGaps(name, allowed)).ToDictionary();
        return
        [
            .. years.Select(year =>
                values.GetValueOrDefault(year, double.NaN) is var value and not double.NaN
                    ? value
                    : throw new InputException(
                        new Location(yearly.File, 0, name),
                        Invariant($"there is no value for {year}. Give one for every fitted year.")
                    )
            ),
        ];
    }
}
