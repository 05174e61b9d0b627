using System.Collections.Concurrent;
using System.Diagnostics;
using Mse.Cli;

namespace Mse.Tests;

/// <summary>The command line as a child process, which is killed when the test lets go of it.</summary>
internal sealed class MseProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];

    public MseProcess(string workingFolder, params string[] arguments)
        : this(workingFolder, new Dictionary<string, string>(), arguments) { }

    public MseProcess(string workingFolder, Dictionary<string, string> environment, params string[] arguments)
    {
        Directory.CreateDirectory(workingFolder);
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments])
        {
            WorkingDirectory = workingFolder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Text => string.Join('\n', lines);

    /// <summary>The first line that holds some text, once it is printed.</summary>
    public async Task<string> LineAsync(string part)
    {
        await Patience.UntilAsync(
            () => Text.Contains(part, StringComparison.Ordinal) || process.HasExited,
            () => $"No '{part}' in: {Text}"
        );
        if (process.HasExited)
            await ExitCodeAsync();
        return lines.FirstOrDefault(line => line.Contains(part, StringComparison.Ordinal))
            ?? throw new InvalidOperationException($"It ended with no '{part}': {Text}");
    }

    /// <summary>
    /// Acts the moment a condition holds, from a thread of its own, which other tests cannot hold up as they can the pool's.
    /// </summary>
    public Task WhenAsync(Func<bool> condition, Action act) =>
        Task.Factory.StartNew(
            () =>
            {
                for (var clock = Stopwatch.StartNew(); !condition(); Assert.True(clock.Elapsed < Patience.Limit, Text))
                    Assert.False(process.WaitForExit(20), Text);
                act();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public async Task<int> ExitCodeAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience.Limit);
        return process.ExitCode;
    }

    public async Task SucceedAsync() => Assert.True(await ExitCodeAsync() == 0, Text);

    /// <summary>SIGTERM, which takes the same path as Ctrl-C. SIGINT itself is ignored under a shell's `&amp;`.</summary>
    public void AskToStop()
    {
        using Process signal = Process.Start("sh", ["-c", Invariant($"kill -TERM {process.Id}")]);
        signal.WaitForExit();
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit(Patience.Limit);
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
