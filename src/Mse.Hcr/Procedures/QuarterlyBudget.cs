using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>
/// The catch-rate rule's accounts: a cap for each calendar quarter, cuts that are lost for good, and unused effort carried over.
/// </summary>
internal sealed class QuarterlyBudget(double perMonth)
{
    private double allowance;
    private bool started;
    private bool underLimit;

    /// <summary>Effort left in the quarter.</summary>
    public double Remaining { get; private set; }

    /// <summary>Allowance not used earlier in the quarter.</summary>
    public double Carry { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Permit Open(Month month, Advice advice)
    {
        int gone = month.Serial % 3;
        if (gone == 0 || !started)
        {
            Remaining = (3 - gone) * perMonth;
            Carry = 0;
            started = true;
        }
        allowance = advice.Value;
        underLimit = advice.Zone == Zone.Limit;
        Remaining = NotNegative(Remaining - NotNegative(perMonth - advice.Value));
        double monthly =
            advice.BindingLimit == BindingLimit.ClosedSeason
                ? 0
                : advice.Zone switch
                {
                    Zone.Limit => advice.Value,
                    Zone.Trigger => advice.Value + Carry,
                    _ => double.PositiveInfinity,
                };
        return monthly < Remaining
            ? new Permit(advice, monthly, BindingLimit.Allowance)
            : new Permit(advice, Remaining, BindingLimit.QuarterlyCap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Charge(double reportedEffort) =>
        (Remaining, Carry) = underLimit
            ? (NotNegative(Remaining - Carry - allowance), 0)
            : (Remaining - reportedEffort, NotNegative(Carry + allowance - reportedEffort));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double NotNegative(double value) => double.MaxNative(value, 0);
}
