using System.Runtime.CompilerServices;

namespace Mse.Hcr;

internal static class CutJudge
{
    /// <summary>A procedure that cannot take this share off its advice makes no cut at all.</summary>
    public const double LeastCut = 0.05;
}

/// <summary>
/// Gives each decision the zone that scores count. A rule's word that it cuts stands only if the advice, after all limits, is
/// under what the procedure would have allowed without the cut, and if the cut can be more than a token.
/// </summary>
/// <param name="isGraded">Whether the rule says what it would have allowed.</param>
/// <param name="limits">Null if there are none.</param>
/// <param name="initial">The advice before the start, or 0.</param>
/// <param name="hasPrevious">Whether that is known.</param>
internal sealed class CutJudge<T>(bool isGraded, LimitLanes<T>? limits, T initial, bool hasPrevious)
    where T : struct, ILanes<T>
{
    private const double Tolerance = 1e-9;
    private const double AfterLeastCut = 1 - CutJudge.LeastCut + Tolerance;

    // The advice since the rule last named its target zone, at its highest while it was no cut.
    private T usual = initial;

    // The last advice in the target zone over the forecast catch at the reference F, for a user's rule that sets a catch from an
    // estimate.
    private T usualIntensity = 1;

    // Under limits on change, the advice of the same procedure if it had never cut.
    private T neverCut = initial;

    private T hasMoved;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Judge(in AdviceLanes<T> advice, in Ruling<T> ruling, in AdviceLanes<T> previous)
    {
        T isFallback = advice.BindingLimit.Is(BindingLimit.Fallback);
        T isClosed = T.Equal(advice.Value, 0);
        T namesTarget = advice.Zone.Is(Zone.Target);
        T isLower = isGraded ? Cuts(advice, ruling, previous) : OwnRuleCuts(advice, ruling, previous);
        T cuts = ~namesTarget & isLower & CanFall(advice);
        T zone = T.Select(cuts, advice.Zone, (int)Zone.Target);
        if (T.Any(isFallback))
            zone = T.Select(isFallback, OfFallback(advice, previous), zone);
        T isUsual = ~(isFallback | isClosed | cuts);
        usual = T.Select(isUsual, T.Select(namesTarget, advice.Value, T.Max(usual, advice.Value)), usual);
        if (!isGraded)
            usualIntensity = T.Select(
                isUsual & namesTarget & (ruling.CatchAtReference > 0),
                Intensity(advice, ruling),
                usualIntensity
            );
        hasPrevious = true;
        return T.Select(isClosed, (int)Zone.Limit, zone);
    }

    private static T Intensity(in AdviceLanes<T> advice, in Ruling<T> ruling) => advice.Value / ruling.CatchAtReference;

    private T OfFallback(in AdviceLanes<T> advice, in AdviceLanes<T> previous)
    {
        T keepsCut = Lanes.Mask<T>(hasPrevious) & (advice.Value <= previous.Value) & ~previous.ScoredZone.Is(Zone.Target);
        T cuts = ~advice.Zone.Is(Zone.Target) & IsWellUnderUsual(advice);
        return T.Select(keepsCut, previous.ScoredZone, T.Select(cuts, (int)Zone.Trigger, (int)Zone.Target));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T IsWellUnderUsual(in AdviceLanes<T> advice) => advice.Value <= AfterLeastCut * usual;

    // Token steps count once they add up to a cut.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T CanFall(in AdviceLanes<T> advice) =>
        limits is null || limits.Form.LiftedUnderTrigger
            ? Lanes.Mask<T>(true)
            : (limits.MaxDecrease >= CutJudge.LeastCut) | limits.IsLifted(advice.Zone) | IsWellUnderUsual(advice);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Cuts(in AdviceLanes<T> advice, in Ruling<T> ruling, in AdviceLanes<T> previous)
    {
        T uncut = ruling.Uncut;
        T deepest = ruling.Deepest;
        if (limits is not null)
        {
            uncut = T.Min(limits.Cap, T.Max(limits.Floor, uncut));
            deepest = T.Min(limits.Cap, T.Max(~limits.IsLifted(advice.Zone) & limits.Floor, deepest));
        }

        T otherwise = limits is { Form: { LimitsChange: true, LiftedUnderTrigger: false } }
            ? T.Min(FollowUncut(advice, ruling, limits), uncut)
            : uncut;
        return (deepest <= AfterLeastCut * uncut) & (advice.Value < T.Max(previous.Value, otherwise) * (1 - Tolerance));
    }

    private T FollowUncut(in AdviceLanes<T> advice, in Ruling<T> ruling, LimitLanes<T> changes)
    {
        var uncut = new AdviceLanes<T> { Value = ruling.Uncut, Zone = (int)Zone.Target };
        changes.Apply(ref uncut, neverCut);
        return neverCut = T.Select(advice.BindingLimit.Is(BindingLimit.Fallback), neverCut, uncut.Value);
    }

    // Such a rule does not say what it would have allowed, so its advice must show the cut.
    private T OwnRuleCuts(in AdviceLanes<T> advice, in Ruling<T> ruling, in AdviceLanes<T> previous)
    {
        if (hasPrevious)
            hasMoved |= ~T.Equal(previous.Value, advice.Value);
        T isLessIntense = Intensity(advice, ruling) <= AfterLeastCut * usualIntensity;
        return (hasMoved | Lanes.Mask<T>(!hasPrevious))
            & T.Select(ruling.CatchAtReference > 0, isLessIntense, IsWellUnderUsual(advice));
    }
}
