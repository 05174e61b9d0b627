namespace Mse.Results;

/// <summary>One set of settings that a search tried, with its verdict on the scenario's own random numbers.</summary>
/// <param name="Settings">By dotted key.</param>
/// <param name="Verdict">Against the objectives as stated.</param>
/// <param name="Guarded">Against limits tightened by the margin, which is what the search ranks by.</param>
internal sealed record TuningTrial(IReadOnlyDictionary<string, double> Settings, Verdict Verdict, Verdict Guarded);

/// <summary>What a search found, and the winner's check on fresh random numbers.</summary>
internal sealed record TuningResult
{
    public required string Scenario { get; init; }

    public required string Procedure { get; init; }

    public required Objectives Objectives { get; init; }

    public required int Replicates { get; init; }

    public required int Seed { get; init; }

    public required int FreshSeed { get; init; }

    /// <summary>Monte Carlo errors by which a limit had to be met in the search.</summary>
    public required double Margin { get; init; }

    /// <summary>The settings that were searched, each with the ends of its range.</summary>
    public required IReadOnlyList<(string Path, double From, double To)> Axes { get; init; }

    /// <summary>In the order tried.</summary>
    public required IReadOnlyList<TuningTrial> Trials { get; init; }

    public required TuningTrial Best { get; init; }

    /// <summary>Whether the search had narrowed to one point before its rounds ran out.</summary>
    public required bool Settled { get; init; }

    public required Verdict Fresh { get; init; }

    /// <summary>The best procedure, as a scenario's `procedures` block.</summary>
    public required string WinnerYaml { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}
