using Mse.Hcr;

namespace Mse.Simulation;

/// <summary>
/// Names the settings of a procedure that can change nothing in this study, and the procedures that cannot do their job in it.
/// </summary>
internal static class IdleProcedureInputs
{
    private const double ShallowCut = 0.25;

    public static IEnumerable<string> Warnings(Scenario scenario, IReadOnlyList<Procedure> procedures)
    {
        Dictionary<string, Node> blocks = scenario.ProcedureBlocks.ToDictionary(entry => entry.Name, entry => entry.Value);
        foreach (IGrouping<string, Procedure> family in procedures.GroupBy(procedure => procedure.Family))
        {
            Procedure first = family.First();
            IEnumerable<string> settings = blocks.TryGetValue(family.Key, out Node? block)
                ? Settings(family, block, scenario)
                : [];
            foreach (string finding in settings.Concat(Cuts(family)).Concat(InModels(first, scenario.OperatingModels)))
                yield return $"In procedure '{family.Key}', {finding}";
            foreach (string reason in first.Description.NotScored ?? [])
                yield return reason;
        }
    }

    private static IEnumerable<string> Settings(IEnumerable<Procedure> family, Node block, Scenario scenario)
    {
        Procedure first = family.First();
        RuleDefinition rule = first.Policy.Rule;
        bool IsVaried(string path) =>
            ((string[])["grid", "tune"])
                .SelectMany(key => block.Peek(key)?.PeekKeys() ?? [])
                .Any(varied => varied == path || varied.StartsWith(path + ".", StringComparison.Ordinal));
        bool States(string path) => block.PeekPath(path) is not null || IsVaried(path);
        bool Never(Func<Policy, bool> holds) => !family.Any(procedure => holds(procedure.Policy));
        bool hasNoError =
            first.Description.Estimator == "perfect"
            || (
                first.Description.Estimator == "shortcut"
                && !IsVaried("estimator.sd")
                && block.PeekPath("estimator.sd")?.Number(Interval.Any) == 0
            );
        bool neverCloses = family.All(procedure =>
            procedure.Policy.Limits
                is { LiftedUnderLimit: false }
                    and ({ Floor: > 0 } or { MaxDecrease: < 1, LiftedUnderTrigger: false })
            && procedure.Policy.Limits.Cap > 0
            && scenario.OperatingModels.All(model => procedure.InitialIn(model) > 0)
        );
        (string Path, bool Idle, string Reason)[] keys =
        [
            ("lag", rule.IsConstant, "the rule looks at no data"),
            (
                "every",
                rule is { IsConstant: true, Control: not Control.CatchPerYear } && Never(one => one.NeedsInitial),
                "the advice is always the same"
            ),
            (
                "initial",
                Never(one => one.NeedsInitial) && !rule.IsOwn && first.Description.Rule != "index_target",
                "nothing builds on the last advice"
            ),
            ("fallback", !first.Refits, "this estimator never fails"),
            (
                "limits.lifted_under_limit",
                rule.IsConstant || Never(one => one.Limits is { Floor: > 0 } or { MaxDecrease: < 1 }),
                "there is nothing to lift"
            ),
            (
                "limits.lifted_under_trigger",
                rule.IsConstant || Never(one => one.Limits is { LimitsChange: true }),
                "there is nothing to lift"
            ),
            ("rule.intermediate_year", Never(one => one.Forecasts), "the estimator makes no forecast"),
            (
                "rule.intermediate_year",
                !first.Refits
                    && Never(one => one.Lag > 1)
                    && scenario.OperatingModels.All(model => model.Dynamics.Observation.Delay == 0),
                "this estimator knows the stock when the advice begins"
            ),
            ("estimator.autocorrelation", hasNoError, "the estimator has no error"),
            ("rule.reopen_at", neverCloses, "the limits allow no closure"),
            ("rule.percentile", hasNoError, "the estimator has no error"),
        ];
        foreach ((string path, _, string reason) in keys.Where(key => key.Idle && States(key.Path)))
            yield return $"'{path}' changes nothing, because {reason}.";
        foreach (
            string finding in block.Peek("estimator") is { } estimator
                ? IdleEstimatorInputs.Findings(estimator, States, scenario)
                : []
        )
            yield return finding;

        bool namesZonesOnly =
            first.Description.Rule == "index_target"
            && Never(one => one.Limits is { LiftedUnderLimit: true } or { LiftedUnderTrigger: true });
        foreach (string path in ((string[])["rule.trigger", "rule.limit"]).Where(path => namesZonesOnly && IsVaried(path)))
            yield return $"'{path}' changes no advice: it only says from where a lower advice counts as a cut. "
                + "Vary 'rule.target', 'rule.at_target' or 'rule.gain'.";
    }

    private static IEnumerable<string> Cuts(IEnumerable<Procedure> family)
    {
        static bool CannotCut(Policy policy) =>
            !policy.Rule.IsConstant
            && (
                policy.Rule.DeepestCut < CutJudge.LeastCut - 1e-9
                || (
                    policy.Limits is { LiftedUnderLimit: false } limits
                    && (
                        limits is { MaxDecrease: 0, LiftedUnderTrigger: false }
                        || limits.Floor > (1 - CutJudge.LeastCut) * limits.Cap
                    )
                )
            );
        if (family.Count(procedure => CannotCut(procedure.Policy)) is > 0 and int count)
        {
            string which = count == family.Count() ? "the settings" : Invariant($"{count} of the grid's settings");
            yield return Invariant($"{which} allow no cut of {100 * CutJudge.LeastCut}% or more. ")
                + "Such a rule is scored as one that never cuts, whatever zone it names.";
        }
        else if (family.Max(procedure => procedure.Policy.Rule.DeepestCut) is < ShallowCut and double deepest)
        {
            yield return $"the deepest cut is only {Figures.Percent(deepest)}. "
                + "Type I errors count any cut as made, so judge this rule by its risk.";
        }
    }

    private static IEnumerable<string> InModels(Procedure procedure, IReadOnlyList<OperatingModel> models)
    {
        IEnumerable<string> Where(Func<OperatingModel, bool> holds, Func<string, string> finding) =>
            models.Where(holds).ToArray() is [_, ..] found ? [finding(Names.OfModels(found))] : [];
        int closedMonths = procedure.Policy.Limits?.ClosedMonths ?? 0;
        return
        [
            .. IdleFleetInputs.OfProcedure(procedure, models),
            .. models
                .SelectMany(model =>
                    (procedure.Estimators?[model.Name].Definition?.Mismatches ?? []).Select(fact => (Model: model, Fact: fact))
                )
                .GroupBy(pair => pair.Fact, pair => pair.Model)
                .Select(same => $"the assessment in {Names.OfModels(same)} {same.Key}."),
            .. models
                .SelectMany(model =>
                    IndexSupply.Findings(procedure, model).Select(finding => (OperatingModel: model, Finding: finding))
                )
                .GroupBy(pair => pair.Finding, pair => pair.OperatingModel)
                .Select(same => $"{same.Key.Fact} in {Names.OfModels(same)}, {same.Key.Consequence}."),
            .. Where(
                model => procedure.Policy.Rule.NeedsOpenStart && procedure.InitialIn(model) == 0,
                models =>
                    $"the advice before the start is 0 in {models}, "
                    + "and no multiple of that opens the fishery. Give the rule a 'reopen_at'."
            ),
            .. Where(
                model => closedMonths != 0 && model.Dynamics.Season.Shares(closedMonths).Sum() == 0,
                models =>
                    $"the closed months are all the months in which the fleet fishes in {models}, so nothing is caught there."
            ),
        ];
    }
}
