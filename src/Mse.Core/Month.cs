using System.Globalization;

namespace Mse.Core;

/// <summary>A calendar month, the time step of every simulation.</summary>
public readonly record struct Month
{
    /// <summary>Creates a month from its year and its number, 1 to 12.</summary>
    public Month(int year, int number)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(year);
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, 12);
        Serial = year * 12 + number - 1;
    }

    /// <summary>The calendar year.</summary>
    public int Year => Serial / 12;

    /// <summary>1 for January to 12 for December.</summary>
    public int Number => Serial % 12 + 1;

    /// <summary>Months since January of year 0.</summary>
    internal int Serial { get; init; }

    /// <summary>The month that comes a number of months later.</summary>
    public static Month operator +(Month month, int months) => new() { Serial = month.Serial + months };

    /// <summary>The month that comes a number of months earlier.</summary>
    public static Month operator -(Month month, int months) => month + -months;

    /// <summary>The number of months from the second to the first.</summary>
    public static int operator -(Month later, Month earlier) => later.Serial - earlier.Serial;

    /// <summary>The month in the form 2019-01.</summary>
    public override string ToString() => Invariant($"{Year:0000}-{Number:00}");

    /// <summary>From 0 to 11: how long until a calendar month, from 1, next begins.</summary>
    internal int MonthsUntil(int number) => (number - Number + 12) % 12;

    internal static bool TryParse(string text, out Month month)
    {
        bool parsed = DateOnly.TryParseExact(
            text.Trim(),
            "yyyy-M",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        );
        month = parsed ? new Month(date.Year, date.Month) : default;
        return parsed;
    }
}
