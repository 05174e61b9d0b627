namespace Mse.Assessment;

/// <summary>A table's catch: one column, or the sum of a column for each fleet.</summary>
internal sealed class CatchColumns
{
    private readonly Table table;
    private readonly string[] headings;

    /// <param name="table">By year.</param>
    /// <param name="named">A heading or a list of them. Null stands for `catch`.</param>
    /// <param name="otherwise">Where to report that there is no such column.</param>
    public CatchColumns(Table table, Node? named, Location otherwise)
    {
        this.table = table;
        headings = named is null ? ["catch"] : [.. named.OneOrMore().Select(item => item.Text())];
        if (headings.Length == 0)
            throw named!.Error("the list is empty. Name a column of catch for each fleet.");
        if (
            headings.CountBy(heading => heading, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Value > 1).Key is
            { } twice
        )
            throw named!.Error($"'{twice}' is listed twice, so its catch would count twice. Keep one.");
        double[][] fleets = Array.ConvertAll(headings, heading =>
            table.NumbersWithGaps(heading, Interval.NonNegative, named?.Location ?? otherwise)
        );
        Total = new double[table.RowCount];
        for (int row = 0; row < Total.Length; row++)
        {
            int blank = Array.FindIndex(fleets, fleet => double.IsNaN(fleet[row]));
            if (blank >= 0 && fleets.Any(fleet => !double.IsNaN(fleet[row])))
                throw new InputException(
                    table.Locate(row, headings[blank]),
                    "this fleet's catch is missing. Give an estimate, or 0 if it did not fish."
                );
            Total[row] = fleets.Sum(fleet => fleet[row]);
        }
    }

    /// <summary>By row, with NaN where no fleet has a value.</summary>
    public double[] Total { get; }

    public Location Locate(int row) => table.Locate(row, headings[0]);

    /// <summary>Columns under the same headings that sum to other catches. The first has them all.</summary>
    public IEnumerable<(string Heading, double[] Values)> Holding(double[] catches) =>
        headings.Select((heading, fleet) => (heading, fleet == 0 ? catches : Array.ConvertAll(catches, landed => 0 * landed)));
}
