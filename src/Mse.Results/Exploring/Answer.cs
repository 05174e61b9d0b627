namespace Mse.Results;

/// <summary>What some choices lead to, as far as it has been simulated.</summary>
internal sealed record Answer(Choices Choices)
{
    /// <summary>The first futures that every rule has finished in every model. Null until there are some.</summary>
    public StoredRun? Run { get; init; }

    /// <summary>The future that the meeting follows, under the rule on trial. Null if it follows none.</summary>
    public Trace? Followed { get; init; }

    /// <summary>That future's operating model, by its place in the run.</summary>
    public int FollowedModel { get; init; }

    /// <summary>Why the simulation stopped, in English.</summary>
    public string? Failure { get; init; }

    public int Futures => Run?.Study.Replicates ?? 0;

    public bool IsFinal => Failure is not null || Futures == Choices.Study.Replicates;
}
