namespace Mse.Results;

/// <summary>Turns a batch's traces, which come in any order, into rows sorted by procedure, replicate and month.</summary>
internal sealed class BatchRecorder(StudyDescription study, Batch batch)
{
    private readonly ScoreColumns scores = new(study, batch);
    private readonly OutcomeColumns? outcomes = study.MonthlyOutcomes ? new(study, batch) : null;
    private readonly List<(int Replicate, ReplicateValue Value)> replicates = [];

    public void Record(Trace trace)
    {
        scores.Record(trace);
        outcomes?.Record(trace);
    }

    /// <summary>Called once for each replicate, in order, by the batch that holds the first procedure.</summary>
    public void Record(int replicate, IEnumerable<ReplicateValue> values) => replicates.AddRange(values.Select(value => (replicate, value)));

    public BatchResult Finish()
    {
        Dictionary<string, Frame> parts = new() { ["scores"] = scores.Finish() };
        if (outcomes is not null) parts["outcomes"] = outcomes.Frame;
        if (replicates.Count > 0)
        {
            parts["replicates"] = new Frame(replicates.Count)
                .Add("operating_model", [.. replicates.Select(_ => study.OperatingModels[batch.OperatingModel].Name)])
                .Add("replicate", [.. replicates.Select(row => row.Replicate + 1)])
                .Add("kind", [.. replicates.Select(row => row.Value.Kind)])
                .Add("name", [.. replicates.Select(row => row.Value.Name)])
                .Add("value", [.. replicates.Select(row => row.Value.Value)]);
        }

        return new BatchResult(batch, parts);
    }
}
