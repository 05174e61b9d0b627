using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Mse.Inference;

/// <summary>
/// Rank-normalised split R-hat and effective sizes (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021), for columns of one
/// shape. For one thread.
/// </summary>
internal sealed class ChainDiagnostics
{
    private readonly int chains;
    private readonly int length;
    private readonly int half;

    // The normal score of each rank, in steps of a half for ties.
    private readonly double[] scores;
    private readonly double[] ones;
    private readonly SortOrder sorter;
    private readonly double[] whole;
    private readonly double[] distances;
    private readonly int[] places;

    // The column that is being measured: normal scores, or flags for a tail.
    private readonly double[] measured;

    /// <summary>A column holds <paramref name="length"/> draws of the first chain, then those of the second, and so on.</summary>
    public ChainDiagnostics(int chains, int length)
    {
        this.chains = chains;
        this.length = length;
        half = length / 2;
        int count = chains * length;
        sorter = new SortOrder(count);
        whole = new double[count];
        distances = new double[count];
        places = new int[count];
        measured = new double[count];
        ones = [.. Enumerable.Repeat(1.0, half)];
        scores = [.. Enumerable.Range(0, 2 * count - 1).Select(i => Normal.InvCDF(0, 1, (i / 2.0 + 1 - 0.375) / (count + 0.25)))];
    }

    /// <summary>
    /// The checks are NaN for a constant. A quantity that some draws lack is summarised over the others, if they are most.
    /// </summary>
    public QuantitySummary Summarise(string name, double[] column)
    {
        double[] sorted = Finite(column);
        if (2 * sorted.Length <= column.Length)
            return new QuantitySummary(name, double.NaN);
        ReadOnlySpan<int> order = sorter.Sort(sorted);
        double Quantile(double p) => SortedArrayStatistics.QuantileCustom(sorted, p, QuantileDefinition.R7);
        double median = Quantile(0.5);
        var summary = new QuantitySummary(
            name,
            median,
            ArrayStatistics.StandardDeviation(sorted),
            Quantile(0.025),
            Quantile(0.25),
            Quantile(0.75),
            Quantile(0.975)
        );
        if (sorted.Length < column.Length || sorted[^1] - sorted[0] <= 1e-9 * Math.Abs(median))
            return summary;

        (double rhat, double bulk) = Measure(Scores(sorted, order));
        double TailEss(double level) => Measure(AtMost(column, level)).Ess;
        double tail = double.MinNumber(TailEss(Quantile(0.05)), TailEss(Quantile(0.95)));
        return summary with
        {
            Rhat = double.MaxNumber(rhat, Measure(FoldedScores(sorted, order, median)).Rhat),
            EssBulk = bulk,
            EssTail = tail,
        };
    }

    private double[] Finite(double[] column)
    {
        foreach (double value in column)
        {
            if (!double.IsFinite(value))
                return Array.FindAll(column, double.IsFinite);
        }

        column.CopyTo(whole, 0);
        return whole;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] AtMost(double[] column, double level)
    {
        for (int i = 0; i < column.Length; i++)
            measured[i] = column[i] <= level ? 1 : 0;
        return measured;
    }

    // Distances from the median come in order by merging inwards from the two ends.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] FoldedScores(double[] sorted, ReadOnlySpan<int> order, double median)
    {
        for (int low = 0, high = sorted.Length - 1, rank = high; rank >= 0; rank--)
        {
            // As arithmetic, since the processor could not foresee a branch.
            int isLow = median - sorted[low] > sorted[high] - median ? 1 : 0;
            int farther = high + isLow * (low - high);
            low += isLow;
            high -= 1 - isLow;
            distances[rank] = Math.Abs(sorted[farther] - median);
            places[rank] = order[farther];
        }

        return Scores(distances, places);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Scores(double[] sorted, ReadOnlySpan<int> order)
    {
        for (int first = 0, last = 0; first < sorted.Length; first = ++last)
        {
            while (last + 1 < sorted.Length && sorted[last + 1] == sorted[first])
                last++;
            for (int i = first; i <= last; i++)
                measured[order[i]] = scores[first + last];
        }

        return measured;
    }

    // Centres each half chain in place.
    private (double Rhat, double Ess) Measure(double[] column)
    {
        double[] means = new double[2 * chains];
        for (int part = 0; part < means.Length; part++)
        {
            Span<double> values = Part(column, part);
            means[part] = Dense.Dot(values, ones) / half;
            Dense.AddScaled(values, -means[part], ones);
        }

        double biased = Autocovariance(column, 0);
        double within = biased * half / (half - 1);
        double pooled = biased + ArrayStatistics.Variance(means);
        if (!(pooled > 0))
            return (double.NaN, double.NaN);
        double Correlation(int lag) => lag == 0 ? 1 : 1 - (within - Autocovariance(column, lag)) / pooled;

        // Geyer's initial monotone sequence: pairs of autocorrelations, while they stay positive.
        double time = -1;
        double previous = double.PositiveInfinity;
        for (int lag = 0; lag + 1 < half; lag += 2)
        {
            double even = Correlation(lag);
            double pair = even + Correlation(lag + 1);
            if (pair <= 0 || lag >= half - 5)
            {
                time += Math.Max(even, 0);
                break;
            }

            time += 2 * (previous = Math.Min(previous, pair));
        }

        int count = means.Length * half;
        return (Math.Sqrt(pooled / within), count / Math.Max(time, 1 / Math.Log10(count)));
    }

    private double Autocovariance(double[] column, int lag)
    {
        double sum = 0;
        for (int part = 0; part < 2 * chains; part++)
            sum += Dense.Dot(Part(column, part)[lag..], Part(column, part));
        return sum / (2 * chains * half);
    }

    private Span<double> Part(double[] column, int part) => column.AsSpan(part / 2 * length + part % 2 * (length - half), half);
}
