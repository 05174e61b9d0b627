namespace Mse.Results;

/// <summary>An operating model's interim in the first futures, for charts.</summary>
internal static class InterimPaths
{
    private const int MaxReplicates = 500;

    /// <summary>Each quantity's band by month. Empty without an interim.</summary>
    public static PastSeries[] Read(StoredRun run, int model, IEnumerable<string> quantities)
    {
        int months = run.Study.OperatingModels[model].InterimMonths;
        if (months == 0)
            return [];
        Frame[] parts =
        [
            .. run
                .Batches.Where(batch => batch.OperatingModel == model && batch.FirstReplicate < MaxReplicates)
                .Select(batch => run.Read(batch, "interim"))
                .OfType<Frame>(),
        ];
        double[] time = [.. Enumerable.Range(0, months).Select(month => (run.Study.FirstMonth.Serial - months + month) / 12.0)];
        return
        [
            .. quantities.Select(quantity =>
            {
                double[][] futures = [.. parts.SelectMany(part => part.Doubles(quantity).Chunk(months))];
                double[][] bands =
                [
                    .. time.Select(
                        (_, month) =>
                            Statistics.Quantiles(futures.Select(path => path[month]).Where(double.IsFinite), 0.05, 0.5, 0.95)
                    ),
                ];
                double[] Band(int place) => Array.ConvertAll(bands, band => band[place]);
                return new PastSeries(quantity, time, Band(0), Band(1), Band(2), [.. futures.Take(5)]);
            }),
        ];
    }
}
