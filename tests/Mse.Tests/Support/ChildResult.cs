using System.Diagnostics;
using Mse.Cli;

namespace Mse.Tests;

/// <summary>What a command printed and returned, run as its own process in a folder.</summary>
internal sealed record ChildResult(int ExitCode, string Output, string Error)
{
    public static async Task<ChildResult> RunAsync(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments]) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        using Process child = Process.Start(start)!;
        (Task<string> output, Task<string> error) = (child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync());
        await child.WaitForExitAsync();
        return new ChildResult(child.ExitCode, await output, await error);
    }
}
