namespace Mse.Assessment;

/// <summary>
/// A series as it is fitted: an index in one period, or consumption by predators, which has no setup and no catchability.
/// </summary>
internal sealed class FittedIndex(string name, IndexSetup? setup, ErrorSetup error, int[] years, double[] values)
{
    private bool? withinYear;

    public string Name { get; } = name;

    public IndexSetup? Setup { get; } = setup;

    public ErrorSetup Error { get; } = error;

    /// <summary>Counted from the first year of catch.</summary>
    public int[] Years { get; } = years;

    public double[] Values { get; } = values;

    public double[] Logs { get; } = Array.ConvertAll(values, Math.Log);

    /// <summary>The supplied and fixed variance of each value. Null if there is none.</summary>
    public double[]? KnownVariance { get; init; }

    public required double[] Timing { get; init; }

    /// <summary>See <see cref="IndexColumn.CatchToCome"/>.</summary>
    public double[]? CatchToCome { get; init; }

    public bool IsWithinYear => withinYear ??= Timing.Any(timing => timing > 0);

    /// <summary>How many of the values are fitted. The rest are held out.</summary>
    public required int Count { get; init; }

    public int QPlace { get; set; } = -1;

    public int ErrorPlace { get; set; }

    /// <summary>Whether it has too few values to show its error, which is therefore held at its start.</summary>
    public bool ErrorIsAssumed { get; set; }

    public FittedIndex? TiedTo { get; set; }

    /// <summary>
    /// The variance of its own error, with the derivatives by its parameter and by the parameter that it is tied to.
    /// </summary>
    public (double Variance, double ByOwn, double ByTied) VarianceAt(ReadOnlySpan<double> values)
    {
        (double other, double otherSlope, _) = TiedTo?.VarianceAt(values) ?? default;
        (double variance, double byOwn, double byOther) = ErrorSetup.Variance(Error.Form, values[ErrorPlace], other);
        return (variance, byOwn, byOther * otherSlope);
    }
}

/// <summary>A production model joined to its data: the series to fit, and the place of each parameter.</summary>
internal sealed class ProductionParameters
{
    /// <summary>The fewest values from which a series' error is estimated with no prior.</summary>
    public const int LeastForOwnError = 5;

    public ProductionParameters(ProductionSetup setup, ProductionData data, ParameterSet parameters, int holdOut = 0)
    {
        Setup = setup;
        Data = data;
        Series = FindSeries(holdOut == 0 ? data.Years + 1 : data.Years - holdOut);
        HasProcessError = !setup.Process.IsZero;
        int lastState = Series.Any(series => series.Count > 0 && series.Years[series.Count - 1] == data.Years)
            ? data.Years
            : data.Years - 1;
        EndsWithDeviation = HasProcessError && lastState < data.Years;
        Start = new ProductionStart(setup, data);
        int firstSeen = Series
            .Where(series => series is { Setup: not null, Count: > 0 })
            .Select(series => series.Years[0])
            .DefaultIfEmpty()
            .Min();
        Anchors = new double[data.Years + 1];
        for (int year = 0; year < firstSeen; year++)
            Anchors[year] = 1 - (double)year / firstSeen;

        Productivity = parameters.Add(Start.Productivity);
        K = parameters.Add(Start.K);
        Shape = parameters.Add(setup.Shape);
        Initial = parameters.Add(setup.Initial);
        Process = parameters.Add(setup.Process.Spec);
        if (setup.Predation is not null)
        {
            MaxConsumption = parameters.Add(Start.MaxConsumption!);
            HalfSaturation = parameters.Add(setup.Predation.Value.HalfSaturation);
        }
        foreach (FittedIndex series in Series)
            Declare(series, parameters);
        IEnumerable<ParameterSpec> Latent(string stem, int count, ParameterRole role, Func<int, double> start) =>
            Enumerable
                .Range(0, count)
                .Select(year => new ParameterSpec(Invariant($"{stem}[{data.FirstYear + year}]"), Interval.Any, start(year))
                {
                    Role = role,
                    IsReported = false,
                });
        CatchErrors = parameters.Add(Latent("catch_error", setup.CatchSd > 0 ? data.Years : 0, ParameterRole.Deviation, _ => 0));
        States = parameters.Add(
            Latent("state", HasProcessError ? lastState + 1 : 0, ParameterRole.State, year =>
                Math.Log(Start.Biomass[year]) - Anchors[year] * Math.Log(Start.K.Start)
            )
        );
        if (EndsWithDeviation)
            parameters.Add(
                new ParameterSpec("next_process_error", Interval.Any, 0) { Role = ParameterRole.State, IsReported = false }
            );
        Components =
        [
            .. Series.Select(series => series.Name),
            .. HasProcessError ? ["process"] : (string[])[],
            .. CatchErrors.Length > 0 ? ["catch"] : (string[])[],
        ];
    }

