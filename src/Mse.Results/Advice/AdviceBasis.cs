namespace Mse.Results;

/// <summary>What an advice page shows besides the advice: the procedure, its latest sum and the data behind that.</summary>
internal sealed record AdviceBasis(ProcedureDescription Procedure, RuleTerms Terms, Units Units)
{
    /// <summary>Null for a rule that keeps none.</summary>
    public required RuleWorking? Working { get; init; }

    /// <summary>The named series that the procedure reads.</summary>
    public required IReadOnlyList<string> SeriesRead { get; init; }

    /// <summary>The recent values of an index rule's named series. Null for any other rule.</summary>
    public required IReadOnlyList<Observation>? IndexValues { get; init; }

    public required bool ReadsCatchRate { get; init; }

    public required bool Refits { get; init; }

    public required PolicyTerms Policy { get; init; }
}
