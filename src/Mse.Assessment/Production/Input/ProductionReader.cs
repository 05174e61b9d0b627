namespace Mse.Assessment;

/// <summary>A production model's tables: one for everything, or catch, indices and standard errors in a file each.</summary>
internal sealed class ProductionReader
{
    private readonly Table catches;
    private readonly Table indices;
    private readonly Table allIndices;
    private readonly Table? errors;
    private readonly bool split;
    private readonly CatchColumns catchColumns;
    private readonly string? predatorColumn;
    private readonly string? consumptionColumn;
    private readonly Dictionary<string, (string Values, string? Errors)> columns = [];

    public ProductionReader(Node root, ProductionSetup setup, int from, int to)
    {
        Node data = root["data"];
        split = data.IsMap && data.Peek("file") is null;
        Table all = Table.Read(split ? data["catch"] : data);
        Node? named = root.Optional("catch") is { IsMap: true } block ? block.Optional("column") : root.Optional("catch");
        Table Within(Table table) => table.Between(from, to);
        catches = Within(all).YearByYear();
        if (catches.RowCount == 0)
            throw root["years"].Error($"'{all.File}' has no row in these years. Check them.");
        allIndices = split ? Table.Read(data["indices"]) : all;
        indices = split ? Within(allIndices) : catches;
        errors =
            !split ? catches
            : data.Optional("se") is { } se ? Within(Table.Read(se))
            : null;
        int[] years = catches.Years();
        catchColumns = new CatchColumns(catches, named, data.Location);
        double[] landed = catchColumns.Total;

        // The last row may hold only a new survey.
        int count = double.IsNaN(landed[^1]) ? years.Length - 1 : years.Length;
        if (Array.FindIndex(landed, 0, count, double.IsNaN) is >= 0 and var gap)
            throw new InputException(
                catchColumns.Locate(gap),
                Invariant($"the catch of {years[gap]} is missing. ")
                    + Invariant($"Give an estimate, or 0 for a closed year. {Trimming(years, landed, gap)}")
            );
        Data = new ProductionData(
            years[0],
            landed[..count],
            setup
                .Indices.GroupBy(index => index.Index)
                .ToDictionary(same => same.Key, same => ReadIndex([.. same], years[0], count))
        );
        if (root.Optional("predation") is not { } predation)
            return;
        predatorColumn = predation["predators"].Text();
        consumptionColumn = predation.Optional("consumption")?["column"].Text();
        Data = ReadPredation(predation, count);
    }

    public ProductionData Data { get; }

    /// <summary>The values that `zeros: leave_out` has dropped.</summary>
    public List<(string Index, int Year)> Zeros { get; } = [];

    /// <summary>Tables like these that hold other data, each under the key that names its file.</summary>
    public IEnumerable<(string Key, Frame Table)> Write(ProductionData data)
    {
        int rows = data.Indices.Values.Any(index => index.Values.Length > data.Years && index.Values[^1] > 0)
            ? data.Years + 1
            : data.Years;
        Frame New() => new Frame(rows).Add("year", [.. Enumerable.Range(data.FirstYear, rows)]);
        void Add(Frame frame, string? heading, double[]? values)
        {
            if (heading is not null && !frame.Columns.ContainsKey(heading))
                frame.Add(heading, [.. values!.Append(double.NaN).Take(rows)]);
        }

        Frame first = New();
        Frame second = split ? New() : first;
        Frame third = split ? New() : first;
        foreach ((string heading, double[] landed) in catchColumns.Holding(data.Catch))
            Add(first, heading, landed);
        Add(first, predatorColumn, data.Predators);
        Add(first, consumptionColumn, data.Consumption);
        foreach ((string index, (string values, string? errorColumn)) in columns)
        {
            Add(second, values, data.Indices[index].Values);
            Add(third, errorColumn, data.Indices[index].LogSd);
        }

        return !split
            ? [("data", first)]
            : [("data.catch", first), ("data.indices", second), .. errors is null ? [] : new[] { ("data.se", third) }];
    }

    // Keeps the longer run of catches on either side of a gap.
    private static string Trimming(int[] years, double[] landed, int gap)
    {
        int next = Array.FindIndex(landed, gap, double.IsFinite);
        bool keepsLater = next >= 0 && landed.Skip(next).Count(double.IsFinite) >= gap;
        return keepsLater
            ? Invariant($"Or fit the years after it, with 'years: {{from: {years[next]}}}'.")
            : Invariant($"Or fit the years before it, with 'years: {{to: {years[gap] - 1}}}'.");
    }

