namespace Mse.Assessment;

/// <summary>The parts of a fit's report that show the stock and its biology.</summary>
internal sealed class LengthStockSections(LengthDynamics population, FitResult fit)
{
    private static readonly (string Name, string Label)[] Points =
    [
        ("f_0.1", "F0.1"),
        ("f_max", "Fmax"),
        ("f_30_spr", "F30%"),
        ("f_40_spr", "F40%"),
        ("f_msy", "Fmsy"),
        ("msy", "MSY (t a year)"),
        ("ssb_msy", "SSBmsy (t)"),
    ];

    private readonly LengthSpecification spec = population.Layout.Spec;
    private readonly double[] lengths = population.Layout.Spec.Grid.Midpoints;
    private readonly double[] years =
    [
        .. Enumerable.Range(population.Layout.Spec.FirstYear, population.Layout.Spec.Years.Length).Select(year => (double)year),
    ];

    public Section Stock()
    {
        var outlook = new LengthOutlook(population);
        double[] ssb = [.. Enumerable.Range(0, 51).Select(step => step * outlook.Parents.Max() / 50)];
        string spawners = population.Layout.Spawners switch
        {
            (true, true) => "mature females",
            (false, true) => "females",
            _ => "mature animals",
        };
        string text =
            Invariant($"SSB is the weight of {spawners} at the start of month {spec.SpawningMonth}. ")
            + "A year's F adds up each season's highest F at length.";
        return new Section("The stock", text)
        {
            Charts =
            [
                fit.Trajectory("ssb", "Spawning biomass", "SSB (t)"),
                fit.Trajectory("recruits", "Recruitment", "Recruits (millions)"),
                fit.Trajectory("f", "Fishing mortality", "F (per year)"),
                new Chart(
                    "Fishing mortality by fleet",
                    "Year",
                    "F (per season)",
                    [
                        .. spec
                            .Catches.Index()
                            .GroupBy(record => LengthFitSections.FleetSeason(record.Item, spec))
                            .Select(
                                (fleet, place) =>
                                    new Layer(
                                        Mark.Line,
                                        fleet.Key,
                                        [.. fleet.Select(record => (double)record.Item.Year)],
                                        [.. fleet.Select(record => population.F.Values[record.Index])],
                                        Colour: place
                                    )
                            ),
                    ]
                ),
                new Chart(
                    "Stock and recruitment",
                    "SSB a year before (t)",
                    "Recruits (millions)",
                    [
                        new(Mark.Points, "Fitted years", outlook.Parents, outlook.Recruits),
                        new(Mark.Line, "Curve (median)", ssb, Array.ConvertAll(ssb, outlook.Curve.Expected), Colour: 1),
                    ]
                ),
                Bubbles(
                    "Numbers at length on 1 January",
                    "Year",
                    years,
                    [.. years.Select((_, year) => population.NumbersAt(year, 0).Values.ToArray())],
                    "Area is in proportion to numbers."
                ),
            ],
        };
    }

