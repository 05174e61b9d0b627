namespace Mse.Hcr;

/// <summary>The catch-rate rule's accounts: a cap for each calendar quarter, cuts that are lost for good, and unused effort carried over.</summary>
internal sealed class QuarterlyBudget(double perMonth)
{
    private Advice inForce;
    private bool started;

    /// <summary>Effort left in the quarter.</summary>
    public double Remaining { get; private set; }

    /// <summary>Allowance not used earlier in the quarter.</summary>
    public double Carry { get; private set; }

    public Permit Open(Month month, in Advice advice)
    {
        int gone = month.Serial % 3;
        if (gone == 0 || !started) (Remaining, Carry, started) = ((3 - gone) * perMonth, 0, true);
        inForce = advice;
        Remaining = NotNegative(Remaining - NotNegative(perMonth - advice.Value));
        double monthly = advice.BindingLimit == BindingLimit.ClosedSeason ? 0 : advice.Zone switch
        {
            Zone.Limit => advice.Value,
            Zone.Trigger => advice.Value + Carry,
            _ => double.PositiveInfinity,
        };
        return monthly < Remaining ? new Permit(advice, monthly, BindingLimit.Allowance) : new Permit(advice, Remaining, BindingLimit.QuarterlyCap);
    }

    public void Charge(double reportedEffort) =>
        (Remaining, Carry) = inForce.Zone == Zone.Limit
            ? (NotNegative(Remaining - Carry - inForce.Value), 0)
            : (Remaining - reportedEffort, NotNegative(Carry + inForce.Value - reportedEffort));

    private static double NotNegative(double value) => double.MaxNative(value, 0);
}
