namespace Mse.Assessment;

/// <summary>The parts of a fit's report, and its tables, that set predictions beside the data.</summary>
internal sealed class LengthFitSections
{
    private readonly LengthSpecification spec;
    private readonly LengthPredictions predictions;
    private readonly Sample[] samples;

    public LengthFitSections(LengthDynamics population)
    {
        spec = population.Layout.Spec;
        predictions = new LengthPredictions(population).Run();
        samples =
        [
            .. predictions
                .Records.Index()
                .Where(record => record.Item.Lengths.Length > 0)
                .Select(record => new Sample(
                    record.Item,
                    spec.Grid.Midpoints[record.Item.Sampling.Bins],
                    record.Item.Shares(),
                    predictions.Shares(record.Index)
                )),
        ];
    }

    public Frame Totals =>
        LengthDataTables.Of(
            predictions.Records.Index(),
            ("kind", row => Words.Of(row.Item.Kind)),
            ("source", row => row.Item.Source),
            ("year", row => row.Item.Year),
            ("season", row => SeasonOf(row.Item)),
            ("observed", row => row.Item.Value),
            ("predicted", row => predictions.Values.Values[row.Index])
        );

    public Frame Lengths =>
        LengthDataTables.Of(
            samples.SelectMany(sample => sample.Lengths.Select((length, bin) => (sample, length, bin))),
            ("source", row => row.sample.Record.Source),
            ("year", row => row.sample.Record.Year),
            ("season", row => SeasonOf(row.sample.Record)),
            ("length", row => row.length),
            ("observed", row => row.sample.Observed[row.bin]),
            ("predicted", row => row.sample.Predicted[row.bin])
        );

    public Frame SampleSizes =>
        LengthDataTables.Of(
            samples,
            ("source", sample => sample.Record.Source),
            ("year", sample => sample.Record.Year),
            ("season", sample => SeasonOf(sample.Record)),
            ("sample_size", sample => sample.Record.SampleSize),
            ("implied_sample_size", sample => sample.Implied)
        );

    /// <summary>A source's name, with the season if it fishes in more than one.</summary>
    public static string FleetSeason(LengthRecord record, LengthSpecification spec) =>
        spec.Catches.Any(other => other.Source == record.Source && other.Season != record.Season)
            ? Invariant($"{record.Source}, season {record.Season + 1}")
            : record.Source;

    public Section Catch()
    {
        (LengthRecord Record, double Predicted)[] catches =
        [
            .. spec.Catches.Select((record, place) => (record, predictions.Values.Values[place])),
        ];
        Chart Fit(string title, (LengthRecord Record, double Predicted)[] rows)
        {
            var byYear = rows.ToLookup(row => row.Record.Year);
            int[] years =
            [
                .. Enumerable.Range(
                    byYear.Min(year => year.Key),
                    byYear.Max(year => year.Key) - byYear.Min(year => year.Key) + 1
                ),
            ];
            double[] times = Array.ConvertAll(years, year => (double)year);
            return new Chart(
                title,
                "Year",
                rows[0].Record.Sampling.Unit == CatchUnit.Weight ? "Catch (t)" : "Catch (millions)",
                [
                    new(
                        Mark.Points,
                        "Observed",
                        times,
                        [.. years.Select(year => byYear[year].Sum(row => row.Record.Value))],
                        Colour: -1
                    ),
                    new(Mark.Line, "Predicted", times, [.. years.Select(year => byYear[year].Sum(row => row.Predicted))]),
                ]
            );
        }

        Chart[] totals =
        [
            .. catches
                .GroupBy(row => row.Record.Sampling.Unit)
                .Select(unit => Fit($"Total catch of the fleets that report {Words.Of(unit.Key)}", [.. unit])),
        ];
        Chart[] fleets =
        [
            .. catches.GroupBy(row => FleetSeason(row.Record, spec)).Select(fleet => Fit($"Catch, {fleet.Key}", [.. fleet])),
        ];
        return new Section("Fit to the catch", "Each catch has an F of its own, so a miss shows that other data pull against it.")
        {
            Charts = fleets.Length > 1 ? [.. totals, .. fleets] : fleets,
        };
    }

