namespace Mse.Hcr;

/// <summary>
/// A procedure's `limits:`. Changes are shares of the last advice; the floor and the cap come after them, and so win.
/// </summary>
internal sealed record AdviceLimits(
    double MaxIncrease,
    double MaxDecrease,
    double Floor,
    double Cap,
    bool LiftedUnderLimit,
    int ClosedMonths
)
{
    /// <summary>Under a quota or an F, the most effort in a mean month.</summary>
    public double MaxEffort { get; init; } = double.PositiveInfinity;

    public bool LimitsChange => MaxDecrease < 1 || MaxIncrease < double.PositiveInfinity;

    /// <summary>Whether the limits on change hold only while the rule sees the stock at or above its trigger.</summary>
    public bool LiftedUnderTrigger { get; init; }

    /// <summary>The share of a quota that may be kept for the next.</summary>
    public double Banking { get; init; }

    /// <summary>The share of a quota that may be taken early from the next.</summary>
    public double Borrowing { get; init; }

    public bool MovesQuota => Banking + Borrowing > 0;

    public static AdviceLimits Read(Node block, RuleDefinition rule, RuleContext context)
    {
        Control control = rule.Control;
        RuleAxis unit = RuleContext.AxisOf(control);
        double? Stated(string key, Interval allowed, double? usual)
        {
            double value = context.Number(block, key, allowed, usual ?? double.NaN);
            return block.Peek(key) is null && usual is null ? null : value;
        }

        var limits = new AdviceLimits(
            Stated("max_increase", new Interval(0, 5), rule.UsualChanges?.MaxIncrease) ?? double.PositiveInfinity,
            Stated("max_decrease", Interval.Share, rule.UsualChanges?.MaxDecrease) ?? 1,
            context.OptionalLevel(block, "floor", unit) ?? 0,
            context.Level(block, "cap", unit, double.PositiveInfinity),
            block.Optional("lifted_under_limit")?.Flag() ?? false,
            (block.Optional("closed_months")?.OneOrMore() ?? []).Aggregate(0, (mask, month) =>
                mask | 1 << month.Integer(1, 12) - 1
            )
        );
        if (limits.Floor > limits.Cap)
            block["floor"].Report("the floor is above the cap. Lower it.");
        bool setsEffort = control == Control.EffortPerMonth;
        bool setsQuota = control == Control.CatchPerYear;
        if (setsEffort)
            block.Optional("max_effort")?.Report("this rule sets effort itself. Use 'cap'.");
        foreach (string key in setsQuota ? [] : (string[])["banking", "borrowing"])
            block.Optional(key)?.Report("only a catch quota can move between years, and this rule sets none. Remove this key.");
        return limits with
        {
            Banking = (setsQuota ? Stated("banking", new Interval(0, 0.5), null) : null) ?? 0,
            Borrowing = (setsQuota ? Stated("borrowing", new Interval(0, 0.5), null) : null) ?? 0,
            MaxEffort = (setsEffort ? null : context.OptionalLevel(block, "max_effort", RuleAxis.EffortPerMonth))
                ?? double.PositiveInfinity,
            LiftedUnderTrigger = block.Optional("lifted_under_trigger")?.Flag() ?? rule.LiftsLimitsUnderTrigger,
        };
    }
}
