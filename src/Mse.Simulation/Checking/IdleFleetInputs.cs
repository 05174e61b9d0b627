using Mse.Operating;

namespace Mse.Simulation;

/// <summary>
/// Names what is set for a stock's fleets, and can change nothing in this study or not what its author will expect.
/// </summary>
internal static class IdleFleetInputs
{
    private const string InModels = "{in the models}";
    private const double MostlyReleased = 0.8;

    public static IEnumerable<string> OfModel(OperatingModel model, IReadOnlyList<Procedure> procedures)
    {
        if (model.Dynamics.Stock.Fleets is not { } fleets)
            yield break;
        bool releases = procedures.Any(procedure => procedure.Policy.Fleets.MinimumSize > 0);
        if (
            !releases
            && model
                .Block.Peek("parameters")
                ?.PeekKeys()
                .FirstOrDefault(key => key.StartsWith("length_cv", StringComparison.Ordinal))
                is { } spread
        )
            yield return $"'{spread}' changes nothing, because no procedure sets a minimum size.";
        foreach ((int place, string name) in fleets.Names.Index())
        {
            Node? keys = model.Block.Peek("fleets")?.Peek(name);
            if (!releases && keys?.Peek("discard_mortality") is not null && !fleets.HasRetention(place))
                yield return $"'fleets.{name}.discard_mortality' changes nothing, because it applies to no fish: "
                    + "there is no minimum size, and no 'retention' of yours.";
            bool feelsCreep =
                procedures.Any(procedure =>
                    procedure.Policy.Rule.Control == Control.EffortPerMonth || procedure.ReadsCatchRateIn(model)
                )
                || model.Dynamics.Observation.Series.Any(series =>
                    series.Measure.Fleet == place
                    && (series.IsFisheryDependent || series.Measure.Name == "catch_rate")
                    && procedures.Any(procedure => procedure.SeriesReadIn(model).Contains(series.Name))
                );
            if (keys?.Peek("creep_per_year") is not null && !feelsCreep)
                yield return $"no procedure can feel 'fleets.{name}.creep_per_year': none sets effort or reads that fleet's catch rate.";
        }
    }

    /// <summary>A finding that several models share is given once.</summary>
    public static IEnumerable<string> OfProcedure(Procedure procedure, IReadOnlyList<OperatingModel> models) =>
        models
            .SelectMany(model => Findings(procedure, model).Select(finding => (Model: model, Finding: finding)))
            .GroupBy(pair => pair.Finding, pair => pair.Model)
            .Select(same => same.Key.Replace(InModels, $"in {Names.OfModels(same)}", StringComparison.Ordinal));

    private static IEnumerable<string> Findings(Procedure procedure, OperatingModel model)
    {
        if (model.Dynamics.Stock.Fleets is not { } fleets)
            yield break;
        FleetRules rules = procedure.Policy.Fleets;
        if (
            fleets.WithoutOpenMonth(procedure.Policy.Limits?.ClosedMonths ?? 0).ToArray() is [_, ..] shut
            && shut.Length < fleets.Names.Count
        )
            yield return $"the closed months leave no season to the {Names.Of("fleet", shut)} {InModels}.";
        if (rules.IsEmpty)
            yield break;
        foreach (
            Series series in model.Dynamics.Observation.Series.Where(series =>
                procedure.SeriesReadIn(model).Contains(series.Name)
            )
        )
        {
            if (
                series.Measure is { IsFlow: true, Fleet: { } fleet }
                && fleets.IsStopped(rules, fleet)
                && !procedure.Policy.Rule.IsOwn
            )
                yield return $"'{series.Name}' comes from a fleet that it stops {InModels}, so its advice there cannot follow the stock.";
        }

        if (rules.Allocation.Count > 0 && fleets.Names.Count == 1)
            yield return $"'allocation' changes nothing {InModels}, which has one fleet.";
        var gear = ReleaseEffects.Of(model.Sample(1).First().Stock, rules.MinimumSize);
        if (rules.LimitsLandings && !gear.Discards && !gear.Releases)
            yield return $"'quota: landings' changes nothing {InModels}, where no fish is discarded.";
        else if (rules.LimitsLandings && procedure.Refits)
            yield return $"the estimator advises a whole catch, but the quota limits landings. So {InModels} dead discards come on top of that advice.";
        if (rules.MinimumSize > 0 && !gear.Releases)
            yield return $"'minimum_size' changes nothing {InModels}, where no fleet lands fish so short. Check its unit.";
        if (gear.ReleasedShare > MostlyReleased)
            yield return $"over {Figures.Percent(MostlyReleased)} of the landings are under the minimum size {InModels}. Check its unit.";
        if (gear.AllDie.Length > 0)
            yield return $"the minimum size spares no fish of the {Names.Of("fleet", gear.AllDie)} {InModels}, as all that are released die. "
                + "Give a 'discard_mortality' if some survive.";
    }
}
