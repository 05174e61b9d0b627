using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>The scores of a batch: a row for each procedure and replicate.</summary>
internal sealed class ScoreColumns
{
    private readonly StudyDescription study;
    private readonly Batch batch;
    private readonly Scorer scorer;
    private readonly int[][] counts;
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

        Frame = new Frame(rows).Add("operating_model", models).Add("procedure", procedures).Add("replicate", replicates);
        averages = [.. ScoreLayout.AverageNames.Select(name => Frame.Add(name, new double[rows]).Doubles(name))];
        counts = [.. ScoreLayout.CountNames(study.Years).Select(name => Frame.Add(name, new int[rows]).Integers(name))];
    }

    public Frame Frame { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(Trace trace)
    {
        if (!scorer.Score(trace)) throw Unscorable(trace);
        int row = (trace.Procedure - batch.FirstProcedure) * batch.Replicates + trace.Replicate - batch.FirstReplicate;
        (int[][] columns, int[] counted, double[] averaged) = (counts, scorer.Counts, scorer.Averages);
        for (int column = 0; column < columns.Length; column++) columns[column][row] = counted[column];
        for (int column = 0; column < averaged.Length; column++) averages[column][row] = double.IsFinite(averaged[column]) ? averaged[column] : double.NaN;
    }

    private RunException Unscorable(Trace trace) => new(
        Invariant($"in replicate {trace.Replicate + 1} of operating model '{study.OperatingModels[batch.OperatingModel].Name}', ")
        + $"under procedure '{study.Procedures[trace.Procedure].Name}', the stock, its catch or a reference level is not a finite number, "
        + "so it cannot be scored. Look for extreme values among that model's parameters and events.");
}
