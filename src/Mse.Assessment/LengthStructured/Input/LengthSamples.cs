namespace Mse.Assessment;

/// <summary>A table of counts at length, which are handed to the records that they belong to.</summary>
internal sealed class LengthSamples
{
    private readonly Dictionary<(string Source, int Year, int Season), (double[] Values, int Row)> samples = [];
    private readonly Table? table;
    private readonly string key;
    private readonly bool isDesign;

    /// <summary><paramref name="keys"/> gives each row's source, year and season.</summary>
    public LengthSamples(
        Node root,
        string key,
        LengthGrid grid,
        (int First, int Last) years,
        Func<Table, IEnumerable<(string, int, int)>> keys
    )
    {
        this.key = key;
        table = root["data"].Optional(key) is { } source ? Table.Read(source).Between(years.First, years.Last) : null;
        isDesign = table is null && root.Peek("simulate") is not null;
        if (table is not null)
            samples = table.AtLength(grid, keys(table), table.Numbers("count", Interval.NonNegative), 0);
    }

    public LengthRecord Attach(LengthRecord record, double sampleSize, Location location)
    {
        bool measured = samples.Remove((record.Source, record.Year, record.Season), out (double[] Values, int Row) sample);
        if (measured && double.IsNaN(sampleSize))
            throw new InputException(
                location,
                "this row has lengths but no effective sample size. Give one, or 0 to leave its lengths out."
            );
        if (!(sampleSize > 0))
            return record;
        if (isDesign)
            return record with { SampleSize = sampleSize };
        return measured && sample.Values[record.Sampling.Bins].Sum() > 0
            ? record with
            {
                Lengths = sample.Values,
                SampleSize = sampleSize,
            }
            : throw new InputException(
                location,
                $"this row has a sample size, but data.{key} counts no animals in its bins. "
                    + "Add them, or leave the sample size blank."
            );
    }

    public void LeaveOut(string survey, int year) => samples.Remove((survey, year, 0));

    public void ThrowIfLeft(string what)
    {
        if (samples.Values.FirstOrDefault(sample => sample.Values.Sum() > 0) is (not null, int row))
            throw new InputException(
                table!.Locate(row, "year"),
                $"these lengths belong to no row with {what}. Add that row, or remove them."
            );
    }
}