    public Section ReferencePoints()
    {
        string basis = LengthOutlook.HasMsy(spec) ? "MSY" : "F40%";
        string text =
            Invariant($"Points are per year and in equilibrium, and are sought up to an F of {spec.MaxF}. ")
            + (
                spec.Recruitment.Curve == RecruitmentCurve.Mean
                    ? "Recruitment does not depend on the stock, so Fmsy can only be Fmax, and is no safe limit. "
                    : ""
            )
            + $"Status is judged against {basis} with the last year's biology and fishery and with mean recruitment, "
            + "as an operating model judges it: the last two rows.";
        double last = spec.Years[^1].MWeight;
        double mean = spec.Years.Average(year => year.MWeight);
        if (spec.Predation is null && Math.Abs(last / mean - 1) > 0.05)
            text +=
                Invariant($" That year's natural mortality is {last / mean:0.00} ")
                + "times the mean of the fitted years, and is taken to stay so.";
        string[] usual = spec.Years[^1].GrowthBlocks;
        if (spec.Reference.GrowthBlocks is { } chosen && !chosen.SequenceEqual(usual))
            text +=
                $"\n\nThe other rows take growth from {string.Join(" then ", chosen)}, as the input asks, "
                + $"though the fitted stock grows by {string.Join(" then ", usual)}. Check that this is meant.";
        LengthBiology biology = new LengthOutlook(population).Year(spec.Reference);
        double[] f = [.. Enumerable.Range(0, 61).Select(step => step * spec.MaxF / 60)];
        (double Yield, double Ssb)[] curve = Array.ConvertAll(f, biology.PerRecruit);
        return new Section("Reference points", text)
        {
            Tables =
            [
                new TextTable(
                    "Reference points",
                    ["Point", "Estimate", "95% interval", "Draws in which it exists"],
                    [
                        .. Points
                            .Append(("reference_f", $"Reference F for status ({basis})"))
                            .Append(("reference_ssb", "Reference SSB for status (t)"))
                            .Select(point => PointRow(point.Item1, point.Item2)),
                    ]
                ),
            ],
            Charts =
            [
                new Chart(
                    "Yield per recruit",
                    "F (per year)",
                    "Yield per recruit (g)",
                    [new(Mark.Line, "", f, [.. curve.Select(point => point.Yield)])]
                ),
                new Chart(
                    "SSB per recruit",
                    "F (per year)",
                    "Share of unfished",
                    [
                        new(Mark.Line, "", f, [.. curve.Select(point => point.Ssb / curve[0].Ssb)]),
                        new(Mark.Horizontal, "", [], [0.3, 0.4]),
                    ]
                ),
            ],
        };
    }

    public Section Growth()
    {
        var doubts = new GrowthDoubts(population.Layout, fit);
        ParameterSpec[] parameters = doubts.Parameters;
        string[] doubtful =
        [
            .. parameters
                .Where(parameter => doubts.Of(parameter) is not null)
                .Select(parameter => $"{parameter.Name} ({doubts.Of(parameter)})"),
        ];
        string text =
            parameters.Length == 0
                ? "Growth matrices are given."
                : "Growth follows von Bertalanffy's curve, with Linf and K varying between animals.";
        if (doubtful.Length > 0)
            text += $" Do not read these as findings about growth: {string.Join(", ", doubtful)}.";
        return new Section("Growth", text)
        {
            Tables =
                parameters.Length == 0
                    ? []
                    :
                    [
                        new TextTable(
                            "Growth parameters",
                            ["Parameter", "Estimate", "Standard error", "Bounds", "State"],
                            [
                                .. parameters.Select(parameter =>
                                    (string[])
                                        [
                                            parameter.Name,
                                            Figures.Number(Math.Round(fit[parameter.Name].Estimate, 6), 4),
                                            parameter.IsFixed || doubts.Of(parameter) is not null
                                                ? "–"
                                                : Figures.Number(fit[parameter.Name].Sd, 2),
                                            parameter.IsFixed
                                                ? "–"
                                                : $"{Figures.Number(parameter.Lower)} to {Figures.Number(parameter.Upper)}",
                                            parameter.IsFixed ? "fixed" : doubts.Of(parameter) ?? "estimated",
                                        ]
                                ),
                            ]
                        ),
                    ],
            Charts =
            [
                .. Matrices()
                    .Select(matrix =>
                        Bubbles(
                            $"Growth matrix, {matrix.Name}",
                            "Length before (mm)",
                            lengths,
                            [.. matrix.Matrix.Chunk(lengths.Length)],
                            "Area is in proportion to probability."
                        )
                    ),
            ],
        };
    }

