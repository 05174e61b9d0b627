using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// All that passes between machines. A worker asks and the coordinator answers. Akka may lose a message, so a request
/// is repeated until it is answered, and its number lets the coordinator act on it once.
/// </summary>
/// <param name="Node">The cluster's id of the worker process, new each time it joins.</param>
/// <param name="Slot">Which of its workers asks, or <see cref="WholeNode"/> for a request that is safe to act on twice.</param>
/// <param name="Number">Counts that worker's requests.</param>
/// <param name="Body">The request or the answer.</param>
internal sealed record Letter(int Node, int Slot, int Number, LetterBody Body)
{
    public const int WholeNode = -1;
}

internal abstract record LetterBody;

/// <summary>Answered by <see cref="Welcome"/> or <see cref="Refusal"/>.</summary>
internal sealed record Hello(string Version) : LetterBody;

internal sealed record Welcome(string BundleHash) : LetterBody;

internal sealed record Refusal(string Reason) : LetterBody;

/// <summary>Asks whether the run goes on.</summary>
internal sealed record Heartbeat : LetterBody;

internal sealed record Goodbye(string Reason) : LetterBody;

internal sealed record BundleWanted(int Offset) : LetterBody;

/// <summary>Answered when there is a batch to give.</summary>
internal sealed record BatchWanted : LetterBody;

internal sealed record BatchGiven(Batch Batch) : LetterBody;

/// <summary>Part of a bundle or of a result. The next is sent only once this one is answered.</summary>
internal sealed record Piece(int Offset, int Total, ReadOnlyMemory<byte> Bytes) : LetterBody
{
    /// <summary>Under the size at which arrays go to the large object heap.</summary>
    public const int MaxLength = 80_000;

    public static Piece Of(ReadOnlyMemory<byte> whole, int offset) =>
        new(offset, whole.Length, whole.Slice(offset, Math.Min(MaxLength, whole.Length - offset)));
}

/// <summary>Only a fault is tried again.</summary>
internal sealed record BatchFailed(FailureKind Kind, string Message) : LetterBody;

internal enum FailureKind
{
    Fault,
    Input,
    Run,
}

internal sealed record Accepted : LetterBody;

/// <summary>
/// The answer to a worker that was given up for lost, or that joined an earlier coordinator. It should join afresh.
/// </summary>
internal sealed record Stranger : LetterBody;

/// <param name="Failure">Why the run ended unfinished. Empty if it is complete.</param>
internal sealed record RunOver(string Failure) : LetterBody;
