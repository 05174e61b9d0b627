namespace Mse.Operating;

/// <summary>Rows of a table by a key and a year. Many are printed only in the years around a change.</summary>
/// <param name="firstYear">The model's. Rows dated three years before it are the benchmark's.</param>
internal sealed class YearRows<TKey>(int firstYear)
    where TKey : notnull
{
    private readonly Dictionary<TKey, SortedList<int, ReportRow>> rows = [];

    /// <summary>Of repeated rows, the first counts.</summary>
    public void Add(TKey key, int year, ReportRow row)
    {
        if (!rows.TryGetValue(key, out SortedList<int, ReportRow>? years))
            rows[key] = years = [];
        years.TryAdd(year, row);
    }

    public ReportRow? Exactly(TKey key, int year) => rows.GetValueOrDefault(key)?.GetValueOrDefault(year);

    /// <summary>The row in force in a year, or null.</summary>
    public ReportRow? In(TKey key, int year) => UpTo(key, year).FirstOrDefault();

    /// <summary>That row, and then the earlier ones.</summary>
    public IEnumerable<ReportRow> UpTo(TKey key, int year) =>
        (rows.GetValueOrDefault(key) ?? [])
            .Where(row => row.Key == year || (row.Key < year && row.Key >= firstYear))
            .Reverse()
            .Select(row => row.Value);
}
