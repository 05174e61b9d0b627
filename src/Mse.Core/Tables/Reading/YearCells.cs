using System.Globalization;
using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>Reads fishing years, such as 2000/01 or 2000-2001. Each counts as the year in which it starts.</summary>
internal static partial class YearCells
{
    /// <summary>Null unless the cell names a year and the next.</summary>
    public static int? FishingYear(string cell)
    {
        if (TwoYears().Match(cell) is not { Success: true } match)
            return null;
        int first = int.Parse(match.Groups["first"].ValueSpan, CultureInfo.InvariantCulture);
        int second = int.Parse(match.Groups["second"].ValueSpan, CultureInfo.InvariantCulture);
        return second == first + 1 || second == (first + 1) % 100 ? first : null;
    }

    // A spreadsheet takes 2003/04 for April 2003, which then reads as 2003-04-01.
    [GeneratedRegex("^(?<first>[0-9]{4}) ?[-–/] ?((?<second>[0-9]{4})|(?<second>[0-9]{2})(-01)?)$")]
    private static partial Regex TwoYears();
}
