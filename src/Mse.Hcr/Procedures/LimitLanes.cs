using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>The <see cref="AdviceLimits"/> of a policy in each lane.</summary>
internal sealed class LimitLanes<T>(ReadOnlySpan<Policy> policies)
    where T : struct, ILanes<T>
{
    private readonly T maxIncrease = Lanes.Of<T, Policy>(policies, policy => policy.Limits!.MaxIncrease);

    public PolicyForm Form { get; } = policies[0].Form;

    public T MaxDecrease { get; } = Lanes.Of<T, Policy>(policies, policy => policy.Limits!.MaxDecrease);

    public T Floor { get; } = Lanes.Of<T, Policy>(policies, policy => policy.Limits!.Floor);

    public T Cap { get; } = Lanes.Of<T, Policy>(policies, policy => policy.Limits!.Cap);

    public T Banking { get; } = Lanes.Of<T, Policy>(policies, policy => policy.Limits!.Banking);

    public T Borrowing { get; } = Lanes.Of<T, Policy>(policies, policy => policy.Limits!.Borrowing);

    /// <summary>Where the floor and the limit on cuts lapse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T IsLifted(T zone) => Lanes.Mask<T>(Form.LiftedUnderLimit) & zone.Is(Zone.Limit);

    /// <summary>
    /// None applies to a fallback. With no last advice, or after a closure, the change is free:
    /// a share of zero would keep the fishery shut for good.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ref AdviceLanes<T> advice, T last)
    {
        T applies = ~advice.BindingLimit.Is(BindingLimit.Fallback);
        T holdsUp = applies & ~IsLifted(advice.Zone);
        T holdsChange = Form.LiftedUnderTrigger ? (last > 0) & advice.Zone.Is(Zone.Target) : last > 0;
        T most = last * (1 + maxIncrease);
        T least = last * (1 - MaxDecrease);
        advice.Bind(applies & holdsChange & (advice.Value > most), most, BindingLimit.MaxIncrease);
        advice.Bind(holdsUp & holdsChange & (advice.Value < least), least, BindingLimit.MaxDecrease);
        advice.Bind(holdsUp & (advice.Value < Floor), Floor, BindingLimit.Floor);
        advice.Bind(applies & (advice.Value > Cap), Cap, BindingLimit.Cap);
    }
}
