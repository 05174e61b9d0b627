namespace Mse.Assessment;

/// <summary>Joins the released data to an estimator's model.</summary>
/// <param name="Form">The model, with an assessment file's own data or with none.</param>
/// <param name="Biology">That of every later year.</param>
/// <param name="Sources">For each of the model's series, the one that continues it. Null if none does.</param>
/// <param name="SampledFrom">The age of the released data's first class.</param>
internal sealed record AgeFeed(AgeData Form, AgeYear Biology, SeriesOutline?[] Sources, int SampledFrom)
{
    public required AgeOutlookSettings Settings { get; init; }

    public required Func<ParameterSpec, ParameterSpec> Adjust { get; init; }

    public required FitMethod Method { get; init; }

    public IReadOnlyList<string> SeriesRead => [.. Sources.OfType<SeriesOutline>().Select(source => source.Name)];

    public Dictionary<string, int> OwnLastYears() =>
        Form
            .Series.Where(series => OwnTotals(series).Count > 0)
            .ToDictionary(AgeExport.NameOf, series => OwnTotals(series).Keys.Max());

    /// <summary>See <see cref="EstimatorDefinition.Mismatches"/>.</summary>
    public IEnumerable<string> Mismatches()
    {
        if (Sources[0] is { EndsIn: { } end } catches)
            yield return Invariant($"gets no '{catches.Name}' after {end}, and then goes by its surveys alone");
        foreach ((AgeSeries series, SeriesOutline? source) in Form.Series.Zip(Sources))
        {
            Dictionary<int, double> own = OwnTotals(series);
            if (source is null && own.Keys.Any(year => year >= Form.FirstYear + Form.FishedYears - 1))
                yield return $"gets no new values of its survey '{series.Name}', as no series has that name";
            double[] ratios = [.. own.SelectMany(year => (source?.Real[year.Key] ?? []).Select(real => real / year.Value))];
            if (ratios.Length > 0 && Statistics.Median(ratios) is var ratio and (> 1.5 or < 1 / 1.5))
                yield return $"continues its '{source!.Name}' with a series that is {Figures.Number(ratio)} times as high "
                    + "in the same years, and so in another unit";
        }
    }

    /// <summary>Null if there is too little to fit.</summary>
    public AgeData? Read(Observations data)
    {
        Dictionary<int, AgeSample>[] samples = [.. Form.Series.Zip(Sources, (series, source) => Released(series, source, data))];
        if (samples[0].Count == 0)
            return null;
        int firstYear = Form.Years.Length > 0 ? Form.FirstYear : samples[0].Keys.Min();
        int[] years = [.. Enumerable.Range(firstYear, samples.SelectMany(series => series.Keys).Max() - firstYear + 1)];
        AgeData all = Form with { FirstYear = firstYear, Years = [.. years.Select((_, place) => Known(place))] };
        all = all.With(
            Form.Series.Zip(samples, (series, byYear) =>
                series with
                {
                    Samples = Array.ConvertAll(years, byYear.GetValueOrDefault),
                }
            )
        );
        return all.Lack() is null ? all : null;
    }

    private Dictionary<int, double> OwnTotals(AgeSeries series) =>
        series
            .Samples.Index()
            .Where(year => year.Item is not null)
            .ToDictionary(year => Form.FirstYear + year.Index, year => year.Item!.Values.Where(double.IsFinite).Sum());

    private AgeYear Known(int year) =>
        year >= Form.Years.Length ? Biology
        : year >= Form.FishedYears ? Form.Years[year] with { CatchWeight = Biology.CatchWeight }
        : Form.Years[year];

    // The file's own values stand, each from the time of its release. The others follow its last.
    private Dictionary<int, AgeSample> Released(AgeSeries series, SeriesOutline? source, Observations data)
    {
        IReadOnlyList<Observation> seen = source is null ? [] : data.Series(source.Name);
        int latest = seen.Count > 0 ? seen[^1].Month.Year : 0;
        int wait = AgeExport.MonthOf(series, Biology) + (source?.Delay ?? 0);
        Dictionary<int, AgeSample> samples = [];
        for (int place = 0, year = Form.FirstYear; place < series.Samples.Length; place++, year++)
        {
            if (series.Samples[place] is { } real && (year <= latest || new Month(year, 1) + wait - data.End < 0))
                samples[year] = real;
        }

        int firstNew =
            Form.FirstYear + Math.Max(Form.FishedYears, Array.FindLastIndex(series.Samples, sample => sample is not null) + 1);
        foreach (Observation value in seen.Where(value => value.Month.Year >= firstNew))
        {
            if (AgeSample.Of(series.IsAtAge ? AtAge(series, value) : [value.Value]) is { } sample)
                samples[value.Month.Year] = sample;
        }

        return samples;
    }

    // The classes give the shares, and the value the total. Without a value the classes are the numbers themselves.
    private IEnumerable<double> AtAge(AgeSeries series, Observation value)
    {
        double[] classes = value.Sizes.ToArray();
        double scale = double.IsNaN(value.Value) ? 1 : value.Value / classes.Sum();
        for (int column = 0; column < series.Width && classes.Length > 0; column++)
        {
            int place = Form.FirstAge + series.FirstAge + column - SampledFrom;
            double numbers = series.HasPlusGroup && column == series.Width - 1 ? classes[place..].Sum() : classes[place];
            yield return Form.Fits(series, column) ? scale * numbers : double.NaN;
        }
    }
}
