namespace Mse.Results;

/// <summary>
/// A batch's simulated values of the series that each procedure reads, against which real values are later ranked.
/// </summary>
internal sealed class SeriesColumns(StudyDescription study, Batch batch)
{
    private readonly List<(int Procedure, int Replicate, string Series, Month Month, double Value)> rows = [];

    public void Record(Trace trace)
    {
        foreach ((string series, Observation value) in trace.Series)
            rows.Add((trace.Procedure, trace.Replicate, series, value.Month, value.Value));
    }

    /// <summary>Null if there are none.</summary>
    public Frame? Finish()
    {
        if (rows.Count == 0)
            return null;
        var sorted = rows.OrderBy(row => row.Procedure).ThenBy(row => row.Replicate).ToArray();
        return new Frame(sorted.Length)
            .Add("operating_model", Array.ConvertAll(sorted, _ => study.OperatingModels[batch.OperatingModel].Name))
            .Add("procedure", Array.ConvertAll(sorted, row => study.Procedures[row.Procedure].Name))
            .Add("replicate", Array.ConvertAll(sorted, row => row.Replicate + 1))
            .Add("series", Array.ConvertAll(sorted, row => row.Series))
            .Add("year", Array.ConvertAll(sorted, row => row.Month.Year))
            .Add("month", Array.ConvertAll(sorted, row => row.Month.Number))
            .Add("value", Array.ConvertAll(sorted, row => row.Value));
    }
}
