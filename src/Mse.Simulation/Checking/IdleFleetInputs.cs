using Mse.Operating;

namespace Mse.Simulation;

/// <summary>
/// Names what is set for a stock's fleets, and can change nothing in this study or not what its author will expect.
/// </summary>
internal static class IdleFleetInputs
{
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
                yield return $"'fleets.{name}.discard_mortality' changes nothing, because it applies to no fish: there is no minimum size, and no 'retention' of yours.";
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

    public static IEnumerable<string> OfProcedure(Procedure procedure, IReadOnlyList<OperatingModel> models)
    {
        FleetRules rules = procedure.Policy.Fleets;
        if (rules.IsEmpty)
            yield break;
        (OperatingModel Model, (bool Discards, bool Releases, bool AllDie) Effects)[] found =
        [
            .. models.Select(model => (model, FleetSet.Effects(model.Sample(1).First().Stock, rules.MinimumSize))),
        ];
        IEnumerable<string> Where(
            Func<OperatingModel, (bool Discards, bool Releases, bool AllDie), bool> holds,
            Func<string, string> finding
        ) =>
            found.Where(one => holds(one.Model, one.Effects)).ToArray() is [_, ..] some
                ? [finding(Names.OfModels(some.Select(one => one.Model)))]
                : [];
        string[] findings =
        [
            .. Where(
                (_, gear) => rules.LimitsLandings && !gear.Discards && !gear.Releases,
                names => $"'quota: landings' changes nothing in {names}, where no fish is discarded."
            ),
            .. Where(
                (_, gear) => rules.LimitsLandings && procedure.Refits && (gear.Discards || gear.Releases),
                names =>
                    $"the estimator advises a whole catch, but the quota limits landings. So in {names} dead discards come on top of that advice."
            ),
            .. Where(
                (_, gear) => rules.MinimumSize > 0 && !gear.Releases,
                names => $"'minimum_size' changes nothing in {names}, where no fleet lands fish so short. Check its unit."
            ),
            .. Where(
                (_, gear) => gear.Releases && gear.AllDie,
                names =>
                    $"every fish under the minimum size dies in {names}, so it spares none. Give the fleets a 'discard_mortality' if some survive release."
            ),
            .. Where(
                (model, _) => rules.Allocation.Count > 0 && model.Dynamics.Stock.Fleets!.Names.Count == 1,
                names => $"'allocation' changes nothing in {names}, which has one fleet."
            ),
        ];
        foreach (string finding in findings)
            yield return finding;
    }
}
