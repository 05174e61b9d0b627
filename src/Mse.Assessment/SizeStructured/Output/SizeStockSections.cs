namespace Mse.Assessment;

/// <summary>The report's account of the stock: reference points, history, seasons and selectivity.</summary>
internal sealed class SizeStockSections(SizeAssessment model, FitResult fit)
{
    private const double TriggerShare = 0.8;
    private const double LimitShare = 0.5;
    private readonly SizeData data = model.Data;

    public static IReadOnlyList<string> Headings { get; } = ["Quantity", "Median", "5%", "95%"];

    /// <summary>
    /// A row for <see cref="Headings"/>. Draws in which the quantity does not exist are counted beside its name.
    /// </summary>
    public static string[] Row(string name, double[] draws)
    {
        double[] finite = Array.FindAll(draws, double.IsFinite);
        string lacking =
            finite.Length < draws.Length ? Invariant($" (none in {draws.Length - finite.Length} of {draws.Length} draws)") : "";
        return [name + lacking, .. Statistics.Quantiles(finite, 0.5, 0.05, 0.95).Select(value => Figures.Number(value, 4))];
    }

    public IEnumerable<Section> All() => [ReferencePoints(), History(), Seasons(), Selectivity()];

    private static Chart Intervals(
        string title,
        string xLabel,
        string yLabel,
        double[] x,
        IEnumerable<double[]> draws,
        double level,
        string caption = ""
    )
    {
        double[][] quantiles = [.. draws.Select(values => Statistics.Quantiles(values, 0.025, 0.25, 0.5, 0.75, 0.975))];
        double[] At(int place) => Array.ConvertAll(quantiles, row => row[place]);
        return new Chart(
            title,
            xLabel,
            yLabel,
            [
                new(Mark.Band, "95% interval", x, At(0), At(4)),
                new(Mark.Band, "50% interval", x, At(1), At(3)),
                new(Mark.Line, "Median", x, At(2)),
                new(Mark.Horizontal, "", [], [level]),
            ],
            caption
        );
    }

    private double[] Draws(string name, double factor = 1) => Array.ConvertAll(fit.Draws.Doubles(name), value => value * factor);

    private double[] Draws(string stem, int month) => fit.Draws.Doubles($"{stem}[{data.First + month}]");

    private double[] Ratio(double[] draws, string level) =>
        [.. draws.Zip(fit.Draws.Doubles(level), (value, reference) => value / reference)];

    private Section ReferencePoints()
    {
        string[][] stock =
        [
            Row("MSY (kg a month)", Draws("msy")),
            Row("Fmsy (a month)", Draws("f_msy")),
            Row("SSBmsy (kg)", Draws("ssb_msy")),
            Row("Unfished SSB (kg)", Draws("ssb_unfished")),
            Row("SSBmsy / unfished SSB", Ratio(Draws("ssb_msy"), "ssb_unfished")),
        ];
        string[][] rule =
        [
            Row("Target index: the catch rate at MSY (kg a day)", Draws("index_msy")),
            Row(Invariant($"Trigger index: {TriggerShare} of the target"), Draws("index_msy", TriggerShare)),
            Row(Invariant($"Limit index: {LimitShare} of the target"), Draws("index_msy", LimitShare)),
            Row("Effort at MSY (days a month)", Draws("effort_msy")),
            Row(
                Invariant($"Status quo effort: the last {SizeObjective.RecentMonths} months (days a month)"),
                Draws("effort_status_quo")
            ),
        ];
        string capped = Figures.Percent(Draws("capped_months").Average(months => months > 0 ? 1.0 : 0));
        string caption =
            data.CatchEffort.Length == 0
                ? "There are no data on effort, so these rest on the prior for catchability. Do not use them."
                : "Effort is at the last period's catchability. "
                    + "The rule allows its full effort at or above the trigger, and none at the limit.";
        return new Section(
            "Reference points",
            "These are the equilibrium of the fitted model with no recruitment noise. "
                + $"The stock failed to yield some month's catch in {capped} of draws."
        )
        {
            Tables =
            [
                new TextTable("For the stock", Headings, stock),
                new TextTable("For a catch-rate rule", Headings, rule, caption),
            ],
        };
    }

