namespace Mse.Assessment;

/// <summary>
/// The classes of a scale that reads whole grams. Class k holds tails that weighed from k - 0.5 to k + 0.5 g before peeling,
/// and the last class also holds all heavier ones, from wherever the plus group begins.
/// </summary>
internal sealed class WholeGrams
{
    public WholeGrams(SizeStructure structure, double peelingFactor)
    {
        PeelingFactor = peelingFactor;
        int bins = structure.Bins.Count;
        double step = structure.BinWidth / peelingFactor;
        Shares = new BinRows(bins, (int)Math.Floor((bins - 1) * step + 0.5) + 1);
        for (int bin = 0; bin < bins; bin++)
        {
            for (int grams = 0; grams < Classes; grams++)
            {
                double top = grams == Classes - 1 ? double.PositiveInfinity : grams + 0.5;
                Shares[bin][grams] = Math.Max(0, Math.Min((bin + 1) * step, top) - Math.Max(bin * step, grams - 0.5)) / step;
            }
        }
    }

    public double PeelingFactor { get; }

    public int Classes => Shares.Columns;

    /// <summary>[bin][class]: the share of each bin that falls in each class, with weights spread evenly over a bin.</summary>
    public BinRows Shares { get; }
}
