using System.CommandLine;
using Mse.Simulation;

namespace Mse.Cli;

internal static class WorkerCommand
{
    [Registered("worker")]
    public static Command Create()
    {
        var join = new Option<string>("--join")
        {
            Description = "The address that 'mse run --listen' was given.",
            HelpName = "HOST:PORT",
            Required = true,
        };
        var bind = new Option<string>("--bind")
        {
            Description = "Where the other machines reach this one. The default is any free port.",
            HelpName = "HOST:PORT",
        };
        Option<int?> workers = RunOptions.Count(
            "--workers",
            "How many batches to compute at once. The default is one for each core.",
            1,
            RunOptions.MaxWorkers
        );
        Option<int?> wait = RunOptions.Count(
            "--wait",
            "Seconds to wait for the coordinator to start or come back. The default is 600.",
            1,
            int.MaxValue
        );
        Option<string> certificates = RunOptions.Certificates();
        Option<bool> allowExec = RunOptions.AllowExec();
        var command = new Command("worker", "Compute batches for a run on another machine, until it is over.")
        {
            join,
            workers,
            certificates,
            allowExec,
            bind,
            wait,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                bool secured = parsed.GetValue(certificates) is not null;
                ClusterEndpoint coordinator = ClusterEndpoint.Parse(
                    parsed.GetRequiredValue(join),
                    join.Name,
                    secured,
                    anyPort: false
                );
                ClusterEndpoint? own = parsed.GetValue(bind) is { } address
                    ? ClusterEndpoint.Parse(address, bind.Name, secured, anyPort: true)
                    : null;
                ClusterCertificates trust = RunOptions.LoadCertificates(parsed.GetValue(certificates));
                var settings = new WorkerSettings(coordinator, trust, parsed.InvocationConfiguration.Error.WriteLine)
                {
                    Bind = own,
                    Workers = parsed.GetValue(workers) ?? Environment.ProcessorCount,
                    Wait = TimeSpan.FromSeconds(parsed.GetValue(wait) ?? 600),
                };
                await StudyRunner.WorkAsync(settings, parsed.GetValue(allowExec), cancellation);
                parsed.InvocationConfiguration.Output.WriteLine("The run is over.");
            }
        );
        return command;
    }
}
