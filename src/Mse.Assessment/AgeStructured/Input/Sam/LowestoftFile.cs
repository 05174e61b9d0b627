using System.Globalization;

namespace Mse.Assessment;

/// <summary>A file in the Lowestoft format of ICES: two lines of heading, and then lines of numbers.</summary>
internal sealed class LowestoftFile
{
    private const int HeadingLines = 2;

    private readonly string path;
    private readonly (int Number, string Text)[] lines;
    private int next;

    public LowestoftFile(string path, InputFiles files, Location namedAt)
    {
        this.path = path;
        (int Number, string Text)[] all =
        [
            .. TextFile.Decode(files.Read(path, namedAt), path).Split('\n').Select((text, line) => (line + 1, text.Trim())),
        ];
        if (Array.Find(all, line => line.Text.StartsWith("#'", StringComparison.Ordinal)) is { Number: > 0 } code)
            throw new InputException(
                new Location(path, code.Number),
                "SAM runs a line that starts with #' as R, which Mse does not. Put its effect into the numbers, and remove it."
            );
        lines =
        [
            .. all.Skip(HeadingLines)
                .Select(line => line with { Text = line.Text.Split('#')[0].Trim() })
                .Where(line => line.Text.Length > 0),
        ];
    }

    public bool IsAtEnd => next == lines.Length;

    /// <summary>Of the line last read.</summary>
    public Location Location => new(path, next > 0 ? lines[next - 1].Number : 0);

    /// <summary>Reads the whole of a file that holds one table by year and age.</summary>
    public LowestoftTable Table(Interval allowed)
    {
        (int firstYear, int lastYear) = Span("year", 1, 9999, Limits.Years);
        (int firstAge, int lastAge) = Span("age", 0, Limits.Bins, Limits.Bins);
        int years = lastYear - firstYear + 1;
        int ages = lastAge - firstAge + 1;
        double layout = Numbers(1, "the layout code", Interval.Any)[0];
        if (layout is not (1 or 2 or 3 or 5))
            throw new InputException(Location, Invariant($"the layout code is {layout}, and must be 1, 2, 3 or 5."));
        var rows = new (double[] Values, Location Location)[years];
        for (int year = 0; year < years; year++)
        {
            if (year > 0 && layout is 2 or 3)
            {
                rows[year] = rows[0];
                continue;
            }

            RefuseYearColumn(firstYear + year, layout is 1 or 2 ? ages : 1);
            double[] values = Numbers(layout is 1 or 2 ? ages : 1, Invariant($"the values of {firstYear + year}"), allowed);
            rows[year] = (values.Length == ages ? values : [.. Enumerable.Repeat(values[0], ages)], Location);
        }

        if (!IsAtEnd)
            throw new InputException(
                new Location(path, lines[next].Number),
                Invariant(
                    $"there are more rows than the years {firstYear} to {lastYear} and layout code {layout} allow. Correct the heading, or remove the rows."
                )
            );
        return new LowestoftTable(path, firstYear, firstAge, rows);
    }

    /// <summary>Surplus numbers are ignored, so a year before a row's values would be taken for the first of them.</summary>
    public void RefuseYearColumn(int year, int count)
    {
        bool StartsWith(int line, int label) =>
            line < lines.Length
            && Cells(lines[line].Text) is var cells
            && cells.Length > count
            && cells[0] == Invariant($"{label}");
        if (StartsWith(next, year) && StartsWith(next + 1, year + 1))
            throw new InputException(
                new Location(path, lines[next].Number),
                "the rows start with their year, which would be read as a value. Remove that column."
            );
    }

    public string Name()
    {
        string text = Next("a survey's name");
        return char.IsLetter(text.TrimStart('"', '\'').FirstOrDefault())
            ? text
            : throw new InputException(
                Location,
                "expected a survey's name, starting with a letter. Check the years of the survey above."
            );
    }

    /// <summary>A line with a first and a last year or age.</summary>
    public (int First, int Last) Span(string what, int lowest, int highest, int most)
    {
        double[] ends = Numbers(2, $"the first and last {what}", new Interval(lowest, highest));
        return ends.All(double.IsInteger) && ends[1] >= ends[0] && ends[1] - ends[0] < most
            ? ((int)ends[0], (int)ends[1])
            : throw new InputException(
                Location,
                Invariant($"expected the first and last {what}, in order and at most {most} apart.")
            );
    }

    /// <summary>The first numbers of the next line, with NaN for NA.</summary>
    public double[] Numbers(int count, string what, Interval allowed)
    {
        string[] cells = Cells(Next(what));
        if (cells.Length < count)
            throw new InputException(
                Location,
                Invariant($"expected {Words.Count(count, "number")} for {what}, found {cells.Length}.")
            );
        double Read(string cell) =>
            cell == "NA" ? double.NaN
            : !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value)
                ? throw new InputException(Location, $"expected a number for {what}, found '{cell}'.")
            : allowed.Contains(value) ? value
            : throw new InputException(Location, $"{cell} cannot be among {what}: it must be {allowed}.");
        return Array.ConvertAll(cells[..count], Read);
    }

    private static string[] Cells(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private string Next(string what) =>
        IsAtEnd ? throw new InputException(Location, $"the file ends before {what}.") : lines[next++].Text;
}

internal sealed record LowestoftTable(string Path, int FirstYear, int FirstAge, (double[] Values, Location Location)[] Rows)
{
    public int LastYear => FirstYear + Rows.Length - 1;

    public int LastAge => FirstAge + Rows[0].Values.Length - 1;

    /// <summary>A year's values at some ages. Unless they are needed, any that it lacks are NaN.</summary>
    public double[] At(int year, int firstAge, int ages, bool isNeeded)
    {
        bool hasYear = year >= FirstYear && year <= LastYear;
        double Value(int age) =>
            hasYear && age >= FirstAge && age <= LastAge && !double.IsNaN(Rows[year - FirstYear].Values[age - FirstAge])
                ? Rows[year - FirstYear].Values[age - FirstAge]
            : !isNeeded ? double.NaN
            : throw new InputException(
                hasYear ? Rows[year - FirstYear].Location : new Location(Path),
                Invariant($"there is no value for age {age} in {year}, which the model needs. Add it.")
            );
        return [.. Enumerable.Range(firstAge, ages).Select(Value)];
    }
}