    public ProductionSetup Setup { get; }

    public ProductionData Data { get; }

    public ProductionStart Start { get; }

    public FittedIndex[] Series { get; }

    /// <summary>One for each series, then the process errors and the catch, if they are uncertain.</summary>
    public string[] Components { get; }

    public bool HasProcessError { get; }

    /// <summary>
    /// Whether the year after the catch has no index.
    /// Its state is then a standard normal process error, which stands just after <see cref="States"/>.
    /// </summary>
    public bool EndsWithDeviation { get; }

    public Slot Productivity { get; }

    public Slot K { get; }

    public Slot Shape { get; }

    public Slot Initial { get; }

    public Slot Process { get; }

    public Slot MaxConsumption { get; }

    public Slot HalfSaturation { get; }

    /// <summary>Standard normal.</summary>
    public Slot CatchErrors { get; }

    /// <summary>ln B - anchor x ln K.</summary>
    public Slot States { get; }

    /// <summary>
    /// For each year, from 1 at the start, where the prior ties biomass to K, down to 0 at the first index, from which the data
    /// hold it whatever K is.
    /// States so defined hardly move with K, and the chains mix far better than with B/Bmsy.
    /// </summary>
    public double[] Anchors { get; }

    private FittedIndex[] FindSeries(int fittedYears)
    {
        List<FittedIndex> all = [];
        foreach (IndexSetup index in Setup.Indices)
        {
            IndexColumn column = Data.Indices[index.Index];
            int[] years =
            [
                .. Enumerable
                    .Range(0, column.Values.Length)
                    .Where(year => column.Values[year] > 0 && index.Covers(Data.FirstYear + year)),
            ];
            all.Add(
                new FittedIndex(index.Name, index, index.Error, years, Array.ConvertAll(years, year => column.Values[year]))
                {
                    KnownVariance =
                        column.LogSd is null && index.FixedSd == 0
                            ? null
                            : Array.ConvertAll(years, year =>
                                Math.Pow(column.LogSd?[year] ?? 0, 2) + index.FixedSd * index.FixedSd
                            ),
                    Timing = Array.ConvertAll(years, year => column.Timing[year]),
                    CatchToCome = column.CatchToCome is { } toCome ? Array.ConvertAll(years, year => toCome[year]) : null,
                    Count = years.Count(year => year < fittedYears),
                }
            );
        }

        if (Data.Consumption is { } eaten)
        {
            int[] years = [.. Enumerable.Range(0, Data.Years).Where(year => eaten[year] > 0)];
            all.Add(
                new FittedIndex(
                    "consumption",
                    null,
                    Setup.Predation!.Value.Error,
                    years,
                    Array.ConvertAll(years, year => eaten[year])
                )
                {
                    Timing = new double[years.Length],
                    Count = years.Count(year => year < fittedYears),
                }
            );
        }

        // A window or a peel may leave a series empty. It then stays only to lend its error to another.
        foreach (FittedIndex series in all)
            series.TiedTo = all.Find(other => other.Name == series.Error.TiedTo);
        return [.. all.Where(series => series.Count > 0 || all.Any(other => other.Count > 0 && other.TiedTo == series))];
    }

    private void Declare(FittedIndex series, ParameterSet parameters)
    {
        if (series.Setup?.Q is { } q)
        {
            double logStart =
                series.Count == 0
                    ? 0
                    : Enumerable.Range(0, series.Count).Average(i => series.Logs[i] - Math.Log(Start.Biomass[series.Years[i]]));
            ParameterSpec started = q.IsFixed || q.StartIsGiven ? q : q with { Start = Math.Exp(logStart) };
            series.QPlace = parameters.Add(started with { Name = $"q[{series.Name}]", IsFixed = q.IsFixed || series.Count == 0 });
        }

        // The stock can bend to pass through a few values exactly, and the likelihood then grows without limit as their error
        // shrinks.
        ParameterSpec error = series.Error.Spec with { Name = $"{series.Error.Spec.Name}[{series.Name}]" };
        int values = Series.Where(other => other == series || other.TiedTo == series).Sum(other => other.Count);
        series.ErrorIsAssumed =
            error is { IsFixed: false, Prior: null }
            && values < LeastForOwnError
            && !(series.KnownVariance?.All(known => known > 0) ?? false);
        series.ErrorPlace = parameters.Add(
            series.ErrorIsAssumed ? error with { IsFixed = true, Start = ParameterSet.StartOf(error) } : error
        );
    }
}
