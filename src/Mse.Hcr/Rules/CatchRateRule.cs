using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>The <see cref="CatchRateSettings">catch-rate rule</see> on the fishery's own catch and effort.</summary>
internal sealed class CatchRateRule<T> : ILaneRule<T>, IShowsWorking, IStartsFromIndex
    where T : struct, ILanes<T>
{
    private readonly ReportLanes<T> data;
    private readonly CatchRateSettings first;
    private readonly T limit;
    private readonly T trigger;
    private readonly T minEffort;
    private readonly T maxEffort;
    private readonly T smoothing;
    private readonly T recovery;
    private T index;
    private T indexBefore = double.NaN;
    private int monthsSeen;

    public CatchRateRule(ReadOnlySpan<Policy> policies, ReportLanes<T> data)
    {
        this.data = data;
        first = Of(policies[0]);
        limit = Lanes.Of<T, Policy>(policies, policy => Of(policy).Ramp.Limit);
        trigger = Lanes.Of<T, Policy>(policies, policy => Of(policy).Ramp.Trigger);
        minEffort = Lanes.Of<T, Policy>(policies, policy => Of(policy).Ramp.Min);
        maxEffort = Lanes.Of<T, Policy>(policies, policy => Of(policy).Ramp.Max);
        smoothing = Lanes.Of<T, Policy>(policies, policy => Of(policy).Smoothing);
        recovery = Lanes.Of<T, Policy>(policies, policy => Of(policy).Recovery);
        index = data.StartingCatchRate;
    }

    public bool IsGraded => true;

    public T Index => index;

    public void StartAt(double index, int monthsCovered)
    {
        this.index = index;
        monthsSeen = monthsCovered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(ref Ruling<T> ruling)
    {
        for (; monthsSeen < data.Months; monthsSeen++)
        {
            indexBefore = index;
            index = CatchRateSettings.NextIndex(index, Rate(monthsSeen), IsClosed(monthsSeen), smoothing, recovery);
        }

        ruling.Advice.Value = Ramp.ValueAt(index, limit, trigger, minEffort, maxEffort);
        ruling.Advice.Zone = Ramp.ZoneOf(index, limit, trigger);
        ruling.Advice.BindingLimit = (int)BindingLimit.None;
        ruling.Uncut = maxEffort;
        ruling.Deepest = minEffort;
    }

    /// <summary>That of the first lane.</summary>
    public RuleWorking Working(Estimate? estimate)
    {
        if (double.IsNaN(indexBefore.Lane(0)))
            return first.Working(index.Lane(0), (double.NaN, double.NaN, false));
        T rate = Rate(monthsSeen - 1);
        T effort = data.Effort[monthsSeen - 1];
        return first.Working(index.Lane(0), (indexBefore.Lane(0), rate.Lane(0), effort.Lane(0) == 0));
    }

    private static CatchRateSettings Of(Policy policy) => (CatchRateSettings)policy.Rule.LaneSettings!;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Rate(int month) => data.CatchRateScale * data.Catch[month] / data.Effort[month];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T IsClosed(int month) => T.Equal(data.Effort[month], 0);
}
