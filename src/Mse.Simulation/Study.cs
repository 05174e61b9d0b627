using System.Text.Json.Nodes;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Every operating model of a scenario crossed with some procedures, on common random numbers.</summary>
internal sealed class Study : IDisposable
{
    // A batch should take from tens of milliseconds to a few seconds, and hold no more than a few tens of megabytes.
    private const int StoredMonthsPerBatch = 60_000;
    private const int ScoredMonthsPerBatch = 1_000_000;
    private const int FleetRowsPerOutcome = 3;
    private const int RefittingProceduresPerBatch = 16;
    private const int MostReplicatesPerBatch = 128;

    // Batches come in multiples of this on every machine, so that they fill vectors and the parts are the same.
    private const int LaneGroup = 8;

    private readonly DrawOrder[] orders;

    public Study(
        Scenario scenario,
        IReadOnlyList<Procedure> procedures,
        int seed,
        int replicates,
        bool monthlyOutcomes,
        JsonObject? otherProcedures = null
    )
    {
        Scenario = scenario;
        Procedures = procedures;
        orders = [.. scenario.OperatingModels.Select(model => model.Dynamics.DrawOrder(seed))];
        Description = new StudyDescription
        {
            Description = scenario.Description,
            Language = scenario.Language,
            Per = scenario.Per,
            Start = scenario.Start.ToString(),
            Years = scenario.Years,
            Replicates = replicates,
            MonthlyOutcomes = monthlyOutcomes,
            LimitLevel = scenario.Zones.Limit.Value,
            LimitBasis = scenario.Zones.Limit.Basis,
            TriggerLevel = scenario.Zones.Trigger.Value,
            TriggerBasis = scenario.Zones.Trigger.Basis,
            Periods = scenario.Periods,
            Scoring = Scoring.Yearly,
            OperatingModels = [.. scenario.OperatingModels.Select(model => model.Describe(seed))],
            Procedures = [.. procedures.Select(procedure => procedure.Description)],
            Objectives = scenario.Objectives,
            Warnings =
            [
                .. scenario.OperatingModels.SelectMany(model => SanityChecks.Warnings(model, procedures, scenario.Zones)),
                .. SanityChecks.OfAssessments(scenario.OperatingModels),
                .. IdleModelInputs.Warnings(scenario.OperatingModels, procedures),
                .. IdleProcedureInputs.Warnings(scenario, procedures),
            ],
        };
        JsonObject resolved = scenario.ToJson();
        resolved["seed"] = seed;
        resolved["replicates"] = replicates;
        if (otherProcedures is not null)
            resolved["procedures"] = otherProcedures;
        Manifest = new Manifest
        {
            Kind = ResultKind.Run,
            Name = scenario.Name,
            Seed = seed,
            Complete = false,
            Scenario = resolved,
            Inputs = Manifest.HashInputs(scenario.Files, scenario.File),
            Study = Description,
        };

        scenario.Root.Context.Forget();

        int fleets = Description.OperatingModels.Max(model => model.Fleets?.Count ?? 0);
        int months = (monthlyOutcomes ? StoredMonthsPerBatch : ScoredMonthsPerBatch) / (1 + fleets / FleetRowsPerOutcome);
        int futures = Math.Max(LaneGroup, months / Description.Months);
        bool refits = procedures.Any(procedure => procedure.Refits);
        ProceduresPerBatch = Math.Min(procedures.Count, refits ? RefittingProceduresPerBatch : InWholeGroups(futures));
        ReplicatesPerBatch = refits ? LaneGroup : ReplicatesIn(futures / ProceduresPerBatch);
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<Procedure> Procedures { get; }

    public StudyDescription Description { get; }

    public Manifest Manifest { get; }

    public bool FitsConverged => Scenario.FitsConverged;

    /// <summary>C# rules and estimators cannot be sent to a cluster, nor hashed to tell whether they have changed.</summary>
    public bool UsesLibraryCode => Scenario.Options.Plugins.HasAny;

    public int ReplicatesPerBatch { get; }

    public int ProceduresPerBatch { get; }

    public static Study Load(string path, StudyOptions options, InputFiles files, CancellationToken cancellation)
    {
        Scenario scenario = Scenario.Load(path, options, files, cancellation);
        return new Study(scenario, scenario.Procedures, scenario.Seed, scenario.Replicates, options.MonthlyOutcomes);
    }

    /// <summary>A pure function of the scenario and the batch, safe to call from many threads.</summary>
    public BatchResult Run(Batch batch, CancellationToken cancellation) =>
        Run(batch, Condition(batch), new BatchRecorder(Description, batch), cancellation);

    /// <summary>The same on replicates that were conditioned before. Each serves one thread at a time.</summary>
    public BatchResult Run(Batch batch, Replicate[] replicates, BatchRecorder recorder, CancellationToken cancellation)
    {
        Simulate(batch, replicates, recorder.Record, cancellation);
        foreach (Replicate replicate in batch.FirstProcedure == 0 ? replicates : [])
            recorder.Record(replicate.Future.Draw.Replicate, replicate.Values());
        return recorder.Finish();
    }

    public Replicate[] Condition(Batch batch)
    {
        OperatingModel model = Scenario.OperatingModels[batch.OperatingModel];
        return
        [
            .. Enumerable
                .Range(batch.FirstReplicate, batch.Replicates)
                .Select(number => new Replicate(
                    model,
                    new Draw(Manifest.Seed, number, orders[batch.OperatingModel].RowOf(number))
                )),
        ];
    }

    /// <summary>Hands over each trace of a batch.</summary>
    public void Simulate(Batch batch, Replicate[] replicates, Action<ITraces> record, CancellationToken cancellation)
    {
        ClosedLoop loop = ClosedLoop.For(Scenario.OperatingModels[batch.OperatingModel], Procedures, cancellation);
        foreach (var alike in Enumerable.Range(batch.FirstProcedure, batch.Procedures).GroupBy(place => Procedures[place].Form))
        {
            // Neighbouring lanes share a replicate, and so its growth matrices. A program gets all its replicates at once.
            IEnumerable<Lane> lanes = replicates.SelectMany(replicate =>
                alike.Select(procedure => new Lane(replicate, procedure))
            );
            foreach (Lane[] block in lanes.Chunk(alike.Key.Program is null ? ClosedLoop.LanesPerBlock : replicates.Length))
                loop.Run(block, record);
        }
    }

    public void Dispose() => Scenario.Dispose();

    private static int InWholeGroups(int count) => count / LaneGroup * LaneGroup;

    private static int ReplicatesIn(int room)
    {
        if (room < LaneGroup)
            return Math.Max(1, room);
        return Math.Min(MostReplicatesPerBatch, InWholeGroups(room));
    }
}
