namespace Mse.Simulation;

/// <summary>
/// Names the keys that a fitted estimator shares with its assessment file, where they can do nothing in the loop.
/// </summary>
internal static class IdleEstimatorInputs
{
    private static readonly string[] OfGrades =
    [
        "parameters.grade_scale",
        "parameters.count_scale",
        "weights.graded_catch",
        "weights.average_counts",
    ];

    private static readonly string[] OfSamples =
    [
        "weights.samples",
        "parameters.sample_concentration",
        "parameters.sample_maturity_weight",
        "parameters.sample_maturity_slope",
        "parameters.mature_female_share",
        "parameters.male_identification",
    ];

    // A period's key replaces the index's own of the same group.
    private static readonly string[][] OfPeriods =
    [
        ["from"],
        ["to"],
        ["q"],
        ["fixed_sd"],
        ["sd", "variance", "precision", "cv", "cv_ratio"],
    ];

    /// <param name="estimator">Its block.</param>
    /// <param name="states">Whether the procedure states or varies a path.</param>
    /// <param name="scenario">The study's.</param>
    public static IEnumerable<string> Findings(Node estimator, Func<string, bool> states, Scenario scenario) =>
        estimator.Peek("type")?.Text() switch
        {
            "size_structured" => OfSizes(estimator, scenario)
                .Where(key => states($"estimator.{key.Path}"))
                .Select(key => Idle(key.Path, key.Reason))
                .Concat(Unsampled(estimator, scenario.OperatingModels)),
            "production" => Priors(estimator).Concat(Periods(estimator)),
            _ => [],
        };

    private static string Idle(string path, string reason) => $"'estimator.{path}' changes nothing, because {reason}.";

    private static IEnumerable<(string Path, string Reason)> OfSizes(Node estimator, Scenario scenario)
    {
        foreach (string path in OfGrades)
            yield return (path, "the loop has no graded catch or average counts");
        foreach (string path in estimator.Peek("samples") is null ? OfSamples : [])
            yield return (path, "the estimator names no 'samples'");
        if (estimator.PeekPath("catchability.breaks")?.OneOrMore() is not [Node first, ..])
            yield break;
        if (first.Month() - scenario.Start >= 12 * scenario.Years)
            yield return ("catchability.breaks", "the run ends before the first");
        else if (estimator.PeekPath("parameters.q_r0") is { IsNumber: true })
            yield return ("catchability.breaks", "one 'q_r0' is fixed for all periods");
    }

    private static IEnumerable<string> Unsampled(Node estimator, IReadOnlyList<OperatingModel> models)
    {
        if (estimator.Peek("samples")?.Text() is not { } name)
            yield break;
        OperatingModel[] unsampled =
        [
            .. models.Where(model =>
                model.Dynamics.Observation.Series.Any(series => series.Name == name && series.SampleSize == 0)
            ),
        ];
        if (unsampled.Length > 0)
            yield return $"'estimator.samples' brings no new sizes in {Names.OfModels(unsampled)}, "
                + $"where '{name}' has no 'sample_size'.";
    }

    private static IEnumerable<string> Priors(Node estimator)
    {
        if (
            estimator.Peek("method")?.Is("maximum_likelihood") != true
            || PathsOfPriors(estimator, "estimator").ToArray() is not [_, ..] paths
        )
            yield break;
        yield return $"maximum likelihood takes no priors, so only a start and bounds come from {Names.Quoted(paths)}. "
            + "Use 'method: posterior_mode' to apply them.";
    }

    // A uniform prior is no more than its bounds.
    private static IEnumerable<string> PathsOfPriors(Node value, string path)
    {
        if (value.Peek("dist") is { } family)
            return family.Is("uniform") || family.Is("log_uniform") ? [] : [path];
        return value.IsList
            ? value.Items().SelectMany(item => PathsOfPriors(item, path))
            : value.PeekKeys().SelectMany(key => PathsOfPriors(value.Peek(key)!, $"{path}.{key}"));
    }

    private static IEnumerable<string> Periods(Node estimator)
    {
        Node? indices = estimator.Peek("indices");
        foreach (string name in indices?.PeekKeys() ?? [])
        {
            Node index = indices!.Peek(name)!;
            if (index.Peek("periods")?.Items() is not { } periods)
                continue;
            IEnumerable<string[]> replaced = OfPeriods.Where(group =>
                periods.All(period => period.PeekKeys().Intersect(group).Any())
            );
            foreach (string key in replaced.SelectMany(group => group).Intersect(index.PeekKeys()))
                yield return Idle($"indices.{name}.{key}", "each of its periods has its own");
        }
    }
}