    public IEnumerable<(string Name, double[] Matrix)> Matrices() =>
        spec
            .Years.SelectMany(year => year.GrowthBlocks.Select((block, season) => (block, season)))
            .DistinctBy(use => (use.block, spec.GrowthFractions[use.season]))
            .Select(use =>
                (
                    spec.GrowthFractions.Distinct().Count() > 1
                        ? Invariant($"{use.block} in season {use.season + 1}")
                        : use.block,
                    population.Growth(use.block, use.season).Values.ToArray()
                )
            );

    public Section Biology()
    {
        double[][] m =
        [
            .. years.Select(
                (_, year) =>
                    Enumerable
                        .Range(0, spec.Grid.Seasons)
                        .Select(season => population.M(year, season))
                        .Aggregate((a, b) => a + b)
                        .Values.ToArray()
            ),
        ];
        return new Section("Biology and selectivity", "Where a curve changes between years, the grey lines are the earlier ones.")
        {
            Charts =
            [
                ByYear("Weight at length", "Weight (g)", population.Weights),
                ByYear("Maturity at length", "Share mature", [.. spec.Years.Select(year => year.Maturity)]),
                ByYear("Natural mortality at length", "M (per year)", m),
                new Chart(
                    "Natural mortality by year",
                    "Year",
                    "M (per year), mean of the bins",
                    [new(Mark.Line, "", years, [.. m.Select(bins => bins.Average())])]
                ),
                .. Selectivity("Fleet selectivity", spec.Catches),
                .. Selectivity("Survey selectivity", spec.SurveyRecords),
            ],
        };
    }

    public IEnumerable<Section> SexChange()
    {
        if (spec.SexLambda is null)
            yield break;
        double[] female = [.. fit.Vector("female_biomass").Select(row => row.Estimate)];
        double[] all = [.. fit.Vector("biomass").Select(row => row.Estimate)];
        double[] numbers = population.NumbersAt(years.Length - 1, 0).Values.ToArray();
        double[] shares = population.Females(years.Length - 1).Values.ToArray();
        yield return new Section(
            "Sex change",
            "Males become females along a logistic curve in length, whose midpoint (L50) is fitted to each year's sample."
        )
        {
            Charts =
            [
                fit.Trajectory("sex_l50", "Length at which half are female", "L50 (mm)"),
                new Chart(
                    "Biomass by sex on 1 January",
                    "Year",
                    "Biomass (t)",
                    [
                        new(Mark.Line, "Females", years, female),
                        new(Mark.Line, "Others", years, [.. all.Zip(female, (whole, part) => whole - part)], Colour: 1),
                    ]
                ),
                new Chart(
                    Invariant($"Sex composition on 1 January {spec.LastYear}"),
                    "Length (mm)",
                    "Numbers (millions)",
                    [
                        new(Mark.Line, "Females", lengths, [.. numbers.Zip(shares, (count, share) => count * share)]),
                        new(
                            Mark.Line,
                            "Others",
                            lengths,
                            [.. numbers.Zip(shares, (count, share) => count * (1 - share))],
                            Colour: 1
                        ),
                    ]
                ),
                .. spec
                    .Years.Index()
                    .Where(year => year.Item.Females.Length > 0)
                    .Select(year => new Chart(
                        Invariant($"Females, {spec.FirstYear + year.Index}"),
                        "Length (mm)",
                        "Share female",
                        [
                            new(Mark.Points, "", lengths, year.Item.Females, Colour: -1),
                            new(Mark.Line, "", lengths, population.Females(year.Index).Values.ToArray()),
                        ]
                    )
                    {
                        Small = true,
                    }),
            ],
        };
    }

