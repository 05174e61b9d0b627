using System.Globalization;
using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>Reads a column of months or dates. A year always has four digits.</summary>
internal static partial class MonthCells
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool NamesMonthAndYear(string cell) => cell.Length < 40 && Named(cell) is not null;

    /// <summary>
    /// A month's number from its English name, or the first three or more letters of it. Zero if it is neither.
    /// </summary>
    public static int NumberOf(string name) =>
        name.Length < 3
            ? 0
            : Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, month =>
                month.StartsWith(name.TrimEnd('.'), StringComparison.OrdinalIgnoreCase)
            ) + 1;

    public static Month[] Read(string[] cells, bool? dayFirst, Func<int, Location> locate)
    {
        string[] dates = Array.ConvertAll(cells, cell => TimeOfDay().Replace(cell, ""));
        (Month? DayFirst, Month? MonthFirst)[] readings = Array.ConvertAll(dates, date =>
            (Parse(date, true), Parse(date, false))
        );
        int open = Array.FindIndex(readings, reading => reading is ({ } one, { } other) && one != other);
        dayFirst ??= Array.Find(readings, reading => reading.DayFirst is null != reading.MonthFirst is null) switch
        {
            (not null, null) => true,
            (null, not null) => false,
            _ when open < 0 => true,
            _ when AreFirstsOfMonths(dates, "first", readings.Select(reading => reading.MonthFirst)) => true,
            _ when AreFirstsOfMonths(dates, "second", readings.Select(reading => reading.DayFirst)) => false,
            _ => throw new InputException(
                locate(open),
                $"'{cells[open]}' could be in {readings[open].DayFirst} or {readings[open].MonthFirst}. "
                    + "Set 'date_order: day_first' for the first or 'date_order: month_first' for the second, beside 'file'."
            ),
        };
        return
        [
            .. readings.Select(
                (reading, row) =>
                    (dayFirst.Value ? reading.DayFirst : reading.MonthFirst)
                    ?? throw new InputException(
                        locate(row),
                        "expected a month such as 2019-01, Jan 2019 or a full date, "
                            + $"found '{cells[row]}'. {Remedy(dates[row], reading != default)}"
                    )
            ),
        ];
    }

    // Every date is a first in this order, and the other order would crowd several into one January. A date a year stays open.
    private static bool AreFirstsOfMonths(string[] dates, string day, IEnumerable<Month?> otherwise) =>
        dates.All(date => YearLast().Match(date) is var match && (!match.Success || match.Groups[day].Value is "1" or "01"))
        && otherwise.Distinct().Count() < dates.Distinct().Count();

    private static string Remedy(string date, bool validInOtherOrder) =>
        validInOtherOrder ? "Its day and month are not in the order of the other rows, or of 'date_order'."
        : date.Length == 5 && date.All(char.IsAsciiDigit)
            ? "It looks like a spreadsheet's day number: format the column as dates."
        : date.Length is 1 or 2 || NumberOf(date) > 0 ? "A month alone needs a 'year' column."
        : "Write the year with four digits.";

    private static Month? Parse(string date, bool dayFirst)
    {
        static int Part(Match match, string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 1;
        if (YearAndMonth().Match(date) is { Success: true } plain)
            return Valid(Part(plain, "year"), Part(plain, "month"), Part(plain, "day"));
        if (YearLast().Match(date) is not { Success: true } open)
            return Named(date);
        return Valid(Part(open, "year"), Part(open, dayFirst ? "second" : "first"), Part(open, dayFirst ? "first" : "second"));
    }

    // A month's name, a year and perhaps a day, in any order.
    private static Month? Named(string date)
    {
        string[] parts = date.Split([' ', '-', '/', '.', ','], 5, StringSplitOptions.RemoveEmptyEntries);
        int[] numbers =
        [
            .. parts
                .Where(part => part.Length <= 4 && part.All(char.IsAsciiDigit))
                .Select(part => int.Parse(part, CultureInfo.InvariantCulture))
                .OrderDescending(),
        ];
        return numbers.Length is 1 or 2 && parts.Length == numbers.Length + 1
            ? Valid(numbers[0], parts.Max(NumberOf), numbers.Length == 2 ? numbers[1] : 1)
            : null;
    }

    private static Month? Valid(int year, int month, int day) =>
        year >= 1000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new Month(year, month)
            : null;

    // 2019.1 and 2019.10 are left out: they may be fractions of a year.
    [GeneratedRegex(
        "^((?<year>[0-9]{4})[-/m](?<month>[0-9]{1,2})|(?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})"
            + "|(?<year>(19|20)[0-9]{2})(?<month>[0-9]{2})(?<day>[0-9]{2})?|(?<month>[0-9]{1,2})[-/.](?<year>[0-9]{4}))$",
        AnyCase
    )]
    private static partial Regex YearAndMonth();

    [GeneratedRegex("^(?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.](?<year>[0-9]{4})$")]
    private static partial Regex YearLast();

    [GeneratedRegex("[ T][0-9]{1,2}:[0-9]{2}.*", AnyCase)]
    private static partial Regex TimeOfDay();
}
