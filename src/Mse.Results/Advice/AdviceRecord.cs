namespace Mse.Results;

/// <summary>What `mse advise` writes as JSON. Months are written as 2019-01, and a number that does not apply is null.</summary>
internal sealed record AdviceRecord
{
    public int Format { get; init; } = Manifest.CurrentFormat;

    public string Version { get; init; } = Manifest.CurrentVersion;

    public required string Scenario { get; init; }

    public required string Procedure { get; init; }

    /// <summary>The SHA-256 of each file read.</summary>
    public required IReadOnlyDictionary<string, string> Inputs { get; init; }

    public required Control Control { get; init; }

    public required string InForceFrom { get; init; }

    public required string DataThrough { get; init; }

    public required IReadOnlyList<string> MissingMonths { get; init; }

    public required double StartingIndex { get; init; }

    /// <summary>The advice taken to be in force before the first decision, where the procedure builds on it.</summary>
    public required double InitialAdvice { get; init; }

    /// <summary>Every decision since the procedure came into force, the latest last.</summary>
    public required IReadOnlyList<Decision> Decisions { get; init; }

    public required IReadOnlyList<AdvisedMonth> PastMonths { get; init; }

    /// <summary>The months after the data whose advice is already settled.</summary>
    public required IReadOnlyList<AdvisedMonth> ComingMonths { get; init; }

    public required QuarterAccount? Quarter { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public ExceptionalCircumstances? ExceptionalCircumstances { get; init; }
}

/// <param name="After">The month after which it is made.</param>
/// <param name="CatchThrough">The last month of catch and effort that had been released by then.</param>
/// <param name="From">The month in which it takes effect.</param>
/// <param name="Index">The catch-rate rule's index, or the mean that `index_target` acts on.</param>
/// <param name="Estimate">What the rule saw of the assessment, if it converged: its forecast for <paramref name="From"/>.</param>
/// <param name="Zone">The rule's zone.</param>
/// <param name="Advice">In the unit of the rule's control.</param>
/// <param name="BindingLimit">What changed the rule's own value.</param>
internal sealed record Decision(
    string After,
    string CatchThrough,
    string From,
    double Index,
    Estimate? Estimate,
    Zone Zone,
    double Advice,
    BindingLimit? BindingLimit
)
{
    /// <summary>The trend of ln index a year that `index_slope` acts on.</summary>
    public required double IndexSlope { get; init; }

    /// <summary>The assessment's status at its own date.</summary>
    public required StatusRecord? Assessed { get; init; }

    /// <summary>That status, carried through the catches that were released but not fitted.</summary>
    public required StatusRecord? AfterReleasedCatch { get; init; }

    /// <summary>The rule's own value.</summary>
    public required double BeforeLimits { get; init; }
}

/// <summary>The stock over its reference level, at the start of a month.</summary>
internal sealed record StatusRecord(string Month, double SsbRatio)
{
    public static StatusRecord? Of(DatedStatus? status) =>
        status is { } known ? new(known.Month.ToString(), known.SsbRatio) : null;
}

/// <summary>
/// A month under the procedure. Budget and carry are as the month opens, after its cut.
/// The ceiling is known up to the first month after the data.
/// </summary>
internal sealed record AdvisedMonth(
    string Month,
    Zone Zone,
    double Allowance,
    bool Closed,
    double Budget,
    double Carry,
    double Ceiling,
    double Catch,
    double Effort,
    double CatchRate
)
{
    /// <summary>This month's values of the series that the procedure reads.</summary>
    public IReadOnlyDictionary<string, double>? Series { get; init; }
}

/// <summary>
/// The accounts of the quarter that holds the first coming month. Remaining = cap - used - lost, and never under zero.
/// </summary>
/// <param name="From">Its first month under the procedure.</param>
/// <param name="To">Its last month.</param>
/// <param name="Cap">The most effort allowed in it.</param>
/// <param name="Used">Effort so far.</param>
/// <param name="Lost">Cuts so far and those already decided, and allowance forfeited in the limit zone.</param>
/// <param name="Remaining">What is left to fish.</param>
internal sealed record QuarterAccount(string From, string To, double Cap, double Used, double Lost, double Remaining);
