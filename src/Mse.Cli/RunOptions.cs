using System.CommandLine;
using System.Globalization;
using Mse.Simulation;

namespace Mse.Cli;

/// <summary>Options that several commands share.</summary>
internal static class RunOptions
{
    public const int MaxWorkers = 1024;

    /// <summary>An option that takes a whole number in a range.</summary>
    public static Option<int?> Count(string name, string description, int min, int max) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = given =>
            {
                string text = given.Tokens[0].Value;
                if (int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= min && value <= max)
                    return value;
                given.AddError(Invariant($"{name}: expected a whole number from {min} to {max}, found '{text}'."));
                return null;
            },
        };

    public static Option<int?> Replicates(int least = 1) =>
        Count("--replicates", "How many futures, in place of the scenario's number.", least, Limits.Replicates);

    public static Option<int?> Seed() => Count("--seed", "The random seed, in place of the scenario's.", 0, int.MaxValue);

    public static Option<int?> Workers() =>
        Count("--workers", "How many batches to compute at once. The default is one for each core.", 1, MaxWorkers);

    public static Option<bool> Overwrite() =>
        new("--overwrite") { Description = "Replace other results in the folder. Only files that Mse wrote are removed." };

    public static Option<bool> AllowExec() =>
        new("--allow-exec") { Description = "Let the scenario start programs on this machine, such as a rule in R or Python." };

    public static Option<string> Certificates() =>
        new("--certificates")
        {
            Description = "A folder from 'mse certificates'. It is required off loopback, and between users.",
            HelpName = "DIR",
        };

    public static ClusterCertificates LoadCertificates(string? folder) =>
        folder is null ? ClusterCertificates.OfThisUser() : ClusterCertificates.Load(folder);
}
