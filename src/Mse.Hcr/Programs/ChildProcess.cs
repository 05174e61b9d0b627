using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Mse.Hcr;

/// <summary>A process that answers a line with a line. The end of its standard error is kept, to explain a failure.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly ConcurrentQueue<string> errors = [];
    private readonly Process process;
    private readonly string name;

    public ChildProcess(string name, string[] words, string folder)
    {
        this.name = name;
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new RunException(
                $"cannot start '{name}'. Check that '{words[0]}' is installed and on the PATH. {error.Message}",
                error
            );
        }

        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is { Length: > 0 } text)
                errors.Enqueue(text);
            if (errors.Count > 15)
                errors.TryDequeue(out string? _);
        };
        process.BeginErrorReadLine();
    }

    public string Exchange(string request, TimeSpan timeout, CancellationToken cancellation)
    {
        // On its own thread, since a child that reads nothing blocks the writer too.
        Task<string?> reply = Task.Factory.StartNew(
            () => Ask(request),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (!reply.Wait(timeout, cancellation))
            throw Failure(
                Invariant($"gave no answer in {timeout.TotalSeconds} s. ")
                    + "It must print one line for each line that it reads, and flush it. "
                    + "If it is just slow, raise 'timeout_seconds'."
            );
        if (reply.Result is { } line)
            return line;

        // Ctrl-C in a terminal reaches the child too.
        cancellation.ThrowIfCancellationRequested();
        if (!process.WaitForExit(TimeSpan.FromSeconds(5)))
            throw Failure("closed its output before it answered.");

        // Standard error may still be on its way.
        process.WaitForExitAsync(cancellation).Wait(TimeSpan.FromSeconds(5), cancellation);
        throw Failure(Invariant($"stopped with exit code {process.ExitCode} before it answered."));
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(TimeSpan.FromSeconds(5));
        process.Dispose();
    }

    private string? Ask(string request)
    {
        try
        {
            process.StandardInput.WriteLine(request);
            process.StandardInput.Flush();
            return process.StandardOutput.ReadLine();
        }
        catch (IOException)
        {
            // A broken pipe means that the child has gone, which the caller reports.
            return null;
        }
    }

    private RunException Failure(string what)
    {
        string printed = errors.IsEmpty ? "" : string.Join(Environment.NewLine, errors.Prepend(" It printed:"));
        return new RunException($"the rule '{name}' {what}{printed}");
    }
}
