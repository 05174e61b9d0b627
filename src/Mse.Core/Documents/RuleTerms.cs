namespace Mse.Core;

/// <summary>A rule's settings as they were read, from which Reporting explains it.</summary>
/// <param name="Type">Its `type`.</param>
/// <param name="Control">What it limits.</param>
/// <param name="Numbers">By key, with defaults filled in. One that has no value is absent.</param>
/// <param name="Texts">The settings that are not numbers, such as a series' name.</param>
internal sealed record RuleTerms(
    string Type,
    Control Control,
    IReadOnlyDictionary<string, double> Numbers,
    IReadOnlyDictionary<string, string> Texts
);

/// <summary>A procedure's terms beside its rule.</summary>
/// <param name="Every">Months between decisions.</param>
/// <param name="Lag">Months from the last data to the advice.</param>
/// <param name="ClosedMonths">From 1 for January.</param>
/// <param name="LiftedUnderLimit">Whether the floor and the limit on cuts lapse in the limit zone.</param>
/// <param name="Fallback">The advice when a fit fails.</param>
/// <param name="Fleets">What it lays down for a stock's fleets.</param>
internal sealed record PolicyTerms(
    int Every,
    int Lag,
    IReadOnlyList<int> ClosedMonths,
    bool LiftedUnderLimit,
    FallbackTerms? Fallback,
    FleetRules Fleets
)
{
    /// <summary>Whether it has limits on change, which lapse under the trigger.</summary>
    public bool LiftedUnderTrigger { get; init; }

    /// <summary>The share of a quota that is kept for the next, every second time.</summary>
    public double Banking { get; init; }

    /// <summary>The share that is taken early from the next, in between.</summary>
    public double Borrowing { get; init; }
}

/// <summary>A value, or else a multiple of the last advice.</summary>
internal sealed record FallbackTerms(double Times, double? Value);
