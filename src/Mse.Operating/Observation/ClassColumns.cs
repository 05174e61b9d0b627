namespace Mse.Operating;

/// <summary>A series' columns by size or age in one table of a history. An age without a value of its own was not seen.</summary>
internal sealed class ClassColumns(Table table, Series series)
{
    // Rounding in a stated total.
    private const double Slack = 0.01;

    private readonly double[]?[] columns = !series.ClassHeadings.Any(table.Has)
        ? []
        :
        [
            .. series.ClassHeadings.Select(heading =>
                series.Measure.FirstAge is null || table.Has(heading)
                    ? table.NumbersWithGaps(heading, Interval.NonNegative)
                    : null
            ),
        ];

    /// <summary>Empty for a row without any.</summary>
    public double[] In(int row, Location place)
    {
        if (columns.OfType<double[]>().All(column => double.IsNaN(column[row])))
            return [];
        double[] counts = Array.ConvertAll(columns, column => column?[row] ?? 0);
        if (series.Measure.Errors is not null)
            return Array.ConvertAll(counts, count => double.IsNaN(count) ? 0 : count);
        return counts.Any(double.IsNaN)
            ? throw new InputException(
                place,
                $"only some size classes of '{series.Name}' have a count. Write 0 for an empty class, or leave them all blank."
            )
            : counts;
    }

    /// <summary>The series' value. Where each age has its own, that is their sum.</summary>
    public double Total(double stated, double[] counts, Location place)
    {
        if (series.Measure.Errors is null || counts.Length == 0)
            return stated;
        return Math.Abs(stated - counts.Sum()) > Slack * counts.Sum()
            ? throw new InputException(
                place,
                $"'{series.Name}' is not the sum of its ages, which is {Figures.Number(counts.Sum(), 6)}. Correct it, "
                    + $"or leave it blank."
            )
            : counts.Sum();
    }
}
