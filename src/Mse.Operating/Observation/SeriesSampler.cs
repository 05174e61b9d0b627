using MathNet.Numerics.Distributions;

namespace Mse.Operating;

/// <summary>
/// Takes one series from one stock: q x bias x the measure^power x exp(sd z), with a multinomial sample of sizes.
/// </summary>
internal sealed class SeriesSampler
{
    private readonly Series series;
    private readonly IStocks stocks;
    private readonly int lane;
    private readonly Month start;
    private readonly double scale;
    private readonly double sd;
    private readonly double power;
    private readonly RandomStream noise;
    private readonly RandomStream sampling;
    private readonly double[]? correlatedNoise;
    private readonly double[] sizes;
    private readonly double[] sizeTotals;
    private double total;
    private double effortTotal;
    private int monthsSummed;

    public SeriesSampler(Series series, ObservationModel model, ObservationDraw draw, Timeline timeline, IStocks stocks, int lane)
    {
        this.series = series;
        this.stocks = stocks;
        this.lane = lane;
        start = timeline.Start;
        sd = draw.Draw[series.Sd];
        power = series.Power is null ? 1 : draw.Draw[series.Power];
        noise = draw.Draw.Stream($"series {series.Name}");
        sampling = draw.Draw.Stream($"sizes {series.Name}");
        correlatedNoise =
            series.Autocorrelation == 0 ? null : noise.MonthlyNormals(start, timeline.Months, series.Autocorrelation);
        sizes = new double[series.SampleSize > 0 ? series.Measure.SizeBins : 0];
        sizeTotals = new double[sizes.Length];
        double reported = series.Measure.IsLanded ? draw.ReportedShare : 1;
        double unit = series.Measure.Name == "catch_rate" ? model.CatchRateScale : 1;
        scale = Catchability(draw.Draw[series.Q], model.History) * draw.Draw[series.Bias] * Raised(reported * unit);
    }

    /// <summary>The value without noise, for a stock that has not yet been stepped. NaN for a flow.</summary>
    public double StartingValue => series.Measure.IsFlow ? double.NaN : scale * Raised(Measure(0));

    /// <summary><paramref name="efficiency"/> is the fleet's.</summary>
    public void AtStartOf(Month month, double efficiency, DataFeed feed)
    {
        if (series.Measure.IsFlow || !series.IsDueIn(month))
            return;
        if (series.Measure.Fleet is { } fleet)
            efficiency *= stocks.FleetsOf(lane)!.Creep(fleet);
        feed.Add(Sample(month, month, Raised(Measure(0)) * (series.IsFisheryDependent ? efficiency : 1), sizes));
    }

    public void AtEndOf(Month month, double landed, double reportedEffort, DataFeed feed)
    {
        if (!series.Measure.IsFlow || month.Year > series.Until)
            return;
        if (series.Measure.Fleet is { } fleet)
        {
            FleetMonth own = stocks.FleetsOf(lane)!.Months[fleet];
            landed = series.Measure.Name == "catch_rate" ? own.Landings : own.Catch;
            reportedEffort = own.Effort;
        }

        total += Measure(landed);
        effortTotal += reportedEffort;
        monthsSummed++;
        for (int bin = 0; bin < sizes.Length; bin++)
            sizeTotals[bin] += sizes[bin];
        if (!series.IsTakenIn(month))
            return;

        // A period that began before the run is not whole, and a closed one has no catch rate.
        Month first = series.StartOfPeriod(month);
        double value = series.Measure.Name == "catch_rate" ? total / effortTotal : total;
        bool whole = monthsSummed == month - first + 1;
        if (whole && series.IsDueIn(month) && double.IsFinite(value))
            feed.Add(Sample(first, month, Raised(value), sizeTotals));
        total = 0;
        effortTotal = 0;
        monthsSummed = 0;
        Array.Clear(sizeTotals);
    }

    private double Raised(double measure) => power == 1 ? measure : Math.Pow(measure, power);

    private double Catchability(double stated, History history)
    {
        if (series.Measure.IsFlow)
            return double.IsNaN(stated) ? 1 : stated;
        double starting = Measure(0);
        if (!double.IsNaN(stated))
            return series.PowerIsRelative && power != 1 && starting > 0 ? stated * starting / Raised(starting) : stated;

        // Left open, it joins the starting stock to the last real value.
        double last = history
            .Releases.LastOrDefault(release => release.Series == series.Name && release.Value.Value > 0)
            .Value.Value;
        return last > 0 && starting > 0 ? last / Raised(starting) : 1;
    }

    private double Measure(double landed) =>
        series.Measure.Name switch
        {
            "ssb" => stocks.States[lane].Ssb,
            "biomass" => stocks.States[lane].Biomass,
            "exploitable_biomass" => stocks.States[lane].ExploitableBiomass,
            "catch" or "catch_rate" => landed,
            _ => stocks.Measure(lane, series.Measure, sizes),
        };

    private Release Sample(Month first, Month last, double truth, double[] trueSizes)
    {
        double[] counts =
            trueSizes.Sum() > 0
                ? Array.ConvertAll(Multinomial.Sample(sampling.Sequence(last.Serial), trueSizes, series.SampleSize), count =>
                    (double)count
                )
                : [];

        // An sd that varies by draw is part of the truth, and is not passed on.
        double reportedSd = series.Sd.Varies || sd == 0 ? double.NaN : sd;
        double error = sd * (correlatedNoise?[last - start] ?? noise.Normal(last.Serial));
        return new Release(
            last + series.Delay,
            series.Name,
            new Observation(first, scale * truth * Math.Exp(error), reportedSd, counts)
        );
    }
}
