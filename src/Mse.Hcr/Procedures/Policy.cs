namespace Mse.Hcr;

/// <summary>A management procedure, less its estimator: a rule, its timing, its limits and its fallback.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Every">Months between decisions. The first takes effect in the run's first month.</param>
/// <param name="Lag">Advice for month t is made after month t - lag.</param>
/// <param name="Limits">Null if there are none.</param>
/// <param name="Fallback">Null if no fit can fail.</param>
/// <param name="Initial">The advice in force before the start, if the scenario states it.</param>
internal sealed record Policy(RuleDefinition Rule, int Every, int Lag, AdviceLimits? Limits, Fallback? Fallback, double? Initial)
{
    /// <summary>Whether the first decision may need advice from before the start.</summary>
    public bool NeedsInitial => Rule.NeedsPrevious || Fallback is { Value: null } || Limits is { LimitsChange: true };

    /// <summary>Whether an estimate is carried to the months of the advice.</summary>
    public bool Forecasts { get; init; } = true;

    public FleetRules Fleets { get; init; } = FleetRules.None;

    /// <summary>Bit m closes month m + 1.</summary>
    public int ClosedMonths => Limits?.ClosedMonths ?? 0;

    public PolicyForm Form =>
        new(Rule.Control, Every, Lag, ClosedMonths)
        {
            IsAcrossLanes = Rule.LaneSettings is not null,
            HasBudget = Rule.BudgetPerMonth is not null,
            HasInitial = Initial is not null,
            HasLimits = Limits is not null,
            LimitsChange = Limits is { LimitsChange: true },
            LiftedUnderLimit = Limits is { LiftedUnderLimit: true },
            LiftedUnderTrigger = Limits is { LiftedUnderTrigger: true },
            MovesQuota = Limits is { MovesQuota: true },
        };

    public static Policy Read(Node block, RuleDefinition rule, RuleContext context)
    {
        Node? lag = block.Optional("lag");
        Node? ruleLag = rule.BudgetPerMonth is null ? null : block["rule"].Optional("lag");
        if (lag is not null)
            ruleLag?.Report("the procedure has a 'lag' too. Keep one.");
        return new Policy(
            rule,
            context.Integer(block, "every", 1, 12 * Core.Limits.Years, rule.Every),
            context.Integer(lag is null && ruleLag is not null ? block["rule"] : block, "lag", 1, 120, rule.Lag),
            ReadLimits(block, rule, context),
            block.Optional("fallback") is { } fallback ? Fallback.Read(fallback, rule.Control, context) : null,
            context.OptionalLevel(block, "initial", RuleContext.AxisOf(rule.Control))
        )
        {
            Forecasts = block.Optional("estimator")?.Optional("forecast")?.Flag() ?? true,
            Fleets = FleetRulesReader.Read(block, rule.Control, context),
        };
    }

    /// <summary>Whether a decision is made after a month, counted from the start.</summary>
    public bool DecidesAfter(int month) => month + Lag >= 0 && (month + Lag) % Every == 0;

    public PolicyTerms Terms()
    {
        int[] closed = [.. Enumerable.Range(1, 12).Where(number => FishingSeason.IsClosed(ClosedMonths, new Month(1, number)))];
        return new PolicyTerms(
            Every,
            Lag,
            closed,
            Limits is { LiftedUnderLimit: true },
            Fallback is null ? null : new FallbackTerms(Fallback.Times, Fallback.Value),
            Fleets
        )
        {
            LiftedUnderTrigger = Limits is { LimitsChange: true, LiftedUnderTrigger: true },
            Banking = Limits?.Banking ?? 0,
            Borrowing = Limits?.Borrowing ?? 0,
        };
    }

    // They are read even where there are none, so that each is offered.
    private static AdviceLimits? ReadLimits(Node block, RuleDefinition rule, RuleContext context)
    {
        AdviceLimits limits = AdviceLimits.Read(block.Block("limits"), rule, context);
        return block.Peek("limits") is null && rule.UsualChanges is null ? null : limits;
    }
}
