namespace Mse.Results;

/// <summary>An operating model's interim in the first futures, for charts.</summary>
internal static class InterimPaths
{
    private const int MaxReplicates = 500;

    /// <summary>
    /// Each quantity's band, over means by step. Steps count back from the start, and a part of one is left out.
    /// </summary>
    public static PastSeries[] Read(StoredRun run, int model, IEnumerable<string> quantities, int monthsPerStep)
    {
        int months = run.Study.OperatingModels[model].InterimMonths;
        int steps = months / monthsPerStep;
        if (steps == 0)
            return [];
        Frame[] parts =
        [
            .. run
                .Batches.Where(batch => batch.OperatingModel == model && batch.FirstReplicate < MaxReplicates)
                .Select(batch => run.Read(batch, "interim"))
                .OfType<Frame>(),
        ];
        double[] time =
        [
            .. Enumerable.Range(-steps, steps).Select(step => (run.Study.FirstMonth.Serial + step * monthsPerStep) / 12.0),
        ];
        double[] Means(double[] path) =>
            [.. path[(months % monthsPerStep)..].Chunk(monthsPerStep).Select(step => step.Average())];
        return
        [
            .. quantities.Select(quantity =>
            {
                double[][] futures = [.. parts.SelectMany(part => part.Doubles(quantity).Chunk(months)).Select(Means)];
                double[][] bands =
                [
                    .. time.Select(
                        (_, step) =>
                            Statistics.Quantiles(futures.Select(path => path[step]).Where(double.IsFinite), 0.05, 0.5, 0.95)
                    ),
                ];
                double[] Band(int place) => Array.ConvertAll(bands, band => band[place]);
                return new PastSeries(quantity, time, Band(0), Band(1), Band(2), [.. futures.Take(5)]);
            }),
        ];
    }
}
