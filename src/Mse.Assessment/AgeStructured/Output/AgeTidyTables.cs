namespace Mse.Assessment;

/// <summary>Writes the tables that <see cref="AgeTables"/> reads.</summary>
internal static class AgeTidyTables
{
    /// <summary>Each under its key. `indices` is left out if no survey is of biomass.</summary>
    public static IEnumerable<(string Key, Frame Table)> Of(AgeData data)
    {
        Frame table = YearsAndAges(data);
        foreach (AgeSeries series in data.Series.Where(series => series.IsAtAge))
            table.Add(series.Name, [.. series.Samples.SelectMany(sample => series.ByAge(sample?.Values, data.Ages, double.NaN))]);
        void Add(string name, Func<AgeYear, double[]> part) => table.Add(name, [.. data.Years.SelectMany(part)]);
        Add("catch_weight", year => year.CatchWeight);
        Add("stock_weight", year => year.StockWeight);
        Add("maturity", year => year.Maturity);
        Add("m_per_year", year => year.M);
        Add(AgeTables.FBeforeSpawning, year => year.FBeforeSpawning);
        Add(AgeTables.MBeforeSpawning, year => year.MBeforeSpawning);
        Add(AgeTables.LandedShare, year => year.LandedShare);
        yield return ("data", table);

        Frame indices = new Frame(data.Years.Length).Add("year", Enumerable.Range(data.FirstYear, data.Years.Length).ToArray());
        foreach (AgeSeries series in data.Series.Where(series => !series.IsAtAge))
            indices.Add(series.Name, Array.ConvertAll(series.Samples, sample => sample?.Values[0] ?? double.NaN));
        if (indices.Columns.Count > 1)
            yield return ("indices", indices);
    }

    public static Frame YearsAndAges(AgeData data)
    {
        int rows = data.Years.Length * data.Ages;
        return new Frame(rows)
            .Add("year", [.. Enumerable.Range(0, rows).Select(row => data.FirstYear + row / data.Ages)])
            .Add("age", [.. Enumerable.Range(0, rows).Select(row => data.FirstAge + row % data.Ages)]);
    }
}
