using System.Buffers;
using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>
/// The scores of a batch: a row for each procedure and replicate, with a set of columns for the whole run and for each period.
/// </summary>
internal sealed class ScoreColumns
{
    private readonly StudyDescription study;
    private readonly Batch batch;
    private readonly Frame frame;
    private readonly WindowColumns[] windows;

    public ScoreColumns(StudyDescription study, Batch batch)
    {
        this.study = study;
        this.batch = batch;
        int rows = batch.Procedures * batch.Replicates;
        string[] models = new string[rows];
        string[] procedures = new string[rows];
        int[] replicates = new int[rows];
        Array.Fill(models, study.OperatingModels[batch.OperatingModel].Name);
        for (int procedure = 0, row = 0; procedure < batch.Procedures; procedure++)
        {
            Array.Fill(procedures, study.Procedures[batch.FirstProcedure + procedure].Name, row, batch.Replicates);
            for (int replicate = 1; replicate <= batch.Replicates; replicate++)
                replicates[row++] = batch.FirstReplicate + replicate;
        }

        frame = new Frame(rows).Add("operating_model", models).Add("procedure", procedures).Add("replicate", replicates);
        windows = Array.ConvertAll(study.Windows, window => new WindowColumns(study.Zones, window, rows));
    }

    public void Record(ITraces traces)
    {
        foreach (WindowColumns window in windows)
        {
            window.Score(traces);
            for (int lane = 0; lane < traces.Count; lane++)
            {
                if (!window.Record(lane, batch.PlaceOf(traces[lane])))
                    throw Unscorable(traces[lane]);
            }
        }
    }

    /// <summary>Called once, when every future is recorded.</summary>
    public Frame Finish()
    {
        foreach (WindowColumns window in windows)
            window.AddTo(frame);
        return frame;
    }

    private RunException Unscorable(Trace trace) =>
        new(
            Invariant(
                $"in replicate {trace.Replicate + 1} of operating model '{study.OperatingModels[batch.OperatingModel].Name}', "
            )
                + $"under procedure '{study.Procedures[trace.Procedure].Name}', "
                + "the stock, its catch or a reference level is not a finite number, "
                + "so it cannot be scored. Look for extreme values among that model's parameters and events."
        );

    // Counts are kept by row until the end, because writing each into its column would push the loop's state out of the cache.
    private sealed class WindowColumns(StockZones zones, ScoreWindow window, int rows)
    {
        private const int RowsInCache = 64;

        private readonly ScoreLanes scores = new(window.Years);
        private readonly double[][] averages = [.. ScoreLayout.AverageNames.Select(_ => new double[rows])];
        private readonly int[] counts = ArrayPool<int>.Shared.Rent(rows * (ScoreLayout.FirstYear + window.Years));

        public void Score(ITraces traces) => traces.Score(zones, window, scores);

        /// <summary>False if the future cannot be scored.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Record(int lane, int row)
        {
            int columns = ScoreLayout.FirstYear + window.Years;
            Span<int> own = counts.AsSpan(row * columns, columns);
            double[] counted = scores.Counts;
            for (int column = 0; column < own.Length; column++)
                own[column] = double.ConvertToIntegerNative<int>(counted[column * Lanes.Widest + lane]);
            for (int column = 0; column < averages.Length; column++)
            {
                double average = scores.Of((Average)column, lane);
                averages[column][row] = double.IsFinite(average) ? average : double.NaN;
            }

            return double.IsFinite(scores.Checksum[lane]);
        }

        public void AddTo(Frame frame)
        {
            foreach ((string name, double[] column) in ScoreLayout.AverageNames.Zip(averages))
                frame.Add(window.Name(name), column);
            int[][] columns =
            [
                .. ScoreLayout
                    .CountNames(window.Years)
                    .Select(window.Name)
                    .Select(name => frame.Add(name, new int[rows]).Integers(name)),
            ];
            for (int first = 0; first < rows; first += RowsInCache)
                Transpose(first, Math.Min(RowsInCache, rows - first), columns);
            ArrayPool<int>.Shared.Return(counts);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Transpose(int first, int length, int[][] columns)
        {
            ReadOnlySpan<int> byRow = counts.AsSpan(first * columns.Length);
            for (int column = 0; column < columns.Length; column++)
            {
                Span<int> part = columns[column].AsSpan(first, length);
                for (int row = 0, place = column; row < part.Length; row++, place += columns.Length)
                    part[row] = byRow[place];
            }
        }
    }
}
