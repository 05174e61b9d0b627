using System.Globalization;

namespace Mse.Operating;

/// <summary>A table of a report. Columns are found by name, in any letter case, and `Yr|Year` finds either.</summary>
internal sealed class ReportTable(ReportRow headings, List<ReportRow> rows)
{
    public ReportRow Headings => headings;

    public IReadOnlyList<ReportRow> Rows => rows;

    public static int Find(string[] words, string names) =>
        names
            .Split('|')
            .Select(name => Array.FindIndex(words, word => word.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(place => place >= 0, -1);

    public int? OptionalColumn(string names) => Find(headings.Words, names) is >= 0 and int place ? place : null;

    public int Column(string names) =>
        OptionalColumn(names) ?? throw headings.Error($"there is no column '{names.Split('|')[0]}'. {ReportRow.Damaged}");

    /// <summary>The numbers that end a row: one for each age, or for each length.</summary>
    public double[] Last(ReportRow row, int count)
    {
        if (row.Words.Length != headings.Words.Length || count > row.Words.Length)
            throw row.Error(
                Invariant($"this row has {row.Words.Length} values under {headings.Words.Length} headings. {ReportRow.Damaged}")
            );
        return [.. Enumerable.Range(row.Words.Length - count, count).Select(row.Amount)];
    }
}

/// <summary>A line of a report, split into words.</summary>
internal sealed record ReportRow(Location Location, string[] Words)
{
    public const string Damaged = "The file is damaged, or of a version that Mse does not know. Run the model again.";

    public string Word(int column) =>
        column >= 0 && column < Words.Length ? Words[column] : throw Error($"this row is too short. {Damaged}");

    /// <summary>NaN for `_`, `NA` and all else that is no finite number.</summary>
    public double Optional(int column) =>
        double.TryParse(Word(column), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : double.NaN;

    public double Number(int column) =>
        Optional(column) is var value and not double.NaN ? value : throw Unexpected(column, "a number");

    /// <summary>A number of at least 0. What rounding has left under 0 counts as 0.</summary>
    public double Amount(int column) =>
        Optional(column) is > -1e-9 and < 1e100 and double value
            ? Math.Max(0, value)
            : throw Unexpected(column, "a number of at least 0");

    public int Integer(int column, int min = -9999, int max = 9999) =>
        Optional(column) is var value && double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw Unexpected(column, Invariant($"a whole number from {min} to {max}"));

    public InputException Error(string message) => new(Location, message);

    private InputException Unexpected(int column, string expected) =>
        Error(Invariant($"expected {expected} as value {column + 1}, found '{Word(column)}'. {Damaged}"));
}
