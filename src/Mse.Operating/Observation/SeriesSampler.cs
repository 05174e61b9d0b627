using MathNet.Numerics.Distributions;

namespace Mse.Operating;

/// <summary>Takes one series from one stock: q x bias x the measure x exp(sd z), with a multinomial sample of sizes.</summary>
internal sealed class SeriesSampler
{
    private readonly Series series;
    private readonly IStocks stocks;
    private readonly int lane;
    private readonly double scale, sd;
    private readonly RandomStream noise, sampling;
    private readonly double[] sizes, sizeTotals;
    private double total, effortTotal;
    private int monthsSummed;

    public SeriesSampler(Series series, ObservationModel model, ObservationDraw draw, IStocks stocks, int lane)
    {
        (this.series, this.stocks, this.lane, sd) = (series, stocks, lane, draw.Draw[series.Sd]);
        (noise, sampling) = (draw.Draw.Stream($"series {series.Name}"), draw.Draw.Stream($"sizes {series.Name}"));
        sizes = new double[series.SampleSize > 0 ? series.Measure.SizeBins : 0];
        sizeTotals = new double[sizes.Length];
        double q = draw.Draw[series.Q];
        if (double.IsNaN(q))
        {
            // Left open, catchability joins the starting stock to the last real value.
            double last = series.Measure.IsFlow ? 0 : model.History.Releases.LastOrDefault(release =>
                release.Series == series.Name && release.Value.Value > 0).Value.Value;
            q = last > 0 && Measure(0) > 0 ? last / Measure(0) : 1;
        }

        scale = q * draw.Draw[series.Bias] * (series.Measure.IsFlow ? draw.ReportedShare : 1) * (series.Measure.Name == "catch_rate"
            ? model.CatchRateScale : 1);
    }

    public void AtStartOf(Month month, DataFeed feed)
    {
        if (!series.Measure.IsFlow && series.IsTakenIn(month) && month.Year <= series.Until) feed.Add(Sample(month, month, Measure(0), sizes));
    }

    public void AtEndOf(Month month, double landed, double reportedEffort, DataFeed feed)
    {
        if (!series.Measure.IsFlow || month.Year > series.Until) return;
        total += Measure(landed);
        effortTotal += reportedEffort;
        monthsSummed++;
        for (int bin = 0; bin < sizes.Length; bin++) sizeTotals[bin] += sizes[bin];
        if (!series.IsTakenIn(month)) return;

        // A period that began before the run is not whole, and a closed one has no catch rate.
        Month first = series.StartOfPeriod(month);
        double value = series.Measure.Name == "catch_rate" ? total / effortTotal : total;
        if (monthsSummed == month - first + 1 && double.IsFinite(value)) feed.Add(Sample(first, month, value, sizeTotals));
        (total, effortTotal, monthsSummed) = (0, 0, 0);
        Array.Clear(sizeTotals);
    }

    private double Measure(double landed) => series.Measure.Name switch
    {
        "ssb" => stocks.States[lane].Ssb,
        "biomass" => stocks.States[lane].Biomass,
        "exploitable_biomass" => stocks.States[lane].ExploitableBiomass,
        "catch" or "catch_rate" => landed,
        _ => stocks.Measure(lane, series.Measure, sizes),
    };

    private Release Sample(Month first, Month last, double truth, double[] trueSizes)
    {
        double[] counts = trueSizes.Sum() > 0
            ? Array.ConvertAll(Multinomial.Sample(sampling.Sequence(last.Serial), trueSizes, series.SampleSize), count => (double)count)
            : [];

        // An sd that varies by draw is part of the truth, and is not passed on.
        double reportedSd = series.Sd.Varies || sd == 0 ? double.NaN : sd;
        return new Release(last + series.Delay, series.Name,
            new Observation(first, scale * truth * Math.Exp(sd * noise.Normal(last.Serial)), reportedSd, counts));
    }
}
