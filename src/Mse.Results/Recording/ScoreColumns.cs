using System.Buffers;
using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>
/// The scores of a batch: a row for each procedure and replicate. Counts are kept by row until the end,
/// because writing each into its column would push the loop's state out of the cache.
/// </summary>
internal sealed class ScoreColumns
{
    private const int RowsInCache = 64;

    private readonly StudyDescription study;
    private readonly Batch batch;
    private readonly Scorer scorer;
    private readonly Frame frame;
    private readonly int[] counts;
    private readonly double[][] averages;

    public ScoreColumns(StudyDescription study, Batch batch)
    {
        (this.study, this.batch, scorer) = (study, batch, new Scorer(study));
        int rows = batch.Procedures * batch.Replicates;
        (string[] models, string[] procedures, int[] replicates) = (new string[rows], new string[rows], new int[rows]);
        Array.Fill(models, study.OperatingModels[batch.OperatingModel].Name);
        for (int procedure = 0, row = 0; procedure < batch.Procedures; procedure++)
        {
            Array.Fill(procedures, study.Procedures[batch.FirstProcedure + procedure].Name, row, batch.Replicates);
            for (int replicate = 1; replicate <= batch.Replicates; replicate++) replicates[row++] = batch.FirstReplicate + replicate;
        }

        frame = new Frame(rows).Add("operating_model", models).Add("procedure", procedures).Add("replicate", replicates);
        averages = [.. ScoreLayout.AverageNames.Select(name => frame.Add(name, new double[rows]).Doubles(name))];
        counts = ArrayPool<int>.Shared.Rent(rows * scorer.Counts.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(Trace trace)
    {
        if (!scorer.Score(trace)) throw Unscorable(trace);
        int row = (trace.Procedure - batch.FirstProcedure) * batch.Replicates + trace.Replicate - batch.FirstReplicate;
        scorer.Counts.AsSpan().CopyTo(counts.AsSpan(row * scorer.Counts.Length));
        double[] averaged = scorer.Averages;
        for (int column = 0; column < averaged.Length; column++) averages[column][row] = double.IsFinite(averaged[column]) ? averaged[column] : double.NaN;
    }

    /// <summary>Called once, when every future is recorded.</summary>
    public Frame Finish()
    {
        int[][] columns = [.. ScoreLayout.CountNames(study.Years).Select(name => frame.Add(name, new int[frame.RowCount]).Integers(name))];
        for (int first = 0; first < frame.RowCount; first += RowsInCache) Transpose(first, Math.Min(RowsInCache, frame.RowCount - first), columns);
        ArrayPool<int>.Shared.Return(counts);
        return frame;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(int first, int rows, int[][] columns)
    {
        ReadOnlySpan<int> byRow = counts.AsSpan(first * columns.Length);
        for (int column = 0; column < columns.Length; column++)
        {
            Span<int> part = columns[column].AsSpan(first, rows);
            for (int row = 0, place = column; row < part.Length; row++, place += columns.Length) part[row] = byRow[place];
        }
    }

    private RunException Unscorable(Trace trace) => new(
        Invariant($"in replicate {trace.Replicate + 1} of operating model '{study.OperatingModels[batch.OperatingModel].Name}', ")
        + $"under procedure '{study.Procedures[trace.Procedure].Name}', the stock, its catch or a reference level is not a finite number, "
        + "so it cannot be scored. Look for extreme values among that model's parameters and events.");
}
