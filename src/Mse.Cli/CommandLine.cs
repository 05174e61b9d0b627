using System.CommandLine;
using System.CommandLine.Help;

namespace Mse.Cli;

internal delegate Command CommandFactory();

/// <summary>Joins the commands, and turns what goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error)
    {
        var mse = new Command("mse", "Tests harvest control rules on simulated fisheries.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (CommandFactory create in Registry<CommandFactory>.All.Values)
            mse.Add(create());
        ParseResult parsed = mse.Parse(arguments);
        var configuration = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
        };
        try
        {
            int code = await parsed.InvokeAsync(configuration);
            return parsed.Errors.Count > 0 ? ExitCode.BadInput : code;
        }
        catch (InputException bad)
        {
            foreach (string message in bad.Errors)
                error.WriteLine($"error: {message}");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("Stopped.");
            return ExitCode.Failure;
        }
        catch (Exception shortage) when (OutOfMemory.Caused(shortage))
        {
            error.WriteLine($"error: {OutOfMemory.Message}");
            return ExitCode.Failure;
        }
        catch (Exception failure) when (failure is RunException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {failure.Message}");
            return ExitCode.Failure;
        }
        catch (Exception fault)
        {
            error.WriteLine(OwnFault(fault));
            return ExitCode.Failure;
        }
    }

    public static string OwnFault(Exception fault) =>
        $"error: a fault in Mse itself. Please report it with this text.{Environment.NewLine}{fault}";
}
