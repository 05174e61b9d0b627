using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>What a rule's last decision could have been.</summary>
/// <param name="Uncut">Its value for a stock at target.</param>
/// <param name="Deepest">Its value for a stock that is far down.</param>
internal readonly record struct AdviceRange(double Uncut, double Deepest);

/// <summary>A rule that can say how its advice compares with no cut at all.</summary>
internal interface IGradedRule : IRule
{
    /// <summary>Called just after <see cref="IRule.Decide"/>, with the same situation.</summary>
    AdviceRange Range(Situation situation);
}

/// <summary>
/// Gives each decision the zone that scores count. A rule's word that it cuts stands only if the advice, after all limits, is
/// under what the procedure would have allowed without the cut, and if the cut can be more than a token.
/// </summary>
internal sealed class CutJudge(IGradedRule? rule, Policy policy, double? initial)
{
    /// <summary>A procedure that cannot take this share off its advice makes no cut at all.</summary>
    public const double LeastCut = 0.05;

    private const double Tolerance = 1e-9;
    private const double AfterLeastCut = 1 - LeastCut + Tolerance;

    private readonly AdviceLimits? limits = policy.Limits;

    // The advice since the rule last named its target zone, at its highest while it was no cut.
    private double usual = initial ?? 0;

    // The last advice in the target zone over the forecast catch at the reference F, for a user's rule that sets a catch from an
    // estimate.
    private double usualIntensity = 1;

    // Under limits on change, the advice of the same procedure if it had never cut.
    private double? neverCut = initial;

    private bool hasMoved;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Zone Judge(Advice advice, Situation situation)
    {
        hasMoved |= situation.Previous is { } previous && previous.Value != advice.Value;
        if (advice.BindingLimit == BindingLimit.Fallback)
            return OfFallback(advice, situation.Previous);
        if (limits is { LimitsChange: true } && rule is not null)
            FollowUncut(rule.Range(situation).Uncut, limits);
        if (advice.Value == 0)
            return Zone.Limit;
        bool named = advice.Zone == Zone.Target;
        if (!named && CanFall(advice) && (rule is null ? OwnRuleCuts(advice, situation) : Cuts(rule, advice, situation)))
            return advice.Zone;
        usual = named ? advice.Value : Math.Max(usual, advice.Value);
        if (named && rule is null)
            usualIntensity = Intensity(advice, situation) ?? usualIntensity;
        return Zone.Target;
    }

    private Zone OfFallback(Advice advice, Advice? previous)
    {
        if (advice.Value == 0)
            return Zone.Limit;
        if (previous is { } last && advice.Value <= last.Value && last.ScoredZone != Zone.Target)
            return last.ScoredZone;
        return advice.Zone != Zone.Target && advice.Value <= AfterLeastCut * usual ? Zone.Trigger : Zone.Target;
    }

    private void FollowUncut(double uncut, AdviceLimits changes) =>
        neverCut = changes
            .Apply(new Advice(uncut, Zone.Target), neverCut is { } last ? new Advice(last, Zone.Target) : null)
            .Value;

    // Token steps count once they add up to a cut.
    private bool CanFall(Advice advice) =>
        limits is not { MaxDecrease: < LeastCut }
        || limits.LiftedUnderTrigger
        || (limits.LiftedUnderLimit && advice.Zone == Zone.Limit)
        || advice.Value <= AfterLeastCut * usual;

    private bool Cuts(IGradedRule graded, Advice advice, Situation situation)
    {
        (double uncut, double deepest) = graded.Range(situation);
        if (limits is not null)
        {
            uncut = Math.Clamp(uncut, limits.Floor, limits.Cap);
            deepest = Math.Clamp(deepest, limits.LiftedUnderLimit && advice.Zone == Zone.Limit ? 0 : limits.Floor, limits.Cap);
        }

        double otherwise = limits is { LimitsChange: true, LiftedUnderTrigger: false } ? Math.Min(uncut, neverCut!.Value) : uncut;
        return deepest <= AfterLeastCut * uncut
            && advice.Value < Math.Max(otherwise, situation.Previous?.Value ?? 0) * (1 - Tolerance);
    }

    // Such a rule does not say what it would have allowed, so its advice must show the cut.
    private bool OwnRuleCuts(Advice advice, Situation situation)
    {
        if (situation.Previous is not null && !hasMoved)
            return false;
        return Intensity(advice, situation) is { } intensity
            ? intensity <= AfterLeastCut * usualIntensity
            : advice.Value <= AfterLeastCut * usual;
    }

    private double? Intensity(Advice advice, Situation situation) =>
        policy.Rule.Control == Control.CatchPerYear
        && situation.Estimate is { } estimate
        && estimate.CatchAt(estimate.ReferenceFPerYear) is > 0 and double full
            ? advice.Value / full
            : null;
}
