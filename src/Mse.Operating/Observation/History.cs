namespace Mse.Operating;

/// <summary>A value of a series, and the month after which procedures may see it.</summary>
internal readonly record struct Release(Month After, string Series, Observation Value);

/// <summary>Real data from yearly or monthly tables: catch and effort by month, and the named series.</summary>
internal sealed class History
{
    private readonly Dictionary<Month, double> catches = [];
    private readonly Dictionary<Month, double> efforts = [];
    private readonly Dictionary<(string Series, Month Month), Release> releases = [];
    private readonly Dictionary<string, Month> seriesEnds = [];

    /// <param name="tables">Later tables may not repeat what earlier ones gave.</param>
    /// <param name="series">The series to look for among the columns.</param>
    /// <param name="end">The first month that the data may not reach, if there is one.</param>
    /// <param name="earlier">Older data, which fill what the tables do not give.</param>
    public History(IEnumerable<Table> tables, IReadOnlyList<Series> series, Month? end, History? earlier = null)
    {
        foreach (Table table in tables)
            Add(table, series, end);
        foreach (Month closed in efforts.Keys.Where(month => efforts[month] == 0))
            catches[closed] = 0;
        if (earlier is not null)
            Revised = FillFrom(earlier);
        Releases = [.. releases.Values.OrderBy(release => release.After.Serial).ThenBy(release => release.Value.Month.Serial)];
        int[] months = [.. catches.Concat(efforts).Where(cell => !double.IsNaN(cell.Value)).Select(cell => cell.Key.Serial)];
        First = months.Length > 0 ? new Month { Serial = months.Min() } : end ?? default;
        End = end ?? (months.Length > 0 ? new Month { Serial = months.Max() + 1 } : First);
        Catch = [.. Enumerable.Range(0, End - First).Select(month => catches.GetValueOrDefault(First + month, double.NaN))];
        Effort = [.. Enumerable.Range(0, End - First).Select(month => efforts.GetValueOrDefault(First + month, double.NaN))];
    }

    /// <summary>An assessment's own data, for a scenario's tables to be laid over.</summary>
    public History(StockRecord record, IReadOnlyList<Series> series)
        : this([], series, null)
    {
        for (int month = 0; month < record.Catch.Length; month++)
            catches[new Month(record.FirstYear, 1) + month] = record.Catch[month];
        foreach (Series one in series)
        {
            foreach (Observation value in record.Series[one.Name])
                releases[(one.Name, value.Month)] = new Release(value.Month + one.Delay, one.Name, value);
        }
    }

    public Month First { get; }

    /// <summary>The month after the last.</summary>
    public Month End { get; }

    /// <summary>By month from <see cref="First"/>, with NaN for a missing one.</summary>
    public double[] Catch { get; }

    public double[] Effort { get; }

    /// <summary>In order of release.</summary>
    public IReadOnlyList<Release> Releases { get; }

    /// <summary>The months in which the tables replace a different value of the earlier data.</summary>
    public IReadOnlyList<Month> Revised { get; } = [];

    /// <summary>Whether a table has dated rows after the last catch or effort.</summary>
    public bool HasLaterRows => catches.Keys.Any(month => month - End >= 0);

    /// <summary>Catch over effort in each month that has both.</summary>
    public IEnumerable<double> CatchPerEffort =>
        Catch.Zip(Effort, (landed, effort) => effort > 0 ? landed / effort : double.NaN).Where(double.IsFinite);

    /// <summary>The month after the last row of the tables that has a value of a series, or null.</summary>
    public Month? EndOf(string series) => seriesEnds.TryGetValue(series, out Month end) ? end : null;

    /// <summary>NaN outside the data too.</summary>
    public double CatchIn(Month month) => month - First >= 0 && month - End < 0 ? Catch[month - First] : double.NaN;

    public double EffortIn(Month month) => month - First >= 0 && month - End < 0 ? Effort[month - First] : double.NaN;

    /// <summary>A series' values, oldest first.</summary>
    public IEnumerable<Observation> Values(string series) =>
        Releases.Where(release => release.Series == series).Select(release => release.Value).OrderBy(value => value.Month.Serial);

    /// <summary>The headings that a history makes no use of.</summary>
    public static IEnumerable<string> UnusedHeadings(Table table, IReadOnlyList<Series> series) =>
        table.Headings.Where(heading => !IsUsed(heading, series));

    public static bool IsUsed(string heading, IReadOnlyList<Series> series) =>
        ((string[])["", "year", "month", "date", "catch", "effort"])
            .Concat(series.SelectMany(one => one.Headings))
            .Contains(heading, StringComparer.OrdinalIgnoreCase);

    /// <summary>The catch or the mean effort of the twelve months before one, or null if any is missing.</summary>
    public double? YearBefore(Month month, Control control)
    {
        int end = month - First;
        if (end < 12 || end > Catch.Length || control == Control.FPerYear)
            return null;
        return
            (control == Control.CatchPerYear ? Catch[(end - 12)..end].Sum() : Effort[(end - 12)..end].Average())
                is double value
                    and >= 0
            ? value
            : null;
    }

