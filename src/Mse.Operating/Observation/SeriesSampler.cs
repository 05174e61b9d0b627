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
    private readonly Func<Month, double[]>? classErrors;
    private readonly Draw parameters;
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
        parameters = draw.Draw;
        start = timeline.Start;
        sd = draw.Draw[series.Sd];
        power = series.Power is null ? 1 : draw.Draw[series.Power];
        noise = draw.Draw.Stream($"series {series.Name}");
        sampling = draw.Draw.Stream($"sizes {series.Name}");
        correlatedNoise =
            series.Autocorrelation == 0 ? null : noise.MonthlyNormals(start, timeline.Months, series.Autocorrelation);
        sizes = new double[series.HasClasses ? series.Measure.SizeBins : 0];
        sizeTotals = new double[sizes.Length];
        classErrors = series.Measure.Errors?.Multipliers(draw.Draw, sampling);
        double reported = series.Measure.IsLanded ? draw.ReportedShare : 1;
        double unit = series.Measure.Name == "catch_rate" ? model.CatchRateScale : 1;
        scale = Catchability(draw.Draw[series.Q], model.History) * draw.Draw[series.Bias] * Raised(reported * unit);
    }

    /// <summary>The value without noise, for a stock that has not yet been stepped. NaN for a flow.</summary>
    public double StartingValue => series.Measure.IsFlow ? double.NaN : scale * Raised(Measure(0));

    /// <summary>Takes the years before the start, if it is asked to.</summary>
    public void TakePast(IStockDraw stock, FisheryFeed feed)
    {
        for (Month month = start - 12 * series.Measure.PastYears; month != start; month += 1)
        {
            if (!series.IsDueIn(month))
                continue;
            double truth = Expected(stock.PastMeasure(series.Measure, start.Year - month.Year, month.Number - 1, sizes));
            feed.Add(Sample(series.Measure.IsFlow ? series.StartOfPeriod(month) : month, month, Raised(truth), sizes));
        }
    }

    /// <summary><paramref name="efficiency"/> is the fleet's.</summary>
    public void AtStartOf(Month month, double efficiency, FisheryFeed feed)
    {
        if (series.Measure.IsFlow || !series.IsDueIn(month))
            return;
        if (series.Measure.Fleet is { } fleet)
            efficiency *= stocks.FleetsOf(lane)!.Creep(fleet);
        feed.Add(Sample(month, month, Raised(Measure(0)) * (series.IsFisheryDependent ? efficiency : 1), sizes));
    }

    public void AtEndOf(Month month, double landed, double reportedEffort, FisheryFeed feed)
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
        double value =
            series.Measure.Name == "catch_rate"
                ? total / effortTotal
                : series.Measure.Errors?.Expect(parameters, sizeTotals) ?? total;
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
            "ssb" => stocks.State.Ssb[lane],
            "biomass" => stocks.State.Biomass[lane],
            "exploitable_biomass" => stocks.State.ExploitableBiomass[lane],
            "catch" or "catch_rate" => landed,
            _ when series.Measure.IsFlow => stocks.Measure(lane, series.Measure, sizes),
            _ => Expected(stocks.Measure(lane, series.Measure, sizes)),
        };

    private double Expected(double measure) => series.Measure.Errors?.Expect(parameters, sizes) ?? measure;

    private Release Sample(Month first, Month last, double truth, double[] trueSizes)
    {
        double error =
            sd * (last - start >= 0 && correlatedNoise is not null ? correlatedNoise[last - start] : noise.Normal(last.Serial));
        double value = scale * truth * Math.Exp(error);
        double all = trueSizes.Sum();
        double[] classes =
            !(all > 0) ? []
            : classErrors is not null ? trueSizes.Times(value / all).Times(classErrors(last))
            : Array.ConvertAll(Multinomial.Sample(sampling.Sequence(last.Serial), trueSizes, series.SampleSize), count =>
                (double)count
            );

        // An sd that varies by draw is part of the truth, and is not passed on.
        double reportedSd = series.Sd.Varies || sd == 0 || classErrors is not null ? double.NaN : sd;
        return new Release(
            last + series.Delay,
            series.Name,
            new Observation(first, classErrors is null ? value : classes.Sum(), reportedSd, classes)
        );
    }
}
