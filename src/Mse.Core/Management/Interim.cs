using System.Globalization;

namespace Mse.Core;

/// <summary>
/// An `interim:` block: the fishing between a model's last state and the first advice. It is the status quo, or stated catches.
/// </summary>
internal sealed class Interim
{
    private const string Forms = "{catch: {2025: 3000, 2026: 3000}}, {catch: FILE} or {f: status_quo}";

    // By the first month of a year, or by month.
    private readonly SortedDictionary<int, double> catches = [];
    private readonly Node block;
    private readonly int monthsEach = 12;
    private int firstRow = int.MaxValue;

    public Interim(Node block)
    {
        this.block = block;
        bool isTable = !block.IsMap || block.Peek("file") is not null;
        Node? stated = isTable ? block : block.Optional("catch");
        IsStatusQuo = !isTable && block.Optional("f")?.Choice("status_quo") is not null;
        if (IsStatusQuo == stated is not null)
            throw block.Error($"write one of: {Forms}.");
        if (stated is null)
            return;
        if (stated.IsList || stated.IsNumber)
            throw stated.Error("give each catch its year, such as {2025: 3000, 2026: 3000}, or name a table.");
        if (stated.IsMap && stated.Peek("file") is null)
            ReadYears(stated);
        else
            monthsEach = ReadTable(stated);
        if (catches.Count == 0)
            throw stated.Error("there is no catch here. Give one for each interim year, or 0 for a closed one.");
    }

    public bool IsStatusQuo { get; }

    /// <summary>The table of catches, if there is one.</summary>
    public string? File { get; private set; }

    /// <summary>The first month that is listed. A blank counts, or it would move an undated stock by a year.</summary>
    public Month? First => IsStatusQuo ? null : new Month { Serial = Math.Min(firstRow, catches.Keys.First()) };

    /// <summary>The month after the last stated catch.</summary>
    public Month? End => IsStatusQuo ? null : new Month { Serial = catches.Keys.Last() + monthsEach };

    public InputException Error(string message) => block.Error(message);

    /// <summary>Throws unless every month from <paramref name="first"/> up to <paramref name="end"/> has its fishing.</summary>
    public void Require(Month first, Month end)
    {
        string[] missing = [.. Periods(first, end).Where(period => !IsStatusQuo && !catches.ContainsKey(period)).Select(Name)];
        if (missing.Length > 0)
            throw Error(
                $"the interim runs from {first} to {end - 1}, and has no catch for "
                    + $"{string.Join(", ", missing.Take(6))}. Add it, or 0 for no fishing."
            );
    }

    /// <summary>The years or months whose catch lies outside an interim.</summary>
    public string[] Unused(Month first, Month end) => [.. catches.Keys.Except(Periods(first, end)).Select(Name)];

    /// <summary>Whether a catch given for a year must fit into the part of it before <paramref name="end"/>.</summary>
    public bool CutsAYearShort(Month end) => !IsStatusQuo && monthsEach == 12 && end.Number > 1;

    /// <summary>
    /// A month's catch. A year's is divided by <paramref name="weight"/> among its months in the interim. NaN for the status quo.
    /// </summary>
    public double CatchIn(Month month, Month first, Month end, Func<Month, double> weight)
    {
        if (!catches.TryGetValue(PeriodOf(month), out double total))
            return double.NaN;
        int from = Math.Max(first.Serial, PeriodOf(month));
        int to = Math.Min(end.Serial, PeriodOf(month) + monthsEach);
        double weights = 0;
        for (int serial = from; serial < to; serial++)
            weights += weight(new Month { Serial = serial });
        return weights > 0 ? total * weight(month) / weights : total / (to - from);
    }

    public string Describe(Month first, Month end) =>
        IsStatusQuo
            ? "the F of the last year"
            : "a catch of "
                + string.Join(
                    ", ",
                    Periods(first, end).Select(period => $"{Figures.Number(catches[period], 6)} in {Name(period)}")
                );

    private int PeriodOf(Month month) => month.Serial / monthsEach * monthsEach;

    private IEnumerable<int> Periods(Month first, Month end) =>
        Enumerable.Range(0, end - first).Select(month => PeriodOf(first + month)).Distinct();

    private string Name(int period) => monthsEach == 12 ? Invariant($"{period / 12}") : new Month { Serial = period }.ToString();

    private void ReadYears(Node years)
    {
        foreach ((string key, Node value) in years.Entries())
        {
            if (!int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out int year) || year is < 1 or > 9999)
                throw value.Error($"'{key}' is not a year. Write {Forms}. Monthly catches go in a table.");
            if (!catches.TryAdd(12 * year, value.Number(Interval.NonNegative)))
                throw value.Error(Invariant($"{year} comes twice. Keep one."));
        }
    }

    private int ReadTable(Node source)
    {
        Table table = Table.Read(source);
        File = table.File;
        bool monthly = table.IsMonthly || !table.Has("year");
        Month[] months = monthly ? table.Months() : Array.ConvertAll(table.Years(), year => new Month(year, 1));
        double[] landed = table.NumbersWithGaps("catch", Interval.NonNegative, source.Location);
        for (int row = 0; row < months.Length; row++)
        {
            firstRow = Math.Min(firstRow, months[row].Serial);
            if (!double.IsNaN(landed[row]) && !catches.TryAdd(months[row].Serial, landed[row]))
                throw new InputException(table.Locate(row, "catch"), $"the catch of {months[row]} is given twice. Keep one row.");
        }

        return monthly ? 1 : 12;
    }
}
