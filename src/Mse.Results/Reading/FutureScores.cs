namespace Mse.Results;

/// <summary>Some scores of each of the first futures, as they are stored.</summary>
internal sealed class FutureScores
{
    private readonly Dictionary<(Trial Trial, string Name), double[]> scores;

    public FutureScores(StoredRun run, IReadOnlyCollection<Trial> trials, IReadOnlyList<string> names)
    {
        Replicates = Math.Min(FutureSample.MaxReplicates, run.Study.Replicates);
        scores = trials
            .SelectMany(trial => names.Select(name => (trial, name)))
            .ToDictionary(key => key, _ => Enumerable.Repeat(double.NaN, Replicates).ToArray());
        run.ForEachFuture(trials, Replicates, "scores", names.Contains, frame => (trial, replicate, row) =>
            {
                foreach (string name in frame.Columns.Keys)
                    scores[(trial, name)][replicate] = frame.Doubles(name)[row];
            });
    }

    public int Replicates { get; }

    /// <summary>NaN for a future in which it is undefined, and in a run that did not store it.</summary>
    public double[] this[Trial trial, string name] => scores[(trial, name)];
}
