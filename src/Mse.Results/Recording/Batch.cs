namespace Mse.Results;

/// <summary>
/// A unit of work: one operating model, a range of replicates and a range of procedures. Its result depends on nothing else.
/// </summary>
internal readonly record struct Batch(int OperatingModel, int FirstReplicate, int Replicates, int FirstProcedure, int Procedures)
{
    /// <summary>A future's place among the batch's, by procedure and then replicate.</summary>
    public int PlaceOf(Trace trace) => (trace.Procedure - FirstProcedure) * Replicates + trace.Replicate - FirstReplicate;
}

/// <summary>
/// A batch's rows, by the subfolder that stores them: `scores`, `replicates` and, with monthly outcomes, the rest.
/// </summary>
internal sealed record BatchResult(Batch Batch, IReadOnlyDictionary<string, Frame> Parts);

/// <summary>
/// A value that belongs to a replicate whatever the procedure.
/// Kinds: `reference`, `parameter`, and `noise` for the mean of a random error.
/// </summary>
internal readonly record struct ReplicateValue(string Kind, string Name, double Value);
