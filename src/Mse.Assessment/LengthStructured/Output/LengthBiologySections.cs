namespace Mse.Assessment;

/// <summary>The parts of a fit's report that show weight, maturity, mortality, selectivity and sex change.</summary>
internal sealed class LengthBiologySections(LengthDynamics population, FitResult fit)
{
    private readonly LengthSpecification spec = population.Layout.Spec;
    private readonly double[] lengths = population.Layout.Spec.Grid.Midpoints;
    private readonly double[] years =
    [
        .. Enumerable.Range(population.Layout.Spec.FirstYear, population.Layout.Spec.Years.Length).Select(year => (double)year),
    ];

    public Section Biology()
    {
        double[][] m =
        [
            .. years.Select(
                (_, year) =>
                    Enumerable
                        .Range(0, spec.Grid.Seasons)
                        .Select(season => population.M(year, season))
                        .Aggregate((sum, more) => [.. sum.Zip(more, (one, other) => one + other)])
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
