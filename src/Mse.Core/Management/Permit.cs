namespace Mse.Core;

/// <summary>What the fleet may do this month: the advice in force, and the most effort that a quarterly budget leaves.</summary>
internal readonly record struct Permit(
    Advice Advice,
    double Ceiling = double.PositiveInfinity,
    BindingLimit CeilingCause = BindingLimit.None
)
{
    /// <summary>The advice in force, even in a closed month. It is not set under a quarterly budget.</summary>
    public double YearlyValue { get; init; }
}