    // A month's catch and effort go together, so that no catch rate is made from two sources.
    private Month[] FillFrom(History earlier)
    {
        List<Month> revised = [];
        foreach (Month month in earlier.catches.Keys.Union(earlier.efforts.Keys))
        {
            double Of(Dictionary<Month, double> values) => values.GetValueOrDefault(month, double.NaN);
            if (double.IsNaN(Of(catches)) && double.IsNaN(Of(efforts)))
                (catches[month], efforts[month]) = (Of(earlier.catches), Of(earlier.efforts));
            else if (Math.Abs(Of(catches) - Of(earlier.catches)) > 1e-6 * Of(earlier.catches))
                revised.Add(month);
        }

        foreach (((string Series, Month Month) key, Release release) in earlier.releases)
        {
            if (
                !releases.TryAdd(key, release)
                && Math.Abs(releases[key].Value.Value - release.Value.Value) > 1e-6 * release.Value.Value
            )
                revised.Add(key.Month);
        }

        return [.. revised.Distinct().OrderBy(month => month.Serial)];
    }

    private void Add(Table table, IReadOnlyList<Series> series, Month? end)
    {
        bool monthly = table.IsMonthly || !table.Has("year");
        Month[] months = monthly ? table.Months() : Array.ConvertAll(table.RowYears(), year => new Month(year, 1));
        int span = monthly ? 1 : 12;
        Location DateOf(int row) => table.Locate(row, monthly ? "month" : "year");
        if (!table.Has("catch") && !series.Any(one => one.IsIn(table)))
            throw new InputException(
                new Location(table.File),
                "there is no 'catch' column, and none named after a series. "
                    + $"Its columns are: {string.Join(", ", table.Headings)}."
            );
        for (int row = 0; row < months.Length; row++)
        {
            if (months[row] + span - end > 0)
                throw new InputException(
                    DateOf(row),
                    $"this row reaches {end}, where the simulation starts. "
                        + "Remove it, or start later. Catches after a model's last state belong under 'interim'."
                );
        }

        foreach (
            (string heading, Dictionary<Month, double> values) in (ReadOnlySpan<(string, Dictionary<Month, double>)>)
                [("catch", catches), ("effort", efforts)]
        )
        {
            if (!table.Has(heading))
                continue;
            double[] column = table.NumbersWithGaps(heading, Interval.NonNegative);
            for (int cell = 0; cell < column.Length * span; cell++)
            {
                Month month = months[cell / span] + cell % span;
                double value = column[cell / span] / span;
                if (double.IsNaN(values.GetValueOrDefault(month, double.NaN)))
                    values[month] = value;
                else if (!double.IsNaN(value))
                    throw new InputException(DateOf(cell / span), $"the {heading} of {month} is given twice. Keep one row.");
            }
        }

        for (int row = 0; row < months.Length; row++)
        {
            if (efforts.GetValueOrDefault(months[row], double.NaN) == 0 && catches.GetValueOrDefault(months[row]) > 0)
                throw new InputException(
                    DateOf(row),
                    "there is catch but no effort, and zero effort means a closure. Leave the effort blank if it is not known."
                );
        }

        foreach (Series one in series.Where(one => one.IsIn(table)))
            Add(table, one, months, monthly, DateOf);
    }

    private void Add(Table table, Series series, Month[] months, bool monthly, Func<int, Location> dateOf)
    {
        double[] values = table.Has(series.Name)
            ? table.NumbersWithGaps(series.Name, Interval.NonNegative)
            : Array.ConvertAll(months, _ => double.NaN);
        double[]? errors = table.Has($"sd[{series.Name}]")
            ? table.NumbersWithGaps($"sd[{series.Name}]", Interval.NonNegative)
            : null;
        var classes = new ClassColumns(table, series);
        for (int row = 0; row < values.Length; row++)
        {
            double[] counts = classes.In(row, dateOf(row));
            values[row] = classes.Total(values[row], counts, dateOf(row));
            if (double.IsNaN(values[row]) && counts.Length == 0)
                continue;
            Month taken = monthly || series.Measure.IsFlow ? months[row] : months[row] + (series.FirstMonthOfYear - 1);
            Month complete =
                !series.Measure.IsFlow ? taken
                : monthly ? series.EndOfPeriod(taken)
                : taken + 11;
            if (
                !releases.TryAdd(
                    (series.Name, taken),
                    new Release(
                        complete + series.Delay,
                        series.Name,
                        new Observation(taken, values[row], errors?[row] ?? double.NaN, counts)
                    )
                )
            )
                throw new InputException(dateOf(row), $"'{series.Name}' is given twice for {taken}. Keep one row.");
            if (!seriesEnds.TryGetValue(series.Name, out Month known) || months[row] + (monthly ? 1 : 12) - known > 0)
                seriesEnds[series.Name] = months[row] + (monthly ? 1 : 12);
        }
    }
}
