using System.Diagnostics;
using Mse.Results;

namespace Mse.Benchmarks;

/// <summary>An `mse` command in a child process that can be watched, measured and killed.</summary>
internal sealed class WatchedRun(params string[] arguments) : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(20);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Process process = Process.Start(
        new ProcessStartInfo("dotnet", [Tools.Cli, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true }
    )!;

    public bool HasExited => process.HasExited;

    public double Seconds => clock.Elapsed.TotalSeconds;

    public double CpuSeconds
    {
        get
        {
            process.Refresh();
            return process.TotalProcessorTime.TotalSeconds;
        }
    }

    /// <summary>The system's high-water mark of resident memory, as last seen while waiting.</summary>
    public double PeakMegabytes { get; private set; }

    public double ResidentMegabytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / 1e6;
        }
    }

    public static int Committed(string folder) => Journal.Read(folder).Count;

    /// <summary>Whether two folders hold the same files, byte for byte.</summary>
    public static bool AreIdentical(string one, string other)
    {
        static string[] Names(string folder) =>
            [
                .. Directory
                    .GetFiles(folder, "*", SearchOption.AllDirectories)
                    .Select(file => Path.GetRelativePath(folder, file))
                    .Order(),
            ];
        return Names(one).SequenceEqual(Names(other))
            && Names(one)
                .All(name =>
                    File.ReadAllBytes(Path.Combine(one, name))
                        .AsSpan()
                        .SequenceEqual(File.ReadAllBytes(Path.Combine(other, name)))
                );
    }

    public string FirstLine() => process.StandardOutput.ReadLineAsync().WaitAsync(Limit).Result ?? "";

    /// <summary>Reads standard error as far as a line that holds some text.</summary>
    public string ReadUntil(string part)
    {
        while (process.StandardError.ReadLineAsync().WaitAsync(Limit).Result is { } line)
        {
            if (line.Contains(part, StringComparison.Ordinal))
                return line;
        }

        throw new InvalidOperationException($"mse {arguments[0]} ended without saying '{part}'.");
    }

    /// <summary>False if the process ended first.</summary>
    public bool WaitUntil(Func<bool> condition)
    {
        while (!condition())
        {
            if (clock.Elapsed > Limit)
                throw new TimeoutException($"mse {arguments[0]} is taking too long.");
            if (process.WaitForExit(10))
                return false;
            NotePeak();
        }

        return true;
    }

    public int Wait()
    {
        WaitUntil(() => false);
        clock.Stop();
        return process.ExitCode;
    }

    public WatchedRun Succeed() =>
        Wait() == 0
            ? this
            : throw new InvalidOperationException($"mse {arguments[0]} failed: {process.StandardError.ReadToEnd()}");

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void NotePeak()
    {
        try
        {
            process.Refresh();
            PeakMegabytes = Math.Max(PeakMegabytes, process.PeakWorkingSet64 / 1e6);
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
            // It ended just now, and the last reading stands.
        }
    }
}
