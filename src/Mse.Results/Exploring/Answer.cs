namespace Mse.Results;

/// <summary>What some choices lead to, as far as it has been simulated.</summary>
internal sealed record Answer(Choices Choices)
{
    /// <summary>The first futures that every rule has finished in every model. Null until there are some.</summary>
    public StoredRun? Run { get; init; }

    /// <summary>The future that the meeting follows, under the rule on trial. Null if it follows none.</summary>
    public Trace? Followed { get; init; }

    /// <summary>Every decision in that future, from the first, which is made before the start.</summary>
    public IReadOnlyList<DecisionRecord> Decisions { get; init; } = [];

    /// <summary>That future's operating model, by its place in the run.</summary>
    public int FollowedModel { get; init; }

    /// <summary>Why the simulation stopped, in English.</summary>
    public string? Failure { get; init; }

    public int Futures => Run?.Study.Replicates ?? 0;

    public bool IsFinal => Failure is not null || Futures == Choices.Study.Replicates;
}

/// <summary>A decision, with what the rule went by.</summary>
/// <param name="After">The month after which it was made, counted from the start.</param>
/// <param name="Advice">With the zone that the rule named, and the one that is scored.</param>
/// <param name="Working">Null for a rule that shows none.</param>
/// <param name="Estimate">Null without an estimator, and if the fit failed.</param>
internal sealed record DecisionRecord(int After, Advice Advice, RuleWorking? Working, Estimate? Estimate);