    public Section Cohort()
    {
        int first = Math.Min(spec.Cohort ?? Math.Max(spec.FirstYear, spec.LastYear - 5), spec.LastYear) - spec.FirstYear;
        double[][] numbers = TrackCohort(first);
        return new Section(
            "Cohort tracking",
            Invariant($"The recruits of {spec.FirstYear + first} alone, as they die and grow. ")
                + "Each line is their numbers at the start of a year's last season."
        )
        {
            Charts =
            [
                new Chart(
                    Invariant($"The cohort of {spec.FirstYear + first}"),
                    "Length (mm)",
                    "Numbers (millions)",
                    [
                        .. numbers
                            .Take(6)
                            .Select(
                                (atLength, age) =>
                                    new Layer(
                                        Mark.Line,
                                        Invariant($"{spec.FirstYear + first + age}"),
                                        lengths,
                                        atLength,
                                        Colour: age
                                    )
                            ),
                    ]
                ),
                new Chart(
                    "Its mean length",
                    "Year",
                    "Length (mm)",
                    [
                        new(
                            Mark.Line,
                            "",
                            [.. years.Skip(first).Take(8)],
                            [.. numbers.Take(8).Select(atLength => Dense.Dot(atLength, lengths) / atLength.Sum())]
                        ),
                    ]
                ),
            ],
        };
    }

    /// <summary>One year's recruits at the start of the last season of that and each later year, when all have joined.</summary>
    public double[][] TrackCohort(int first)
    {
        int seasons = spec.Grid.Seasons;
        Taped alive = population.RecruitSizes * 0;
        List<double[]> numbers = [];
        for (int step = first * seasons; step < population.Z.Length; step++)
        {
            (int year, int season) = Math.DivRem(step, seasons);
            if (year == first)
                alive += population.Recruits[year] * spec.Recruitment.SeasonShares[season] * population.RecruitSizes;
            if (season == seasons - 1)
                numbers.Add(alive.Values.ToArray());
            alive = population.Grow(alive * (-population.Z[step]).Exp(), year, season);
        }

        return [.. numbers];
    }

    private string[] PointRow(string name, string label)
    {
        QuantitySummary row = fit[name];
        return
        [
            label,
            double.IsFinite(row.Estimate) ? Figures.Number(row.Estimate) : "does not exist",
            double.IsFinite(row.Q025) ? $"{Figures.Number(row.Q025)} to {Figures.Number(row.Q975)}" : "–",
            Figures.Percent(fit.Draws.Doubles(name).Average(value => double.IsFinite(value) ? 1 : 0)),
        ];
    }

    private Chart Bubbles(string title, string xLabel, double[] x, double[][] columns, string caption)
    {
        double smallest = 1e-4 * columns.Max(column => column.Max());
        (double X, double Y, double Z)[] points =
        [
            .. columns
                .SelectMany((column, place) => column.Select((value, bin) => (x[place], lengths[bin], value)))
                .Where(point => point.value > smallest),
        ];
        return new Chart(
            title,
            xLabel,
            "Length (mm)",
            [new(Mark.Bubbles, "", [.. points.Select(p => p.X)], [.. points.Select(p => p.Y)], [.. points.Select(p => p.Z)])],
            caption
        )
        {
            YRange = [spec.Grid.Edges[0], spec.Grid.Edges[^1]],
        };
    }

    private Chart ByYear(string title, string yLabel, double[][] curves) =>
        new(
            title,
            "Length (mm)",
            yLabel,
            [
                .. curves
                    .Where((curve, year) => year + 1 < curves.Length && !curve.SequenceEqual(curves[year + 1]))
                    .Select(curve => new Layer(Mark.ThinLine, "", lengths, curve, Colour: -1)),
                new(Mark.Line, Invariant($"{spec.LastYear}"), lengths, curves[^1]),
            ]
        );

    private Chart[] Selectivity(string title, IEnumerable<LengthRecord> records)
    {
        Layer[] curves =
        [
            .. records
                .GroupBy(record => record.Selectivity)
                .Select(
                    (block, place) =>
                        new Layer(
                            Mark.Line,
                            Invariant($"{block.Key}, {block.Min(record => record.Year)}-{block.Max(record => record.Year)}"),
                            lengths,
                            population.Selectivities[block.Key].Values.ToArray(),
                            Colour: place
                        )
                ),
        ];
        return curves.Length == 0 ? [] : [new Chart(title, "Length (mm)", "Selectivity", curves)];
    }
}
