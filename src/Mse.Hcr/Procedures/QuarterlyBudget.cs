using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>
/// The catch-rate rule's accounts: a cap for each calendar quarter, cuts that are lost for good, and unused effort carried over.
/// </summary>
internal sealed class QuarterlyBudget<T>(T perMonth)
    where T : struct, ILanes<T>
{
    private T remaining;
    private T carry;
    private T allowance;
    private T isUnderLimit;
    private bool started;

    /// <summary>Effort left in the quarter.</summary>
    public T Remaining => remaining;

    /// <summary>Allowance not used earlier in the quarter.</summary>
    public T Carry => carry;

    /// <summary>Sets the permit's ceiling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(Month month, ref Permit<T> permit)
    {
        int gone = month.Serial % 3;
        if (gone == 0 || !started)
        {
            remaining = (3 - gone) * perMonth;
            carry = 0;
            started = true;
        }

        allowance = permit.Advice.Value;
        isUnderLimit = permit.Advice.Zone.Is(Zone.Limit);
        remaining = NotNegative(remaining - NotNegative(perMonth - allowance));
        T monthly = T.Select(permit.Advice.Zone.Is(Zone.Trigger), allowance + carry, double.PositiveInfinity);
        monthly = T.Select(isUnderLimit | permit.Advice.BindingLimit.Is(BindingLimit.ClosedSeason), allowance, monthly);
        permit.Ceiling = T.Min(monthly, remaining);
        permit.CeilingCause = T.Select(monthly < remaining, (int)BindingLimit.Allowance, (int)BindingLimit.QuarterlyCap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Charge(T reportedEffort)
    {
        remaining = T.Select(isUnderLimit, NotNegative(remaining - carry - allowance), remaining - reportedEffort);
        carry = ~isUnderLimit & NotNegative(carry + allowance - reportedEffort);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T NotNegative(T value) => T.Max(value, 0);
}
