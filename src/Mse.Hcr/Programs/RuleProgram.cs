using System.Collections.Concurrent;

namespace Mse.Hcr;

/// <summary>A user's command, with a child process for each thread that is talking to it.</summary>
internal sealed class RuleProgram(string name, CommandFiles command, TimeSpan timeout) : IDisposable
{
    private readonly ConcurrentBag<ChildProcess> idle = [];

    public string Name => name;

    /// <summary>
    /// Sends one line and returns the line that comes back. A process that fails or is stopped is ended, and not used again.
    /// </summary>
    public string Exchange(string request, CancellationToken cancellation)
    {
        ChildProcess child = idle.TryTake(out ChildProcess? waiting)
            ? waiting
            : new ChildProcess(name, command.Words, command.Folder);
        try
        {
            string reply = child.Exchange(request, timeout, cancellation);
            idle.Add(child);
            return reply;
        }
        catch
        {
            child.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        while (idle.TryTake(out ChildProcess? child))
            child.Dispose();
        command.Dispose();
    }
}
