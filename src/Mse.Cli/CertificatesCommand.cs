using System.CommandLine;
using Mse.Simulation;

namespace Mse.Cli;

internal static class CertificatesCommand
{
    [Registered("certificates")]
    public static Command Create()
    {
        var output = new Option<string>("--out")
        {
            Description = "The folder to write them to.",
            HelpName = "DIR",
            Required = true,
        };
        Option<int?> days = RunOptions.Count("--days", "How many days they are valid. The default is 365.", 1, 36_500);
        var command = new Command("certificates", "Make the certificates by which the machines of a cluster trust each other.")
        {
            output,
            days,
        };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            DateTimeOffset expiry = DateTimeOffset.UtcNow.AddDays(parsed.GetValue(days) ?? 365);
            ClusterCertificates.Create(folder, expiry);
            parsed.InvocationConfiguration.Output.WriteLine(
                Invariant($"Wrote certificates to {folder}, valid until {expiry:yyyy-MM-dd}. ")
                    + "Give a copy to 'mse run' and to each 'mse worker' with --certificates. "
                    + "Keep it private: whoever has it can join the cluster."
            );
        });
        return command;
    }
}
