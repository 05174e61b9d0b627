namespace Mse.Core;

/// <summary>What the fleets may do this month: the advice in force, and the most effort that a quarterly budget leaves.</summary>
internal struct Permit<T>
    where T : struct, ILanes<T>
{
    public AdviceLanes<T> Advice;

    /// <summary>The advice in force, even in a closed month.</summary>
    public T YearlyValue;

    public T Ceiling;

    /// <summary>The <see cref="BindingLimit"/> that sets the ceiling.</summary>
    public T CeilingCause;
}
