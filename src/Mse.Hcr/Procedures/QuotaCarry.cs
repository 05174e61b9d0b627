namespace Mse.Hcr;

/// <summary>
/// Banking and borrowing at their most disruptive: the fleet banks a share of the first quota, borrows a share of the second
/// from the third, and so on in turn. Each is settled at the next quota. Neither is allowed under the trigger.
/// </summary>
internal sealed class QuotaCarry<T>(T banking, T borrowing)
    where T : struct, ILanes<T>
{
    private bool banksNext = true;

    // Banked, or if negative owed.
    private T balance;

    /// <summary>
    /// What the fleet takes of an advice. A closure is kept, and the balance waits for a quota that can settle it.
    /// </summary>
    public T Taken(in AdviceLanes<T> advice)
    {
        T share = advice.Zone.Is(Zone.Target) & (banksNext ? 0 - banking : borrowing);
        banksNext = !banksNext;
        T taken = (advice.Value > 0) & T.Max(0, advice.Value * (1 + share) + balance);
        balance += advice.Value - taken;
        return taken;
    }
}
