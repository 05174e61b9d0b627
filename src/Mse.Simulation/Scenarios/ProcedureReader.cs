using Mse.Assessment;
using Mse.Hcr;
using Mse.Operating;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Reads `procedures`, and checks each against every operating model that it will meet.</summary>
internal sealed class ProcedureReader(
    IReadOnlyList<OperatingModel> models,
    BaseLevels levels,
    Plugins plugins,
    RulePrograms programs
)
{
    // A grid repeats one estimator many times, and reading one may be costly.
    private readonly Dictionary<string, Dictionary<string, ProcedureEstimator>> estimators = [];

    public List<Procedure> ReadAll(Node procedures)
    {
        if (procedures.Entries().Count == 0)
            throw procedures.Error("there is no procedure. Add one.");
        List<Procedure> all =
        [
            .. procedures.Entries().SelectMany(entry => entry.Value.Try(block => Expand(entry.Name, block)) ?? []),
        ];
        if (all.Count > Limits.Procedures)
            throw procedures.Error(Invariant($"there are more procedures than the limit of {Limits.Procedures}."));
        return all.CountBy(procedure => procedure.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw procedures.Error(
                $"two procedures are named '{repeated}'. Rename one, or space the grid's values further apart."
            )
            : all;
    }

    /// <summary>The procedure with some settings changed, or null after reporting why not.</summary>
    public Procedure? ReadAt(string family, Node block, IReadOnlyDictionary<string, Node> point, bool explained)
    {
        int errorsBefore = block.Context.ErrorCount;
        Node changed = point.Aggregate(block.Without("grid").Without("tune"), (partial, setting) =>
            partial.With(setting.Key, setting.Value)
        );
        OrderedDictionary<string, double> settings = new(
            point.Select(setting => KeyValuePair.Create(setting.Key, setting.Value.Number(Interval.Any)))
        );
        Procedure? procedure = changed.Try(_ => Read(Grid.Name(family, settings), family, changed, explained));
        changed.ReportUnknownKeys();
        return procedure is null || block.Context.ErrorCount > errorsBefore
            ? null
            : procedure with
            {
                Description = procedure.Description with { Family = family, Settings = settings },
            };
    }

    /// <summary>One procedure without a grid, with every key read afresh. It throws whatever is wrong with it.</summary>
    public Procedure ReadOne(string name, Node block)
    {
        estimators.Clear();
        return block.ReadAll(_ => Read(name, name, block, explained: true));
    }

    private List<Procedure> Expand(string name, Node block)
    {
        if (block.Peek("tune")?.Copy() is { } tune)
        {
            tune.Try(TuningSpace.Read);
            tune.ReportUnknownKeys();
        }

        if (block.Peek("grid")?.Copy() is not { } grid)
            return [Read(name, name, block, explained: true)];
        List<OrderedDictionary<string, Node>> points = grid.Try(Grid.Points) ?? [];
        grid.ReportUnknownKeys();

        // The first bad point says all there is to say.
        return
        [
            .. points
                .Select((point, index) => ReadAt(name, block, point, explained: index == 0))
                .TakeWhile(procedure => procedure is not null)
                .OfType<Procedure>(),
        ];
    }

    private Procedure Read(string name, string family, Node block, bool explained)
    {
        block.Optional("grid");
        block.Optional("tune");
        Node ruleBlock = block["rule"];
        Node? estimator = block.Optional("estimator");
        string type = ruleBlock["type"].Choice(plugins.Rules.Keys);
        var context = new RuleContext(levels.AtMsy, estimator is not null, programs) { PastOf = levels.PastOf };
        RuleDefinition rule = plugins.Rules[type](ruleBlock, context);
        var terms = new RuleTerms(type, rule.Control, context.Numbers(), rule.Texts);
        Policy policy = Policy.Read(block, rule, context);
        string? estimatorType = estimator?["type"].Choice([
            .. TruthEstimator.Types,
            .. Registry<EstimatorReader>.All.Keys,
            .. plugins.Estimators.Keys,
        ]);
        var description = new ProcedureDescription(name, type)
        {
            Label = Labels.Read(block, name, family),
            Estimator = estimatorType,
        };
        if (explained && block.Context.ErrorCount == 0)
        {
            Assumption[] estimating = estimator is null ? [] : [new("estimator", YamlText.Inline(estimator.ToJson())[1..^1])];
            description = description with
            {
                Summary = RuleWords.Summary(terms, policy.Terms()),
                Terms = terms,
                Policy = policy.Terms(),
                Assumptions = [.. estimating, .. context.Assumptions, .. RuleWords.Assumptions(policy.Terms())],
            };
        }

        var procedure = new Procedure(
            description with
            {
                Shape = rule.Shape,
            },
            policy,
            estimator is null ? null : ReadEstimator(estimator, estimatorType!, context)
        )
        {
            Terms = terms,
            Settings = explained ? context.Offered : [],
        };
        if (explained)
            procedure = procedure with { Description = procedure.Description with { NotScored = WhyNotScored(procedure) } };
        if (estimator is not null && !rule.UsesEstimate)
            estimator.Report(
                $"the rule '{type}' makes no use of an estimate. Remove the estimator, or choose a rule such as hockey_stick."
            );
        if (rule.NeedsForecast && estimatorType is not null && plugins.Estimators.ContainsKey(estimatorType))
            estimator!.Report(
                $"the rule '{type}' needs a forecast SSB, which only the built-in estimators give. "
                    + $"Choose a rule such as hockey_stick."
            );
        if (procedure.Refits && policy.Fallback is null)
            block.Report($"a fit can fail, so say what is advised then. Add 'fallback:' with {Fallback.Choices}.");
        if (estimator is null && policy.Fallback is not null)
            block["fallback"].Report("there is no estimator that could fail. Remove 'fallback'.");
        foreach (OperatingModel model in models)
            Check(procedure, block, model);
        return procedure;
    }

    private Dictionary<string, ProcedureEstimator> ReadEstimator(Node block, string type, RuleContext rule)
    {
        string key = block.ToJson()!.ToJsonString();
        if (estimators.TryGetValue(key, out Dictionary<string, ProcedureEstimator>? known) || models.Count == 0)
        {
            // Its keys have been checked already, or cannot be without an operating model.
            block.Entries();
            return known ?? [];
        }

        ProcedureEstimator? ofTruth = TruthEstimator.Types.Contains(type) ? new(TruthEstimator.Read(block, type, rule)) : null;
        return estimators[key] = models.ToDictionary(model => model.Name, model => ofTruth ?? ReadEstimator(block, type, model));
    }

    private ProcedureEstimator ReadEstimator(Node block, string type, OperatingModel model)
    {
        OperatingModel baseModel = levels.OperatingModel ?? model;
        OperatingDynamics baseDynamics = baseModel.Dynamics;
        var context = new EstimatorContext(model.SeriesNames)
        {
            BaseModel = (baseDynamics.Type, baseDynamics.Reference.Stated),
            FirstYearOf = series =>
                baseDynamics.Observation.History.Values(series).Select(value => (int?)value.Month.Year).FirstOrDefault(),
            HasMeanRecruits = model.Block.PeekPath("recruitment.type")?.Is("mean") == true,
            MeanWeightChanged = model.MeanWeightChanged(),
            Ages = model.Dynamics.Stock.Layout is { } layout ? (layout.FirstAge, layout.FirstAge + layout.Ages - 1) : null,
            BaseStock = baseModel.ByAge,
            Series = model.Outline,
        };
        EstimatorDefinition definition = (plugins.Estimators.GetValueOrDefault(type) ?? Registry<EstimatorReader>.All[type])(
            block,
            context
        );
        return new ProcedureEstimator(_ => definition.Create(), definition);
    }

    private string[]? WhyNotScored(Procedure procedure)
    {
        string[] reasons =
        [
            .. models
                .Where(model => procedure.OtherBasisIn(model) is not null)
                .GroupBy(model => (Own: procedure.OtherBasisIn(model)!.FullName, Truth: model.Dynamics.Reference.Stated.FullName))
                .Select(same =>
                    $"The assessment of '{procedure.Name}' measures the stock against "
                    + $"another level ({same.Key.Own}) than {Names.OfModels(same)} "
                    + $"({same.Key.Truth}). So its bias and error are not scored there, and its zones are not the stock's zones. "
                    + "Give both the same 'reference' to compare them."
                ),
        ];
        return reasons.Length > 0 ? reasons : null;
    }

    private static void CheckFleets(Policy policy, Node block, OperatingModel model)
    {
        if (policy.Fleets.IsEmpty || block.Context.ErrorCount > 0)
            return;
        IEnumerable<string> faults = model.Dynamics.Stock.Fleets?.Faults(policy.Fleets, policy.Limits?.ClosedMonths ?? 0)
            ??
            [
                "there are no fleets, areas or discards. 'allocation', 'quota', "
                    + "'minimum_size' and 'closed_areas' need an age-structured stock.",
            ];
        foreach (string fault in faults)
            block.Report($"in operating model '{model.Name}', {fault}");
    }

    private static void Check(Procedure procedure, Node block, OperatingModel model)
    {
        RuleDefinition rule = procedure.Policy.Rule;
        string? series = rule.Series?.Text();
        if (
            (
                rule.Control == Control.EffortPerMonth
                || rule.ReadsCatchRate
                || procedure.Policy.Limits?.MaxEffort < double.PositiveInfinity
            ) && !model.HasEffort
        )
            block["rule"]
                .Report(
                    $"this rule works with effort, but operating model '{model.Name}' has no catchability. "
                        + "Give it the parameter 'q'."
                );
        if (series is not (null or IndexWindow.CatchRate) && !model.SeriesNames.Contains(series))
            rule.Series!.Report(
                $"operating model '{model.Name}' observes no series '{series}'. "
                    + $"{Spelling.Suggest(series, [IndexWindow.CatchRate, .. model.SeriesNames])}"
            );
        CheckFleets(procedure.Policy, block, model);
        if (procedure.Policy is { NeedsInitial: true, Initial: null, Fleets.LimitsLandings: true })
            block.Report(
                "this procedure builds on the last advice, and a history gives catches, not landings. Add 'initial:', "
                    + "the quota in force before the start."
            );
        else if (procedure.Policy.NeedsInitial && procedure.InitialIn(model) is null)
            block.Report(
                "this procedure builds on the last advice, "
                    + $"and operating model '{model.Name}' has no history of it. Add 'initial:', "
                    + "the advice in force before the start."
            );
    }
}
