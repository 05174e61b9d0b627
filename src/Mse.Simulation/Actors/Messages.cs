using Mse.Results;

namespace Mse.Simulation;

/// <summary>A worker asks for a batch. It holds at most one at a time.</summary>
internal sealed record WorkWanted;

internal sealed record WorkGiven(Batch Batch);

/// <summary>A worker's result, which the coordinator passes to the writer unopened.</summary>
internal sealed record WorkDone(Batch Batch, object Result);

internal sealed record WorkFailed(Batch Batch, Exception Error);

/// <summary>The writer has stored a batch.</summary>
internal sealed record WorkCommitted(Batch Batch);

/// <summary>Ends a run before its last batch.</summary>
internal sealed record RunAborted(Exception Reason);
