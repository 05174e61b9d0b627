namespace Mse.Assessment;

/// <summary>The parts of a fit's report that show the stock and its growth.</summary>
internal sealed class LengthStockSections(LengthDynamics population, FitResult fit)
{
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
                    population.Growth(use.block, use.season)
                )
            );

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
            alive = population.Advance(alive, step);
        }

        return [.. numbers];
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
}