    private IndexColumn ReadIndex(IndexSetup[] periods, int firstYear, int count)
    {
        Node block = periods[0].Block;
        string column = block.Optional("column")?.Text() ?? periods[0].Index;
        bool leavesOutZeros = SurveyZeros.AreLeftOut(block);
        Node? se = block.Optional("se");
        if (se is not null && errors is null)
            throw se.Error("there is no table of standard errors. Name it as 'se' under 'data'.");
        string? errorColumn = se?.Text() ?? (split && errors is not null ? column : null);
        columns[periods[0].Index] = (column, errorColumn);
        bool IsFitted(int year) => Array.Exists(periods, period => period.Covers(year));
        Table fitted = indices.InYears(IsFitted);
        Table? fittedErrors = errors?.InYears(IsFitted);
        double[] read = fitted.NumbersWithGaps(column, Interval.Any, block.Location);
        double[] values = [.. Enumerable.Repeat(double.NaN, count + 1)];
        double[]? logSd = errorColumn is null ? null : [.. values];
        double[]? readErrors = errorColumn is null
            ? null
            : fittedErrors!.NumbersWithGaps(errorColumn, Interval.NonNegative, (se ?? block).Location);
        int[] years = fitted.Years();
        int[] errorYears = fittedErrors?.Years() ?? [];
        for (int row = 0; row < years.Length; row++)
        {
            if (double.IsNaN(read[row]) || Array.Find(periods, period => period.Covers(years[row])) is not { } period)
                continue;
            Location cell = fitted.Locate(row, column);
            int year = years[row] - firstYear;
            if (read[row] < 0)
                throw new InputException(
                    cell,
                    Invariant(
                        $"an index must be above 0, found {read[row]}. Leave the cell blank, or list the year under 'leave_out'."
                    )
                );
            if (read[row] == 0)
            {
                Zeros.Add(leavesOutZeros ? (period.Index, years[row]) : throw SurveyZeros.Refusal(cell, period.Index));
                continue;
            }

            if (year < 0 || year > count)
                throw new InputException(
                    cell,
                    Invariant($"there is no catch for {years[row]}. Add it, or limit this index with 'from' or 'to'.")
                );
            values[year] = read[row];
            int errorRow = Array.IndexOf(errorYears, years[row]);
            if (logSd is not null && double.IsNaN(logSd[year] = errorRow < 0 ? double.NaN : readErrors![errorRow]))
                throw new InputException(
                    errorRow < 0 ? cell : fittedErrors!.Locate(errorRow, errorColumn!),
                    Invariant($"{column} has a value for {years[row]} but no standard error. Give one, or 0.")
                );
            if (period.Error.IsZero && period.FixedSd == 0 && !(logSd?[year] > 0))
                throw block.Error(
                    Invariant($"this index has no error at all in {years[row]}. Estimate its 'sd', or give it a positive value.")
                );
        }

        // A period whose values all lie outside `years` is merely not fitted.
        bool HasValues(IndexSetup period) =>
            !allIndices.InYears(period.Covers).IsBlank(column)
            && (
                allIndices.InYears(period.Covers).RowCount > fitted.InYears(period.Covers).RowCount
                || Enumerable.Range(0, count + 1).Any(year => values[year] > 0 && period.Covers(firstYear + year))
            );
        if (Array.Find(periods, period => !HasValues(period)) is { } empty)
            throw block.Error($"'{empty.Name}' has no values in its years. Check its column and its years, or remove it.");
        double timing = ((block.Optional("month")?.Integer(1, 12) ?? 1) - 1) / 12.0;
        return new IndexColumn(values, logSd, [.. values.Select(_ => timing)]);
    }

    private ProductionData ReadPredation(Node block, int count)
    {
        double[] predators = catches.NumbersWithGaps(predatorColumn!, Interval.NonNegative, block.Location)[..count];
        double[]? eaten = consumptionColumn is null
            ? null
            : catches.NumbersWithGaps(consumptionColumn, Interval.Positive, block["consumption"].Location)[..count];
        for (int row = 0; row < count; row++)
        {
            if (double.IsNaN(predators[row]))
                throw new InputException(
                    catches.Locate(row, predatorColumn!),
                    "the predators' biomass is missing. Give it for every year of catch, or 0."
                );
            if (predators[row] == 0 && eaten?[row] > 0)
                throw new InputException(
                    catches.Locate(row, consumptionColumn!),
                    "there is consumption in a year with no predators. Correct one of the two."
                );
        }

        return Data with
        {
            Predators = predators,
            Consumption = eaten,
        };
    }
}
