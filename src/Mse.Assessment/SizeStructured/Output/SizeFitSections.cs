namespace Mse.Assessment;

/// <summary>The report's account of the data: how they were prepared, and residuals by source, time, month and size.</summary>
internal sealed class SizeFitSections(SizeAssessment model, FitResult fit)
{
    private readonly SizeData data = model.Data;
    private readonly List<SizeResidual> residuals = model.NewLikelihood().Residuals(fit.Values);

    public IEnumerable<Section> All() =>
        [Preparation(), .. residuals.GroupBy(residual => residual.Source).Select(source => Residuals(source.Key, [.. source]))];

    public Frame Table()
    {
        T[] Column<T>(Func<SizeResidual, T> value) => [.. residuals.Select(value)];
        return new Frame(residuals.Count)
            .Add("source", Column(residual => SizeStructure.SourceNames[(int)residual.Source]))
            .Add("year", Column(residual => (data.First + residual.Month).Year))
            .Add("month", Column(residual => (data.First + residual.Month).Number))
            .Add("group", Column(residual => residual.Group))
            .Add("weight", Column(residual => Math.Round(residual.Grams, 4)))
            .Add("observed", Column(residual => residual.Observed))
            .Add("expected", Column(residual => residual.Expected))
            .Add("residual", Column(residual => residual.Standardised));
    }

    private static string Title(SizeSource source) =>
        source switch
        {
            SizeSource.CatchEffort => "Catch and effort",
            SizeSource.GradedCatch => "Catch by grade",
            SizeSource.AverageCounts => "Average counts",
            _ => "Random samples",
        };

    // The mean of each set, and two standard errors about it.
    private static Chart Means(string title, string xLabel, IEnumerable<(double X, IEnumerable<SizeResidual> Set)> sets)
    {
        (double X, double Mean, double Error)[] rows =
        [
            .. sets.Select(set => (set.X, set.Set.Average(residual => residual.Standardised), 2 / Math.Sqrt(set.Set.Count()))),
        ];
        double[] x = Array.ConvertAll(rows, row => row.X);
        return new Chart(
            title,
            xLabel,
            "Mean standardised residual",
            [
                new(
                    Mark.Whiskers,
                    "",
                    x,
                    Array.ConvertAll(rows, row => row.Mean - row.Error),
                    Array.ConvertAll(rows, row => row.Mean + row.Error)
                ),
                new(Mark.Points, "", x, Array.ConvertAll(rows, row => row.Mean)),
                new(Mark.Horizontal, "", [], [0]),
            ],
            "Whiskers are two standard errors."
        );
    }

    // A circle for each set, whose area is the set's summed residual in standard errors.
    private static Chart Bubbles(
        string title,
        string xLabel,
        IEnumerable<SizeResidual> rows,
        Func<SizeResidual, double> x,
        Func<SizeResidual, double> grams
    )
    {
        var sets = rows.GroupBy(residual => (X: x(residual), Grams: grams(residual))).ToArray();
        double[] sizes = Array.ConvertAll(sets, set =>
            set.Sum(residual => residual.Observed - residual.Expected)
            / Math.Sqrt(set.Sum(residual => residual.Sd * residual.Sd) + 1e-12)
        );
        return new Chart(
            title,
            xLabel,
            "Tail weight (g)",
            [
                new(
                    Mark.Bubbles,
                    "",
                    Array.ConvertAll(sets, set => set.Key.X),
                    Array.ConvertAll(sets, set => set.Key.Grams),
                    sizes
                ),
            ],
            Invariant(
                $"Filled: more than expected. Hollow: less. The largest circle is {sizes.Max(Math.Abs):0.0} standard errors."
            )
        );
    }

    private Section Preparation()
    {
        string[] Span(string name, IEnumerable<int> months) =>
            months.Distinct().Order().ToArray() is [int first, ..] all
                ? [name, Invariant($"{all.Length} months, {data.First + first} to {data.First + all[^1]}")]
                : [name, "none"];
        IEnumerable<int> Where(Func<double, bool> test) =>
            Enumerable.Range(0, data.Months).Where(month => test(data.Catch[month]));
        string[][] rows =
        [
            Span("Total catch", Where(landed => landed > 0)),
            Span("Closed", Where(landed => landed == 0)),
            Span("Total catch missing, so F estimated", Where(double.IsNaN)),
            Span(Title(SizeSource.CatchEffort), data.CatchEffort.Select(record => record.Month)),
            Span(Title(SizeSource.GradedCatch), data.Graded.Select(record => record.Month)),
            Span(
                "… with overlapping grades",
                data.Graded.Where(record => record.Blocks.Any(block => block.Parts.Length > 0)).Select(record => record.Month)
            ),
            Span(Title(SizeSource.AverageCounts), data.AverageCounts.Select(record => record.Month)),
            Span(Title(SizeSource.Samples), data.Samples.Select(record => record.Month)),
            Span("… weighed to the gram", data.Samples.Where(record => record.ToTheGram).Select(record => record.Month)),
            .. data.Notes.Select(note => new[] { note.Name, note.Value }),
        ];
        Chart[] charts = data.Trips is not { } trips
            ? []
            :
            [
                new Chart(
                    "Standardising trips",
                    "Days at sea",
                    "Landings a trip (kg)",
                    [
                        new(Mark.Points, "Mean of trips", trips.Days, trips.MeanLandings),
                        new(Mark.Line, "Logistic curve", trips.Days, Array.ConvertAll(trips.Days, trips.Landings), Colour: 1),
                    ]
                ),
            ];
        return new Section("Data", "")
        {
            Tables = [new TextTable("What was fitted", ["Source", "Extent"], rows)],
            Charts = charts,
        };
    }

