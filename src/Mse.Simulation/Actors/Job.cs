using Mse.Results;

namespace Mse.Simulation;

/// <summary>Computes a batch. It is pure, and is called on many threads at once.</summary>
internal delegate object BatchFunction(Batch batch, CancellationToken cancellation);

/// <summary>What the actors are to do: compute each batch on some worker, and commit each result once, one at a time.</summary>
internal sealed record Job(IReadOnlyList<Batch> Batches, BatchFunction Compute, Action<Batch, object> Commit, int Workers)
{
    /// <summary>
    /// How far past the earliest unfinished batch work may be handed out.
    /// It bounds the memory of a commit that restores batch order.
    /// </summary>
    public int Lookahead { get; init; } = int.MaxValue;

    /// <summary>Told how many batches are committed, after each one.</summary>
    public Action<int>? Progress { get; init; }

    public Action<string>? Notify { get; init; }
}