    private Section History()
    {
        Chart Relative(string stem, string level, int months, string title, string yLabel, double line, string caption) =>
            Intervals(
                title,
                "Year",
                yLabel,
                [.. Enumerable.Range(0, months).Select(month => (data.First + month).Serial / 12.0)],
                Enumerable.Range(0, months).Select(month => Ratio(Draws(stem, month), level)),
                line,
                caption
            );
        string recruits =
            data.FirstDeviation > 0
                ? "with recruitment on the stock-recruit curve."
                : "with no monthly data, so their recruits are known only roughly.";
        return new Section(
            "Stock history",
            data.BurnIn == 0 ? "" : $"The months before {data.First + data.BurnIn} are a burn-in, {recruits}"
        )
        {
            Charts =
            [
                Relative(
                    "ssb",
                    "ssb_unfished",
                    data.Months + 1,
                    "Spawning stock against unfished",
                    "SSB / unfished SSB",
                    0.4,
                    "The dashed line is 40%, a level often used for finfish."
                ),
                fit.Trajectory("f", "Fishing mortality", "F a month", fit["f_msy"].Estimate) with
                {
                    Caption = "The dashed line is Fmsy.",
                },
                Relative(
                    "recruits",
                    "r0",
                    data.Months,
                    "Recruitment against unfished",
                    "Recruits / r0",
                    1,
                    "The last few months' recruits are too small to have been seen."
                ),
            ],
        };
    }

    private Section Seasons()
    {
        int[] months = [.. Enumerable.Range(data.BurnIn, data.Months - data.BurnIn)];
        IGrouping<int, int>[] calendar = [.. months.GroupBy(month => (data.First + month).Number).OrderBy(group => group.Key)];
        double[] Mean(string stem, IEnumerable<int> over)
        {
            double[][] columns = [.. over.Select(month => Draws(stem, month))];
            return [.. Enumerable.Range(0, fit.Draws.RowCount).Select(draw => columns.Average(column => column[draw]))];
        }

        Chart Season(string stem, string title)
        {
            double[] overall = Mean(stem, months);
            return Intervals(
                title,
                "Month",
                "Mean in the month / mean of all",
                [.. calendar.Select(group => (double)group.Key)],
                calendar.Select(group => Mean(stem, group).Zip(overall, (part, whole) => part / whole).ToArray()),
                1
            );
        }

        return new Section(
            "Seasons",
            "The model has no seasonal term. These are means of its monthly estimates, so chance alone gives them some pattern."
        )
        {
            Charts = [Season("ssb", "Spawning stock by month"), Season("recruits", "Recruitment by month")],
        };
    }

    private Section Selectivity()
    {
        double[] grams = model.Structure.Bins.MidWeight;
        SampleGroups groups = SampleLikelihood.GroupsOf(model.Unpack(fit.Values));
        Layer[] seen =
            model.Data.Samples.Length == 0
                ? []
                :
                [
                    new(
                        Mark.Line,
                        "Females recorded as mature",
                        grams,
                        [.. grams.Select(groups.Maturity).Select(groups.OfFemales)],
                        Colour: 1
                    ),
                    new(
                        Mark.Line,
                        "Males recorded as male",
                        grams,
                        [.. grams.Select(groups.Maturity).Select(groups.OfMales)],
                        Colour: 2
                    ),
                ];
        List<Chart> charts =
        [
            Intervals(
                "Selectivity",
                "Tail weight (g)",
                "Share of F",
                grams,
                grams.Select((_, bin) => fit.Draws.Doubles(Invariant($"selectivity[{bin + 1}]"))),
                1
            ),
            new(
                "Maturity",
                "Tail weight (g)",
                "Share",
                [new(Mark.Line, "Females counted in SSB", grams, model.Structure.Maturity), .. seen]
            ),
        ];
        if (data.Grading is { } grading)
        {
            charts.Add(
                new Chart(
                    "Grading",
                    "Tail weight (g)",
                    "Share of the bin",
                    [
                        .. Enumerable
                            .Range(0, grading.Cells)
                            .Select(cell => new Layer(
                                Mark.Line,
                                grading.Describe(cell, cell + 1),
                                grams,
                                [.. grams.Select((_, bin) => grading.Shares[bin][grading.Cells + cell])],
                                Colour: cell
                            )),
                    ],
                    "Grades are counts per pound."
                )
            );
        }

        return new Section("Selectivity, maturity and grading", "") { Charts = charts };
    }
}
