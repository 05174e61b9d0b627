namespace Mse.Reporting;

/// <summary>What comes before the futures in a chart: the assessment's past, and then the interim.</summary>
internal sealed class EarlierPaths(RunView run, int monthsPerStep)
{
    // A past much longer than the run would squeeze the futures.
    private const int LeastYears = 20;

    private static readonly string[] Quantities = ["ssb_ratio", "ssb", "catch", "f_ratio", "index"];

    private readonly Dictionary<int, PastSeries[]> interims = [];

    public PastSeries? Past(int model, string quantity)
    {
        if (run.Study.OperatingModels[model].Past.FirstOrDefault(series => series.Quantity == quantity) is not { } past)
            return null;
        past = monthsPerStep == 1 ? past : ByYear(past);
        int early = past.Time.Count(time => time < past.Time[^1] - Math.Max(LeastYears, run.Study.Years));
        return new PastSeries(quantity, past.Time[early..], past.Low[early..], past.Median[early..], past.High[early..], []);
    }

    public PastSeries? Interim(int model, string quantity)
    {
        if (!interims.TryGetValue(model, out PastSeries[]? all))
            interims[model] = all = InterimPaths.Read(run.Run, model, Quantities, monthsPerStep);
        return Array.Find(all, series => series.Quantity == quantity);
    }

    // A monthly past is smooth, so the means of its quantiles serve.
    private static PastSeries ByYear(PastSeries past)
    {
        IGrouping<double, int>[] years =
        [
            .. Enumerable.Range(0, past.Time.Length).GroupBy(place => Math.Floor(past.Time[place] + 1e-6)),
        ];
        double[] Means(double[] values) => Array.ConvertAll(years, year => year.Average(place => values[place]));
        return new PastSeries(
            past.Quantity,
            Array.ConvertAll(years, year => year.Key),
            Means(past.Low),
            Means(past.Median),
            Means(past.High),
            []
        );
    }
}
