using System.Diagnostics;
using System.Globalization;

namespace Mse.Benchmarks;

/// <summary>Runs peers and the command line as child processes. Paths are relative to the root of the checkout.</summary>
internal static class Tools
{
    public static string Cli { get; } = typeof(Cli.CommandLine).Assembly.Location;

    /// <summary>Returns what the program printed, and throws if it failed.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }

    /// <summary>The numbers that a peer printed after the word RESULT.</summary>
    public static double[] Results(string printed) =>
        [
            .. printed
                .Split("RESULT")[1]
                .Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];

    /// <summary>What plain C takes for a month of a size-structured stock on this machine, at best.</summary>
    public static double YardstickNanoseconds(string scratch)
    {
        string program = Path.Combine(scratch, "size_step");
        Run("gcc", "-O3", "-march=native", "-ffast-math", "benchmarks/peers/size_step.c", "-lm", "-o", program);
        return Enumerable.Range(0, 3).Min(_ => double.Parse(Run(program).Split(' ')[0], CultureInfo.InvariantCulture));
    }

    /// <summary>CPU seconds that this process spends on some work, over all its threads.</summary>
    public static double CpuSeconds(Action work)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
