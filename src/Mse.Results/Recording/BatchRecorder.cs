namespace Mse.Results;

/// <summary>
/// Turns a batch's traces, which come in any order, into rows sorted by procedure, replicate and month.
/// <paramref name="forCharts"/> keeps only what a report draws of the months.
/// </summary>
internal sealed class BatchRecorder(StudyDescription study, Batch batch, bool forCharts = false)
{
    private readonly ScoreColumns scores = new(study, batch);
    private readonly OutcomeColumns? outcomes = study.MonthlyOutcomes && !forCharts ? new(study, batch) : null;
    private readonly SeriesColumns? series = study.MonthlyOutcomes && !forCharts ? new(study, batch) : null;
    private readonly PathColumns? paths = forCharts ? new(study, batch) : null;
    private readonly InterimColumns? interim =
        study.MonthlyOutcomes && batch.FirstProcedure == 0 && study.OperatingModels[batch.OperatingModel].InterimMonths > 0
            ? new(study, batch)
            : null;

    private readonly FleetColumns? fleets = study.OperatingModels[batch.OperatingModel].Fleets is null
        ? null
        : new(forCharts ? study with { MonthlyOutcomes = false } : study, batch);

    private readonly List<(int Replicate, ReplicateValue Value)> replicates = [];
    private readonly Dictionary<int, int> cappedInterimMonths = [];

    public void Record(ITraces traces)
    {
        scores.Record(traces);
        for (int lane = 0; lane < traces.Count; lane++)
        {
            Trace trace = traces[lane];
            if (study.MonthlyOutcomes || fleets is not null || (trace.Procedure == 0 && trace.Interim.Length > 0))
                RecordMonths(traces.Unpack(lane));
        }
    }

    private void RecordMonths(Trace trace)
    {
        outcomes?.Record(trace);
        series?.Record(trace);
        paths?.Record(trace);
        fleets?.Record(trace);
        if (trace.Procedure > 0 || trace.Interim.Length == 0)
            return;
        interim?.Record(trace);
        cappedInterimMonths[trace.Replicate] = trace.Interim.Count(month => month.BindingLimit == BindingLimit.MaxF);
    }

    /// <summary>Called once for each replicate, in order, by the batch that holds the first procedure.</summary>
    public void Record(int replicate, IEnumerable<ReplicateValue> values)
    {
        replicates.AddRange(values.Select(value => (replicate, value)));
        if (cappedInterimMonths.TryGetValue(replicate, out int capped))
            replicates.Add((replicate, new ReplicateValue("interim", "capped_months", capped)));
    }

    public BatchResult Finish()
    {
        Dictionary<string, Frame> parts = new() { ["scores"] = scores.Finish() };
        if (outcomes is not null)
            parts["outcomes"] = outcomes.Frame;
        paths?.AddTo(parts);
        if (interim is not null)
            parts["interim"] = interim.Frame;
        if (series?.Finish() is { } values)
            parts["series"] = values;
        if (fleets is not null)
            parts["fleet_scores"] = fleets.Scores;
        if (fleets?.Months is { } months)
            parts["fleets"] = months;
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
