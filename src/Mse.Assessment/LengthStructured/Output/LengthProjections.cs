namespace Mse.Assessment;

/// <summary>The projections of a fit, over its draws.</summary>
internal sealed class LengthProjections
{
    private static readonly (string Name, Func<ProjectedYear, double> Of)[] Quantities =
    [
        ("ssb", year => year.Ssb),
        ("recruits", year => year.Recruits),
        ("f", year => year.F),
        ("catch", year => year.Catch),
    ];

    private readonly LengthSpecification spec;
    private readonly FitResult fit;
    private readonly Row[] rows = [];

    public LengthProjections(LengthParameters layout, FitResult fit)
    {
        spec = layout.Spec;
        this.fit = fit;
        if (spec.Projections.Length == 0)
            return;
        LengthDynamics population = new LengthDynamics(layout);
        Tape tape = new Tape();

        // Every projection meets the same resampled recruits in a draw.
        ProjectedYear[][][] byDraw =
        [
            .. fit.ValueDraws.Select(
                (values, draw) =>
                {
                    tape.Reset();
                    var outlook = new LengthOutlook(population.Run(tape.Constant(values)));
                    return Array.ConvertAll(spec.Projections, projection =>
                        LengthProjector.Run(projection, outlook, spec, new RandomStream(fit.Seed, "projection", draw))
                    );
                }
            ),
        ];
        rows =
        [
            .. spec.Projections.SelectMany(
                (projection, place) =>
                    byDraw[0]
                        [place]
                        .Select(
                            (_, year) =>
                                new Row(
                                    projection,
                                    spec.LastYear + 1 + year,
                                    [
                                        .. Quantities.Select(quantity =>
                                            Statistics.Quantiles(
                                                byDraw.Select(draw => quantity.Of(draw[place][year])),
                                                0.5,
                                                0.05,
                                                0.95
                                            )
                                        ),
                                    ],
                                    byDraw.Average(draw => draw[place][year].Capped ? 1 : 0)
                                )
                        )
            ),
        ];
    }

    public Frame Table =>
        LengthDataTables.Of(
            rows.SelectMany(row => Quantities.Zip(row.Bands, (quantity, band) => (row, quantity.Name, band))),
            ("projection", cell => cell.row.Projection.Name),
            ("year", cell => cell.row.Year),
            ("quantity", cell => cell.Name),
            ("median", cell => cell.band[0]),
            ("q05", cell => cell.band[1]),
            ("q95", cell => cell.band[2]),
            ("capped", cell => cell.row.Capped)
        );

    public IEnumerable<Section> Sections()
    {
        if (rows.Length == 0)
            yield break;
        string text = Invariant(
            $"Each projection carries all {fit.ValueDraws.Count} draws forward. Values are medians, with 90% intervals."
        );
        if (spec.Interim is { } interim)
            text += $" {interim.Describe(spec.LastYear)} Its recruits are resampled.";
        if (rows.Any(row => row.Capped > 0))
            text += Invariant(
                $" Some catches cannot be taken: F stops at {spec.MaxF} a season, and the last column says how often."
            );
        IGrouping<LengthProjection, Row>[] groups = [.. rows.GroupBy(row => row.Projection)];
        QuantitySummary[] past = fit.Vector("ssb");
        IEnumerable<Layer> futures = groups.SelectMany(
            (group, place) =>
                new Layer[]
                {
                    new(
                        Mark.Band,
                        "",
                        [.. group.Select(row => (double)row.Year)],
                        [.. group.Select(row => row.Bands[0][1])],
                        [.. group.Select(row => row.Bands[0][2])],
                        place
                    ),
                    new(
                        Mark.Line,
                        group.Key.Name,
                        [spec.LastYear, .. group.Select(row => (double)row.Year)],
                        [past[^1].Estimate, .. group.Select(row => row.Bands[0][0])],
                        Colour: place
                    ),
                }
        );
        yield return new Section("Projections", text)
        {
            Charts =
            [
                new Chart(
                    "Projected SSB",
                    "Year",
                    "SSB (t)",
                    [
                        new(
                            Mark.Line,
                            "Fitted",
                            [.. past.Select(row => row.Time)],
                            [.. past.Select(row => row.Estimate)],
                            Colour: -1
                        ),
                        .. futures,
                    ]
                ),
            ],
            Tables =
            [
                .. groups.Select(group => new TextTable(
                    group.Key.Name,
                    [
                        "Year",
                        "SSB (t)",
                        "Recruits (millions)",
                        "F",
                        group.Key.CatchUnit == CatchUnit.Numbers ? "Catch (millions)" : "Catch (t)",
                        "Catch not reached",
                    ],
                    [
                        .. group.Select(row =>
                            (string[])[Invariant($"{row.Year}"), .. row.Bands.Select(Describe), Figures.Percent(row.Capped)]
                        ),
                    ],
                    group.Key.Recruits is not null ? "Recruits are as given."
                        : group.Key.Deviations is not null ? "Recruits deviate from their curve as given."
                        : "Recruits are resampled from the fitted years."
                )),
            ],
        };
    }

    private static string Describe(double[] band) =>
        Figures.Number(band[0])
        + (
            Figures.Number(band[1]) == Figures.Number(band[2]) ? "" : $" ({Figures.Number(band[1])} to {Figures.Number(band[2])})"
        );

    private sealed record Row(LengthProjection Projection, int Year, double[][] Bands, double Capped);
}
