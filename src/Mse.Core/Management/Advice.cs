namespace Mse.Core;

/// <summary>Where a stock stands, or where a rule believes it stands.</summary>
public enum Zone
{
    /// <summary>Under the limit.</summary>
    Limit,

    /// <summary>Under the trigger, but not under the limit.</summary>
    Trigger,

    /// <summary>At or above the trigger.</summary>
    Target,
}

/// <summary>What a rule's advice limits.</summary>
public enum Control
{
    /// <summary>Effort a month.</summary>
    EffortPerMonth,

    /// <summary>Catch a year, in the stock's unit of catch.</summary>
    CatchPerYear,

    /// <summary>Fishing mortality a year.</summary>
    FPerYear,
}

/// <summary>A rule's decision. It stays in force until the next one takes effect.</summary>
/// <param name="Value">The limit, zero or more, in the unit of the rule's <see cref="Control"/>.</param>
/// <param name="Zone">The rule's view of the stock. The decision table counts it as a cut only where the advice is one.</param>
public readonly record struct Advice(double Value, Zone Zone)
{
    /// <summary>The constraint that changed the rule's own value, if any did.</summary>
    internal BindingLimit BindingLimit { get; init; }

    /// <summary>What the advice amounts to: target unless it does cut, and limit if it closes the fishery.</summary>
    internal Zone ScoredZone { get; init; }
}

/// <summary>Why advice or catch differs from what the rule asked for.</summary>
internal enum BindingLimit : byte
{
    None,
    MaxIncrease,
    MaxDecrease,
    Floor,
    Cap,
    ClosedSeason,
    Fallback,
    QuarterlyCap,
    Allowance,

    // From here on, the fleet could not take what it was allowed.
    MaxF,
    MaxEffort,

    // Some fleets could not, and others could.
    FleetMaxF,
}
