using System.Collections.Concurrent;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// The futures of every operating model under one stress, each conditioned once, and the results of the rules on the page.
/// They are kept in blocks of replicates, so that a cancelled simulation loses only the blocks at hand.
/// </summary>
internal sealed class FutureStore(Scenario scenario, Stress? stress)
{
    // A block takes some milliseconds, or with refits a few seconds at most.
    private const int PlainBlock = 64;
    private const int RefittingBlock = 4;

    // What no rule can change is recorded with a study's first procedure.
    private static readonly string[] CommonParts = ["replicates", "interim"];

    private readonly int size = scenario.Procedures.Any(procedure => procedure.Refits) ? RefittingBlock : PlainBlock;
    private readonly ConcurrentDictionary<(string Model, int First), Block> blocks = [];

    public Stress? Stress => stress;

    public IReadOnlyList<OperatingModel> Models { get; } =
    [.. scenario.OperatingModels.Select(model => stress is null ? model : Stresses.Under(stress, model, scenario))];

    /// <summary>
    /// Computes what is missing, with the first futures first. The identities are those of the study's procedures.
    /// </summary>
    public Task SimulateAsync(Study study, IReadOnlyList<string> identities, int workers, CancellationToken cancellation)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation };
        return Parallel.ForEachAsync(Batches(study).OrderBy(batch => batch.FirstReplicate), options, (batch, stopping) =>
        {
            Simulate(study, batch, identities, stopping);
            return ValueTask.CompletedTask;
        });
    }

    public void ForgetAllBut(IReadOnlyList<string> identities)
    {
        foreach (Block block in blocks.Values)
        {
            foreach (string identity in block.Results.Keys.Except(identities))
                block.Results.TryRemove(identity, out _);
        }
    }

    /// <summary>The first futures that every rule has finished in every model, or null if there are none.</summary>
    public StoredRun? Finished(Study study, IReadOnlyList<string> identities)
    {
        Batch[] all = [.. Batches(study)];
        int futures = all.Where(batch => !identities.All(BlockOf(study, batch).Results.ContainsKey))
            .Select(batch => batch.FirstReplicate)
            .Append(scenario.Replicates)
            .Min();
        if (futures == 0)
            return null;
        BatchResult[] results =
        [
            .. all.Where(batch => batch.FirstReplicate < futures)
                .SelectMany(batch =>
                    identities.Select((identity, place) => Result(study, batch with { FirstProcedure = place }, identity))
                ),
        ];
        return StoredRun.InMemory(study.Manifest with { Study = study.Description with { Replicates = futures } }, results);
    }

    private IEnumerable<Batch> Batches(Study study) =>
        new BatchSize(size, 1).Cut(study.Description).Where(batch => batch.FirstProcedure == 0);

    private Block BlockOf(Study study, Batch batch) =>
        blocks.GetOrAdd((study.Scenario.OperatingModels[batch.OperatingModel].Name, batch.FirstReplicate), _ => new Block());

    private void Simulate(Study study, Batch first, IReadOnlyList<string> identities, CancellationToken cancellation)
    {
        Block block = BlockOf(study, first);
        block.Replicates ??= study.Condition(first);
        foreach ((int place, string identity) in identities.Index().Where(rule => !block.Results.ContainsKey(rule.Item)))
        {
            Batch batch = first with { FirstProcedure = place };
            var recorder = new BatchRecorder(study.Description, batch, forCharts: true);
            IReadOnlyDictionary<string, Frame> parts = study.Run(batch, block.Replicates, recorder, cancellation).Parts;
            block.Common ??= [.. parts.Where(part => CommonParts.Contains(part.Key))];
            block.Results[identity] = [.. parts.Where(part => !CommonParts.Contains(part.Key))];
        }
    }

    // A rule may have had another name, and another place, when it was simulated.
    private BatchResult Result(Study study, Batch batch, string identity)
    {
        Block block = BlockOf(study, batch);
        string name = study.Procedures[batch.FirstProcedure].Name;
        return new BatchResult(
            batch,
            block
                .Results[identity]
                .Concat(batch.FirstProcedure == 0 ? block.Common! : [])
                .ToDictionary(part => part.Key, part => part.Value.WithText("procedure", name))
        );
    }

    private sealed class Block
    {
        public Replicate[]? Replicates { get; set; }

        public KeyValuePair<string, Frame>[]? Common { get; set; }

        public ConcurrentDictionary<string, KeyValuePair<string, Frame>[]> Results { get; } = [];
    }
}
