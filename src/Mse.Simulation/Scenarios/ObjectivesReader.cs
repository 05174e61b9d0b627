using Mse.Results;

namespace Mse.Simulation;

internal static class ObjectivesReader
{
    public static Objectives Read(Node block, IReadOnlyList<Metric> metrics)
    {
        string[] names = [.. metrics.Select(metric => metric.Name)];
        List<ObjectiveLimit> limits = [];
        foreach ((string metric, Node value) in block.Block("limits").Entries())
        {
            if (!names.Contains(metric))
                value.Report($"there is no metric '{metric}'. {Spelling.Suggest(metric, names)}");
            foreach (Node limit in value.OneOrMore())
            {
                double? min = limit.Optional("min")?.Number(Interval.Any);
                double? max = limit.Optional("max")?.Number(Interval.Any);
                if (min is null && max is null)
                    limit.Report("give a 'max', a 'min' or both, such as {max: 0.05}.");
                if (names.Contains(metric) && MetricCatalogue.Named(metric).Unit == MetricUnit.Share && (min > 1 || max > 1))
                    limit.Report($"'{metric}' is a share from 0 to 1. Write 5% as 0.05.");
                if (min > max)
                    limit.Report("'min' is above 'max'.");
                limits.Add(
                    new ObjectiveLimit(
                        metric,
                        min,
                        max,
                        limit.Optional("across") is { } across ? Words.Read<Across>(across) : Across.Reference
                    )
                );
            }
        }

        string? maximised = block.Optional("maximise")?.Choice(names);
        if (maximised is not null && MetricCatalogue.Named(maximised).Better != Better.Higher)
            block["maximise"]
                .Report(
                    $"more of '{maximised}' is not better. "
                        + "Put a 'max' on it under 'limits', and maximise a metric such as mean_catch."
                );
        return new Objectives(limits, maximised);
    }
}