    public IEnumerable<Section> Compositions()
    {
        IGrouping<string, Sample>[] sources = [.. samples.GroupBy(sample => FleetSeason(sample.Record, spec))];
        if (sources.Length == 0)
            yield break;
        yield return new Section(
            "Fit to the lengths",
            "Bars are observed and lines are predicted. "
                + "The implied sample size is the one that would give the scatter about the fit: "
                + "far under the given one, the lengths have too much weight."
        )
        {
            Tables =
            [
                new TextTable(
                    "Sample sizes",
                    ["Source", "Samples", "Given (mean)", "Implied (harmonic mean)"],
                    [
                        .. sources.Select(source =>
                            (string[])
                                [
                                    source.Key,
                                    Invariant($"{source.Count()}"),
                                    Figures.Number(source.Average(sample => sample.Record.SampleSize)),
                                    Figures.Number(1 / source.Average(sample => 1 / sample.Implied)),
                                ]
                        ),
                    ]
                ),
            ],
            Charts = [.. sources.SelectMany(source => new[] { Pooled(source), Residuals(source) })],
        };
        foreach (IGrouping<string, Sample> source in sources)
        {
            yield return new Section($"Lengths by year: {source.Key}", "Bars are observed and lines are predicted.")
            {
                Charts =
                [
                    .. source.Select(sample =>
                        Shares(Invariant($"{sample.Record.Year}"), sample.Lengths, sample.Observed, sample.Predicted) with
                        {
                            Small = true,
                        }
                    ),
                ],
            };
        }
    }

    private static Chart Shares(string title, double[] lengths, double[] observed, double[] predicted) =>
        new(
            title,
            "Length (mm)",
            "Share",
            [new(Mark.Bars, "", lengths, observed, Colour: -1), new(Mark.Line, "", lengths, predicted)]
        );

    private static Chart Pooled(IGrouping<string, Sample> source)
    {
        double total = source.Sum(sample => sample.Record.SampleSize);
        double[] Mean(Func<Sample, double[]> shares) =>
            [
                .. source
                    .First()
                    .Lengths.Select((_, bin) => source.Sum(sample => sample.Record.SampleSize * shares(sample)[bin]) / total),
            ];
        return Shares(
            $"All years' lengths, {source.Key}",
            source.First().Lengths,
            Mean(sample => sample.Observed),
            Mean(sample => sample.Predicted)
        );
    }

    private static Chart Residuals(IGrouping<string, Sample> source) =>
        new(
            $"Length residuals, {source.Key}",
            "Year",
            "Length (mm)",
            [
                new(
                    Mark.Bubbles,
                    "",
                    [.. source.SelectMany(sample => sample.Lengths.Select(_ => (double)sample.Record.Year))],
                    [.. source.SelectMany(sample => sample.Lengths)],
                    [
                        .. source.SelectMany(sample =>
                            sample.Observed.Zip(sample.Predicted, (seen, share) =>
                                Math.Clamp(
                                    (seen - share) / Math.Sqrt((share * (1 - share) + 1e-6) / sample.Record.SampleSize),
                                    -5,
                                    5
                                )
                            )
                        ),
                    ]
                ),
            ],
            "Pearson residuals, up to 5. Filled circles are more animals than predicted."
        );

    private int SeasonOf(LengthRecord record) =>
        1 + (record.Kind == RecordKind.Survey ? spec.Grid.Locate(record.MonthsPassed ?? 0).Season : record.Season);

    private sealed record Sample(LengthRecord Record, double[] Lengths, double[] Observed, double[] Predicted)
    {
        public double Implied => LengthComposition.ImpliedSampleSize(Observed, Predicted);
    }
}