    private Section Residuals(SizeSource source, SizeResidual[] rows)
    {
        double rootMeanSquare = Math.Sqrt(
            rows.Where(IsWellFilled)
                .Select(residual => residual.Standardised * residual.Standardised)
                .DefaultIfEmpty(double.NaN)
                .Average()
        );
        string text =
            Invariant($"The standardised residuals have a root mean square of {rootMeanSquare:0.00}. ")
            + "About 1 means that the model's error matches the scatter.";
        return new Section($"Residuals: {Title(source).ToLowerInvariant()}", text)
        {
            Charts = source switch
            {
                SizeSource.Samples => [.. SampleCharts(rows)],
                SizeSource.CatchEffort =>
                [
                    Scatter(rows, "kg"),
                    Means("By year", "Year", By(rows, Year)),
                    Means("By month", "Month", By(rows, MonthNumber)),
                ],
                _ => [.. GradeCharts(rows, source == SizeSource.GradedCatch ? "kg" : "count per pound")],
            },
        };
    }

    // Classes that expect under one animal have residuals too skewed to average.
    private static bool IsWellFilled(SizeResidual residual) => residual.Source != SizeSource.Samples || residual.Expected >= 1;

    private static IEnumerable<(double, IEnumerable<SizeResidual>)> By(SizeResidual[] rows, Func<SizeResidual, double> key) =>
        rows.GroupBy(key).Select(set => (set.Key, set.AsEnumerable()));

    private static Chart Scatter(SizeResidual[] rows, string unit)
    {
        double[] expected = Array.ConvertAll(rows, residual => residual.Expected);
        double[] ends = [expected.Min(), expected.Max()];
        return new Chart(
            "Observed against expected",
            $"Expected ({unit})",
            $"Observed ({unit})",
            [
                new(Mark.Points, "", expected, Array.ConvertAll(rows, residual => residual.Observed)),
                new(Mark.ThinLine, "", ends, ends, Colour: -1),
            ]
        );
    }

    private double Year(SizeResidual residual) => (data.First + residual.Month).Year;

    private double MonthNumber(SizeResidual residual) => (data.First + residual.Month).Number;

    private IEnumerable<Chart> GradeCharts(SizeResidual[] rows, string unit)
    {
        Dictionary<string, double> grams = rows.GroupBy(residual => residual.Group)
            .ToDictionary(grade => grade.Key, grade => grade.Average(residual => residual.Grams));
        yield return Scatter(rows, unit);
        yield return Means("By grade", "Mean tail weight of the grade (g)", By(rows, residual => grams[residual.Group]));
        yield return Bubbles("By year and grade", "Year", rows, Year, residual => grams[residual.Group]);
        yield return Bubbles("By month and grade", "Month", rows, MonthNumber, residual => grams[residual.Group]);
    }

    private IEnumerable<Chart> SampleCharts(SizeResidual[] rows)
    {
        HashSet<int> coarse = [.. data.Samples.Where(sample => sample.ToTheGram).Select(sample => sample.Month)];
        bool anyFine = coarse.Count < data.Samples.Length;
        foreach (IGrouping<string, SizeResidual> group in rows.GroupBy(residual => residual.Group))
        {
            string name = char.ToUpperInvariant(group.Key[0]) + group.Key[1..].Replace('_', ' ');
            IGrouping<double, SizeResidual>[] classes =
            [
                .. group.Where(residual => coarse.Contains(residual.Month) != anyFine).GroupBy(residual => residual.Grams),
            ];
            double[] grams = Array.ConvertAll(classes, set => set.Key);
            yield return new Chart(
                $"{name}: all months",
                "Tail weight (g)",
                "Animals",
                [
                    new(Mark.Bars, "Observed", grams, Array.ConvertAll(classes, set => set.Sum(residual => residual.Observed))),
                    new(
                        Mark.Line,
                        "Expected",
                        grams,
                        Array.ConvertAll(classes, set => set.Sum(residual => residual.Expected)),
                        Colour: 1
                    ),
                ]
            );
            yield return Bubbles($"{name}: by year and size", "Year", group, Year, residual => residual.Grams);
            yield return Bubbles($"{name}: by month and size", "Month", classes.SelectMany(set => set), MonthNumber, residual =>
                residual.Grams
            );
        }
    }
}
