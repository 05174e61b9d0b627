using Mse.Results;

namespace Mse.Simulation;

/// <summary>Runs the batches that a manifest describes, into a folder or a callback.</summary>
internal sealed class BatchRunner(Manifest manifest, BatchSize size, Func<Batch, CancellationToken, BatchResult> run)
{
    private const string StageName = "Simulating";

    /// <summary>What a worker does with a batch that is to be stored.</summary>
    public object Encode(Batch batch, CancellationToken cancellation) => EncodedBatch.Of(run(batch, cancellation));

    /// <summary>Computes what the folder lacks, and returns the manifest of the complete run.</summary>
    public async Task<Manifest> RunAsync(ResultsFolder folder, RunSettings settings, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var store = new RunStore(folder, manifest with { BatchSize = size }, settings.Origin, settings.Overwrite);
        int total = store.Batches.Count;
        int kept = total - store.Missing.Count;
        if (store.Damaged > 0)
            settings.Notify?.Invoke(
                Invariant(
                    $"Damaged or missing parts were found in {store.Damaged} of {total} batches, which will be computed again."
                )
            );
        if (kept > 0)
            settings.Notify?.Invoke(Invariant($"Keeping {kept} of {total} batches from an earlier run."));
        var job = new Job(store.Missing, Encode, (_, result) => store.Commit((EncodedBatch)result), settings.Workers);
        await RunAsync(job, settings, cancellation).ConfigureAwait(false);
        return store.Finish();
    }

    /// <summary>
    /// Stores nothing. Results reach the callback one at a time and in batch order, so that sums do not depend on the workers.
    /// </summary>
    public Task RunAsync(Action<BatchResult> receive, RunSettings settings, CancellationToken cancellation)
    {
        IReadOnlyList<Batch> batches = size.Cut(manifest.Study!);
        Dictionary<Batch, object> early = [];
        int next = 0;
        void Commit(Batch batch, object result)
        {
            early[batch] = result;
            for (; next < batches.Count && early.Remove(batches[next], out object? due); next++)
                receive((BatchResult)due);
        }

        return RunAsync(
            new Job(batches, run.Invoke, Commit, settings.Workers) { Lookahead = 4 * settings.Workers },
            settings,
            cancellation
        );
    }

    private static Task RunAsync(Job job, RunSettings settings, CancellationToken cancellation)
    {
        // Progress is of the work left, so that the time remaining is right after a resume.
        void Report(int committed) => settings.Progress?.Report(new Stage(StageName, (double)committed / job.Batches.Count));
        if (job.Batches.Count > 0)
            Report(0);
        return settings.Host.RunAsync(job with { Progress = Report, Notify = settings.Notify }, cancellation);
    }
}
