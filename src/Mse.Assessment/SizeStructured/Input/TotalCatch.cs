namespace Mse.Assessment;

/// <summary>The table of total landings, which sets the model's months. Landings are kg, and still include white belly.</summary>
internal sealed class TotalCatch
{
    /// <summary>Tables that differ by less than this share are taken to agree but for rounding.</summary>
    public const double Rounding = 0.001;

    private readonly Location?[] stated;
    private readonly bool[] isMonthly;

    private TotalCatch(Month first, int months)
    {
        First = first;
        Landings = [.. Enumerable.Repeat(double.NaN, months)];
        stated = new Location?[months];
        isMonthly = new bool[months];
    }

    public Month First { get; }

    /// <summary>NaN where missing. A year's landings are spread evenly over its open months.</summary>
    public double[] Landings { get; }

    /// <summary>The first month with a total of its own, or the number of months if there is none.</summary>
    public int FirstMonthly => Array.IndexOf(isMonthly, true) is >= 0 and int month ? month : Landings.Length;

    /// <summary>A table's `catch` column in kg.</summary>
    public static double[] Kilograms(Table table, Node source)
    {
        double perUnit = Option(source, "unit")?.Choice("kg", "lb", "t") switch
        {
            "lb" => Grading.GramsPerPound / 1000,
            "t" => 1000,
            _ => 1,
        };
        return Array.ConvertAll(table.NumbersWithGaps("catch", Interval.NonNegative), weight => weight * perUnit);
    }

    /// <summary>An option of a table, which has none if it is given as a bare path.</summary>
    public static Node? Option(Node source, string key) => source.IsMap ? source.Optional(key) : null;

    /// <summary>Tail weight over the weight in which whole years' landings are given.</summary>
    public static double YearlyTailShare(Node? setting) => setting?.Number(new Interval(0, 1, OpenLower: true)) ?? 1;

    public static int[] ClosedMonths(Node? list)
    {
        int[] closed = [.. list?.OneOrMore().Select(item => item.Integer(1, 12)).Distinct() ?? []];
        return closed.Length < 12 ? closed : throw list!.Error("leave at least one month open.");
    }

    public static TotalCatch Read(Node source)
    {
        Table table = Table.Read(source);
        double[] landings = Kilograms(table, source);
        (Month First, int Length)[] periods = Periods(table);
        int[] closed = ClosedMonths(Option(source, "closed_months"));
        Node? gross = Option(source, "yearly_tail_share");
        double tailShare = YearlyTailShare(gross);
        if (gross is not null && periods.All(period => period.Length == 1))
            throw gross.Error(
                $"this converts whole years' landings, and '{table.File}' has only months. "
                    + "Remove it, or use 'multiplier' for every row."
            );
        Month first = periods.MinBy(period => period.First.Serial).First;
        int months = periods.Max(period => period.First - first + period.Length);
        if (months > 12 * Limits.Years)
            throw new InputException(
                new Location(table.File),
                Invariant($"the table spans over {Limits.Years} years from {first}. Check its years.")
            );

        var total = new TotalCatch(first, months);
        for (int row = 0; row < table.RowCount; row++)
        {
            for (int month = periods[row].First - first, end = month + periods[row].Length; month < end; month++)
            {
                if (total.stated[month] is { } earlier)
                    throw new InputException(
                        table.Locate(row, "catch"),
                        Invariant($"line {earlier.Line} already covers {first + month}. ")
                            + "Give each month once, and a year either whole or by month."
                    );
                total.stated[month] = table.Locate(row, "catch");
                total.isMonthly[month] = periods[row].Length == 1;
                total.Landings[month] =
                    total.isMonthly[month] ? landings[row]
                    : closed.Contains((first + month).Number) ? 0
                    : tailShare * landings[row] / (12 - closed.Length);
            }
        }

        return total.Landings.Any(weight => weight > 0)
            ? total
            : throw new InputException(new Location(table.File), "no month has any catch. Check the 'catch' column.");
    }

    /// <summary>The month's own total. NaN if it is missing, or known only by the year.</summary>
    public double OfMonth(int month) => isMonthly[month] ? Landings[month] : double.NaN;

    /// <summary>
    /// Each row's month as the model counts them. A row that holds something must fall in a month with fishing.
    /// </summary>
    public int[] Place(Table table, Func<int, bool> holdsSomething) =>
        [
            .. table
                .Months()
                .Select(
                    (month, row) =>
                    {
                        int place = month - First;
                        if (place < 0 || place >= Landings.Length)
                            throw new InputException(
                                table.Locate(row, "month"),
                                $"{month} is outside the total catch, which runs from {First} to "
                                    + $"{First + (Landings.Length - 1)}. Extend that table, or remove this row."
                            );
                        return Landings[place] == 0 && holdsSomething(row)
                            ? throw new InputException(
                                table.Locate(row, "month"),
                                $"the total catch of {month} is zero ({Where(place)}), "
                                    + "so nothing can have been landed. Correct one of the tables."
                            )
                            : place;
                    }
                ),
        ];

    public void RequireWithinTotal(int month, double landed, string what, Location location)
    {
        if (landed > OfMonth(month) * (1 + Rounding))
            throw new InputException(
                location,
                Invariant($"{what} in {First + month} comes to {landed:N0} kg, above the total catch ")
                    + Invariant($"of {Landings[month]:N0} kg ({Where(month)}). Check both, and their 'unit'.")
            );
    }

    // A row with a year and no month is the whole year's.
    private static (Month First, int Length)[] Periods(Table table)
    {
        if (!table.Has("year"))
            return [.. table.Months().Select(month => (month, 1))];
        double[] numbers = table.Has("month")
            ? table.NumbersWithGaps("month", new Interval(1, 12))
            : [.. Enumerable.Repeat(double.NaN, table.RowCount)];
        return
        [
            .. (numbers.All(double.IsNaN) ? table.RowYears() : table.CalendarYears()).Select(
                (year, row) =>
                    double.IsNaN(numbers[row]) ? (new Month(year, 1), 12)
                    : double.IsInteger(numbers[row]) ? (new Month(year, (int)numbers[row]), 1)
                    : throw new InputException(
                        table.Locate(row, "month"),
                        "expected a month from 1 to 12, or a blank for the whole year."
                    )
            ),
        ];
    }

    private string Where(int month) =>
        Invariant($"{Path.GetFileName(stated[month]!.Value.File)}, line {stated[month]!.Value.Line}");
}
