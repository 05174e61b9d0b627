namespace Mse.Hcr;

/// <summary>
/// Banking and borrowing at their most disruptive: the fleet banks a share of the first quota, borrows a share of the second
/// from the third, and so on in turn. Each is settled at the next quota. Neither is allowed under the trigger.
/// </summary>
internal sealed class QuotaCarry(double banking, double borrowing)
{
    private bool banksNext = true;

    // Banked, or if negative owed.
    private double balance;

    /// <summary>
    /// What the fleet takes of an advice. A closure is kept, and the balance waits for a quota that can settle it.
    /// </summary>
    public double Taken(Advice advice)
    {
        double share =
            advice.Zone != Zone.Target ? 0
            : banksNext ? -banking
            : borrowing;
        banksNext = !banksNext;
        double taken = advice.Value > 0 ? Math.Max(0, advice.Value * (1 + share) + balance) : 0;
        balance += advice.Value - taken;
        return taken;
    }
}
