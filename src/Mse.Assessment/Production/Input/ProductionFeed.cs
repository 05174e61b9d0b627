namespace Mse.Assessment;

/// <summary>An estimator's block: which released series feed the production model. It is shared by all replicates.</summary>
internal sealed class ProductionFeed
{
    private const string CatchRate = "catch_rate";

    private readonly Dictionary<string, bool> usesReportedSd = [];
    private readonly string? predators;
    private readonly string? consumption;

    public ProductionFeed(Node block, ProductionSetup setup, IReadOnlyList<string> seriesNames)
    {
        string[] known = [CatchRate, .. seriesNames];
        foreach (IndexSetup index in setup.Indices)
        {
            bool reported = index.Block.Optional("se")?.Choice("reported") is not null;
            usesReportedSd[index.Index] = reported;
            if (!known.Contains(index.Index))
                index.Block.Report(
                    $"the operating model observes no series '{index.Index}'. {Spelling.Suggest(index.Index, known)}"
                );
            if (reported && index.Index == CatchRate)
                index.Block["se"].Report("a catch rate comes with no standard error. Remove 'se'.");
            if (index.Error.IsZero && index.FixedSd == 0 && !reported)
                index.Block.Report("this index has no error at all. Estimate its 'sd', or give it a positive value.");
        }

        Node? predation = block.Optional("predation");
        predators = predation?["predators"].Choice(seriesNames);
        consumption = predation?.Optional("consumption")?["series"].Choice(seriesNames);
    }

    public IReadOnlyList<string> SeriesRead =>
        [.. usesReportedSd.Keys.Append(predators).Append(consumption).OfType<string>().Except([CatchRate])];

    public bool ReadsCatchRate => usesReportedSd.ContainsKey(CatchRate);

    /// <summary>Lays the released data out by calendar year. Null while they are too few to fit.</summary>
    public ProductionData? Read(Observations data, Forecast forecast)
    {
        var yearly = new YearlyData(data);
        if (yearly.Count < 2 || !yearly.IsCurrent)
            return null;
        double[][] months =
        [
            .. Enumerable.Range(yearly.FirstYear, yearly.Count).Select(yearly.Months),
            ComingYear(yearly, forecast),
        ];
        double[] landed = yearly.Catch();
        var read = new ProductionData(
            yearly.FirstYear,
            landed,
            usesReportedSd.ToDictionary(index => index.Key, index => Column(yearly, index.Key, index.Value, months, landed))
        );
        if (predators is null)
            return read;
        if (Filled(yearly.Series(predators).Values[..yearly.Count]) is not { } biomass)
            return null;
        double[]? eaten = consumption is null
            ? null
            : [.. biomass.Zip(yearly.Series(consumption).Values, (hunters, seen) => hunters > 0 ? seen : double.NaN)];
        return read with { Predators = biomass, Consumption = eaten };
    }

    /// <summary>The predators that a forecast expects. 0 in a model without them.</summary>
    public double LatestPredators(Observations data) =>
        predators is null ? 0 : data.Series(predators).LastOrDefault(seen => double.IsFinite(seen.Value)).Value;

    // A month of unknown catch repeats the year before.
    private static double[] ComingYear(YearlyData yearly, Forecast forecast) =>
        [
            .. yearly
                .Months(yearly.LastYear)
                .Select(
                    (before, month) =>
                        forecast.CatchIn(new Month(yearly.LastYear + 1, month + 1)) is >= 0 and double known ? known : before
                ),
        ];

    // A year without a value keeps the last, and those before the first take the first. Null if there is none.
    private static double[]? Filled(double[] values)
    {
        if (!values.Any(double.IsFinite))
            return null;
        double last = values.First(double.IsFinite);
        return Array.ConvertAll(values, value => last = double.IsFinite(value) ? value : last);
    }

    // Each value reflects the biomass at the start of its months, which for a catch rate are weighted by their effort.
    private static IndexColumn Column(YearlyData yearly, string name, bool reportedSd, double[][] months, double[] landed)
    {
        (double[] values, double[]? logSd) = name == CatchRate ? (yearly.CatchRate(), null) : yearly.Series(name);
        double[][] weights = name == CatchRate ? yearly.EffortMonths() : yearly.SeriesMonths(name);
        double[] timing = new double[values.Length];
        double[] toCome = new double[values.Length];
        for (int year = 0; year < values.Length; year++)
        {
            double total = weights[year].Sum();
            double taken = 0;
            for (int month = 0; month < 12 && total > 0; month++)
            {
                timing[year] += weights[year][month] / total * month / 12;
                toCome[year] -= weights[year][month] / total * taken;
                taken += months[year][month];
            }

            // The model gives the year after its catches the last of them.
            toCome[year] += timing[year] * landed[Math.Min(year, landed.Length - 1)];
        }

        return new IndexColumn(values, reportedSd ? logSd : null, timing) { CatchToCome = toCome };
    }
}
