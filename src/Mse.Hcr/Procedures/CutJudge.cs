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
/// Gives each decision the zone that scores count. A rule's word that it cuts stands only if the advice, after all limits, is under
/// the rule's uncut level or the last advice, and if the procedure is able to cut by more than a token.
/// </summary>
internal sealed class CutJudge(IGradedRule? rule, AdviceLimits? limits, double? initial)
{
    /// <summary>A procedure that cannot take this share off its advice makes no cut at all.</summary>
    public const double LeastCut = 0.05;

    private const double Tolerance = 1e-9;
    private const double AfterLeastCut = 1 - LeastCut + Tolerance;

    // The latest advice that was no cut. It is the uncut level of a rule that does not state one.
    private double lastUncut = double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Zone Judge(Advice advice, Situation situation)
    {
        if (advice.Value == 0) return Zone.Limit;
        bool fellBack = advice.BindingLimit == BindingLimit.Fallback;
        if (fellBack && situation.Previous is { } last && advice.Value == last.Value) return last.ScoredZone;
        if (advice.Zone != Zone.Target && (fellBack ? advice.Value < lastUncut : Cuts(advice, situation))) return advice.Zone;
        lastUncut = advice.Value;
        return Zone.Target;
    }

    private bool Cuts(Advice advice, Situation situation)
    {
        (double uncut, double deepest) = rule?.Range(situation) ?? new AdviceRange(lastUncut, 0);
        if (limits is not null)
        {
            bool lifted = limits.LiftedUnderLimit && advice.Zone == Zone.Limit;
            double before = double.IsFinite(lastUncut) ? lastUncut : initial ?? double.PositiveInfinity;
            if (limits.MaxDecrease < LeastCut && !lifted && advice.Value > AfterLeastCut * before) return false;
            uncut = Math.Clamp(uncut, limits.Floor, limits.Cap);
            deepest = Math.Clamp(deepest, lifted ? 0 : limits.Floor, limits.Cap);
        }

        return deepest <= AfterLeastCut * uncut && advice.Value < Math.Max(uncut, situation.Previous?.Value ?? 0) * (1 - Tolerance);
    }
}
