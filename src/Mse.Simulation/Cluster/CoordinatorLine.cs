using Akka.Actor;

namespace Mse.Simulation;

/// <summary>A worker process's requests to the coordinator, for as long as one membership of the cluster lasts.</summary>
internal sealed class CoordinatorLine(ICanTell reception, int node, CancellationToken cancellation) : IDisposable
{
    private readonly CancellationTokenSource open = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private int number;

    /// <summary>Cancelled when the line closes, whatever the reason.</summary>
    public CancellationToken Closed => open.Token;

    /// <summary>How the run ended, if that is why it closed.</summary>
    public RunOver? Ending { get; private set; }

    /// <summary>What went wrong in this process, if that is why it closed.</summary>
    public Exception? Fault { get; private set; }

    public void Close(Exception? fault = null)
    {
        if (open.IsCancellationRequested)
            return;
        Fault = fault;
        open.Cancel();
    }

    public void Dispose() => open.Dispose();

    /// <summary>
    /// Repeats a request until it is answered or the line closes. Silence for longer than the patience closes it.
    /// </summary>
    public async Task<LetterBody> AskAsync(int slot, LetterBody request, TimeSpan patience)
    {
        var letter = new Letter(node, slot, Interlocked.Increment(ref number), request);
        long start = Environment.TickCount64;
        for (int seconds = 1; ; seconds = Math.Min(seconds + 1, 5))
        {
            Closed.ThrowIfCancellationRequested();
            LetterBody? answer = await TryAskAsync(letter, seconds, Closed).ConfigureAwait(false);
            if (answer is RunOver over)
                Ending = over;
            if (
                answer is RunOver or Stranger
                || (answer is null && Environment.TickCount64 - start >= patience.TotalMilliseconds)
            )
                Close();
            else if (answer is not null)
                return answer;
        }
    }

    /// <summary>Saves the coordinator the wait to find this process gone. It is said once, and need not be heard.</summary>
    public Task SayGoodbyeAsync(string reason) =>
        TryAskAsync(new Letter(node, Letter.WholeNode, 0, new Goodbye(reason)), 2, CancellationToken.None);

    private async Task<LetterBody?> TryAskAsync(Letter letter, int seconds, CancellationToken stop)
    {
        try
        {
            return (await reception.Ask<Letter>(letter, TimeSpan.FromSeconds(seconds), stop).ConfigureAwait(false)).Body;
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
