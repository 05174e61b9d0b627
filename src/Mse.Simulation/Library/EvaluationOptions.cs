using System.Text;

namespace Mse.Simulation;

/// <summary>The options of `mse run`, and your own rules and estimators.</summary>
public sealed class EvaluationOptions
{
    /// <summary>Overrides the scenario's number of replicates.</summary>
    public int? Replicates { get; init; }

    /// <summary>Overrides the scenario's seed.</summary>
    public int? Seed { get; init; }

    /// <summary>How many batches are computed at once. It changes no result.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether every month is stored, or scores alone.</summary>
    public bool MonthlyOutcomes { get; init; } = true;

    /// <summary>Whether other results in the folder may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether the scenario may start programs.</summary>
    public bool AllowExec { get; init; }

    /// <summary>Rules and estimators that the scenario may name.</summary>
    public Plugins Plugins { get; init; } = new();

    /// <summary>A message with these options in the place of the command line's.</summary>
    internal static string InOwnTerms(string message) =>
        new StringBuilder(message)
            .Replace("add --overwrite", "set Overwrite = true")
            .Replace("add --allow-exec", "set AllowExec = true")
            .Replace("add --seed", "set Seed =")
            .Replace("add --replicates", "set Replicates =")
            .Replace("--replicates", nameof(Replicates))
            .Replace("use --outcomes monthly", "set MonthlyOutcomes = true")
            .Replace("use --outcomes none", "set MonthlyOutcomes = false")
            .ToString();

    internal StudyOptions ForStudy() =>
        new()
        {
            Replicates = Replicates,
            Seed = Seed,
            Workers = Workers,
            MonthlyOutcomes = MonthlyOutcomes,
            AllowExec = AllowExec,
            Plugins = Plugins,
        };
}
