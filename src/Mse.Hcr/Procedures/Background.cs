namespace Mse.Hcr;

/// <summary>What a manager knows before the first decision.</summary>
/// <param name="Start">When the first advice takes effect.</param>
/// <param name="Initial">The advice in force before then, if it is known.</param>
/// <param name="Season">When the fleet fishes.</param>
/// <param name="EarlierCatch">What is taken to be caught before the start, in months whose catch is not yet released.</param>
internal sealed record Background(Month Start, double? Initial, FishingSeason Season, EarlierCatch EarlierCatch)
{
    /// <summary>Whether the advice is for a real fishery, whose fleet does its own banking and borrowing.</summary>
    public bool IsReal { get; init; }

    /// <summary>The advice before the start, which is no cut unless it is a closure.</summary>
    public Advice Before => new(Initial ?? 0, Zone.Target) { ScoredZone = Initial == 0 ? Zone.Limit : Zone.Target };
}
