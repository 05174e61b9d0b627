namespace Mse.Hcr;

/// <summary>What policies must have in common to share a vector: all that decides which steps are taken, and when.</summary>
internal readonly record struct PolicyForm(Control Control, int Every, int Lag, int ClosedMonths)
{
    public bool IsAcrossLanes { get; init; }

    public bool HasBudget { get; init; }

    public bool HasInitial { get; init; }

    public bool HasLimits { get; init; }

    public bool LimitsChange { get; init; }

    public bool LiftedUnderLimit { get; init; }

    public bool LiftedUnderTrigger { get; init; }

    public bool MovesQuota { get; init; }
}
