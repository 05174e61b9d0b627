using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>The scores of one procedure in one operating model, summed over the futures seen so far.</summary>
internal sealed class CellTotals(int years)
{
    private static readonly Metric[] Metrics = [.. MetricCatalogue.All];

    private readonly RatioMoments[] ratios = new RatioMoments[Metrics.Length];
    private readonly MeanMoments[] means = new MeanMoments[ScoreLayout.Averages];
    private readonly long[] counts = new long[ScoreLayout.FirstYear + years];
    private readonly long[] yearSquares = new long[years];

    public int Replicates { get; private set; }

    private long Months => 12L * years * Replicates;

    public long this[Tally tally] => counts[(int)tally];

    /// <summary>The year, from 0, with the most months under the limit.</summary>
    private int WorstYear =>
        Array.IndexOf(counts, counts.Skip(ScoreLayout.FirstYear).Max(), ScoreLayout.FirstYear) - ScoreLayout.FirstYear;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ScoreFrame frame, int first, int rows)
    {
        Replicates += rows;
        for (int metric = 0; metric < Metrics.Length; metric++)
        {
            if (Metrics[metric].Counted is not { } counted)
                continue;
            for (int row = first; row < first + rows; row++)
            {
                (int part, int whole) = counted(new ScoreRow(frame, row));
                ratios[metric].Add(part, whole);
            }
        }

        for (int score = 0; score < means.Length; score++)
        {
            foreach (double value in frame.Averages[score].AsSpan(first, rows))
                means[score].Add(value);
        }

        for (int column = 0; column < counts.Length; column++)
        {
            long sum = 0;
            long squares = 0;
            foreach (long count in frame.Counts[column].AsSpan(first, rows))
            {
                sum = sum + count;
                squares = squares + count * count;
            }
            counts[column] += sum;
            if (column >= ScoreLayout.FirstYear)
                yearSquares[column - ScoreLayout.FirstYear] += squares;
        }
    }

    /// <summary>The metric at a place in the catalogue.</summary>
    public MetricValue Value(int metric) =>
        Metrics[metric] switch
        {
            { Averaged: { } score } => means[(int)score].Value(),
            { Counted: not null } => ratios[metric].Value(Replicates),
            _ => WorstYearRisk(),
        };

    /// <summary>
    /// A future's share in a metric, once all are added: R + (part - R whole) / the mean whole, which for a plain mean is the
    /// future's own score.
    /// </summary>
    public double Share(Metric metric, ScoreFrame frame, int row)
    {
        if (metric.Averaged is { } score)
            return means[(int)score].Share(frame.Averages[(int)score][row], Replicates);
        if (metric.Counted is not { } counted)
            return frame.Counts[ScoreLayout.FirstYear + WorstYear][row] / 12.0;
        (int part, int whole) = counted(new ScoreRow(frame, row));
        return ratios[MetricCatalogue.PlaceOf(metric.Name)].Share(part, whole, Replicates);
    }

    /// <summary>A cell of the decision table: a share of months, by the rule's latest zone or by the zone in force.</summary>
    public double Decision(Zone rule, Zone stock, bool inForce = false)
    {
        int first = (int)(inForce ? Tally.InForceLimitStockLimit : Tally.RuleLimitStockLimit) + (int)stock;
        long inZone =
            stock == Zone.Target
                ? Months - this[Tally.StockLimit] - this[Tally.StockTrigger]
                : counts[(int)Tally.StockLimit + (int)stock];
        return (double)(rule == Zone.Target ? inZone - counts[first] - counts[first + 3] : counts[first + 3 * (int)rule])
            / Months;
    }

    /// <summary>The share of months in one of the five bands of a quantity. NaN for an index that never had a value.</summary>
    public double Band(int quantity, int band)
    {
        int first = ScoreLayout.FirstBand + ScoreLayout.Edges * quantity;
        long months = ScoreLayout.BandQuantities[quantity] == "index" ? this[Tally.IndexMonths] : Months;
        return (double)((band < ScoreLayout.Edges ? counts[first + band] : months) - (band > 0 ? counts[first + band - 1] : 0))
            / months;
    }

    private MetricValue WorstYearRisk()
    {
        int year = WorstYear;
        double sum = counts[ScoreLayout.FirstYear + year];
        double futures = Replicates;
        return new MetricValue(
            sum / futures / 12,
            Math.Sqrt((futures * yearSquares[year] - sum * sum) / (futures - 1)) / futures / 12
        );
    }
}
