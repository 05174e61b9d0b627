using MathNet.Numerics.Distributions;

namespace Mse.Assessment;

/// <summary>One series against the fit.</summary>
/// <param name="Data">The observations.</param>
/// <param name="Expected">The median over the posterior, or the value at the optimum.</param>
/// <param name="Lower">The 2.5% point of the expected value.</param>
/// <param name="Upper">Its 97.5% point.</param>
/// <param name="Sd">The observation error.</param>
/// <param name="P">The chance that a replicate would exceed the observation.</param>
internal sealed record SeriesFit(ObservedSeries Data, double[] Expected, double[] Lower, double[] Upper, double[] Sd, double[] P)
{
    /// <summary>Observed less expected, as logs for a log series.</summary>
    public double[] Residuals { get; } =
    [.. Data.Values.Zip(Expected, (observed, expected) => Data.Scaled(observed) - Data.Scaled(expected))];
}

/// <summary>Residuals, the runs test and predictive p-values.</summary>
internal static class Residuals
{
    private const int LongestTable = 400;

    public static SeriesFit[] Compute(FitResult fit)
    {
        if (fit.Model.Series.Count == 0)
            return [];
        IModelLikelihood likelihood = fit.Model.NewLikelihood();
        var output = new FitOutput();
        (double[] Expected, double[] Sd)[] At(double[] values) => [.. output.Fill(likelihood, values).Fits];
        (double[] Expected, double[] Sd)[][] drawn = [.. ReportPart.Thinned(fit.ValueDraws, 1000).Select(At)];
        (double[] Expected, double[] Sd)[][] central = fit.Method == FitMethod.Nuts ? drawn : [At(fit.Values)];
        return
        [
            .. fit
                .Model.Series.Select(
                    (series, s) =>
                    {
                        double[] Each(Func<int, double> of) => [.. Enumerable.Range(0, series.Values.Length).Select(of)];
                        double[][] limits =
                        [
                            .. series.Values.Select(
                                (_, i) => Statistics.Quantiles(drawn.Select(draw => draw[s].Expected[i]), 0.025, 0.975)
                            ),
                        ];
                        return new SeriesFit(
                            series,
                            Each(i => Statistics.Median(central.Select(draw => draw[s].Expected[i]))),
                            Each(i => limits[i][0]),
                            Each(i => limits[i][1]),
                            Each(i => Statistics.Median(central.Select(draw => draw[s].Sd[i]))),
                            Each(i =>
                                central.Average(draw =>
                                    Normal.CDF(
                                        0,
                                        1,
                                        (series.Scaled(draw[s].Expected[i]) - series.Scaled(series.Values[i])) / draw[s].Sd[i]
                                    )
                                )
                            )
                        );
                    }
                )
                .Where(one => one.P.Length > 0),
        ];
    }

    public static ReportPart? Describe(FitResult fit)
    {
        SeriesFit[] fits = Compute(fit);
        if (fits.Length == 0)
            return null;
        (int Runs, double P)[] runs =
        [
            .. fits.Select(one => SeriesStatistics.RunsTest(one.Residuals))
                .Select((test, s) => fits[s].Data.RunsTest ? test : (test.Runs, double.NaN)),
        ];
        double[] rms = [.. fits.Select(one => Math.Sqrt(one.Residuals.Average(residual => residual * residual)))];
        var summary = new TextTable(
            "Residuals by series",
            ["Series", "Values", "Root mean square", "Runs", "Runs test p", "Predictive p outside 0.025 to 0.975"],
            [
                .. fits.Select(
                    (one, s) =>
                        (string[])
                            [
                                one.Data.Name,
                                Invariant($"{one.P.Length}"),
                                Figures.Number(rms[s], 2),
                                Invariant($"{runs[s].Runs}"),
                                Chance(runs[s].P),
                                Invariant($"{one.P.Count(p => p is < 0.025 or > 0.975)}"),
                            ]
                ),
            ],
            "A runs test p under 0.05 means that the residuals keep their sign for longer than chance explains."
        );
        string[] patterned = [.. fits.Where((_, s) => runs[s].P < 0.05).Select(one => one.Data.Name)];
        double[] All(Func<SeriesFit, double[]> part) => [.. fits.SelectMany(part)];
        Frame values = new Frame(fits.Sum(one => one.P.Length))
            .Add("series", [.. fits.SelectMany(one => one.P.Select(_ => one.Data.Name))])
            .Add("time", All(one => one.Data.Times))
            .Add("observed", All(one => one.Data.Values))
            .Add("expected", All(one => one.Expected))
            .Add("sd", All(one => one.Sd))
            .Add("residual", All(one => one.Residuals))
            .Add("p_value", All(one => one.P));
        Frame tests = new Frame(fits.Length)
            .Add("series", [.. fits.Select(one => one.Data.Name)])
            .Add("rmse", rms)
            .Add("runs", [.. runs.Select(test => test.Runs)])
            .Add("p_value", [.. runs.Select(test => test.P)]);
        bool yearly =
            values.RowCount <= LongestTable
            && fits.Length <= 8
            && fits.All(one => one.Data.Log && one.Data.Times.Select(Math.Floor).Distinct().Count() == one.P.Length);
        return new ReportPart(
            new Section(
                "Fit to the data",
                "A residual is the observation less its expected value, as logs where errors are lognormal."
            )
            {
                Charts = [.. fits.SelectMany(Charts)],
                Tables = yearly ? [summary, ByYear(fits)] : [summary],
            }
        )
        {
            Tables = [("residuals", values), ("runs-tests", tests)],
            Findings =
                patterned.Length == 0
                    ? []
                    :
                    [
                        $"The residuals of {Fitter.List(patterned)} fail the runs test: "
                            + "the model misses a trend or a shift there.",
                    ],
        };
    }

    private static string Chance(double p) =>
        double.IsNaN(p) ? "–"
        : p < 0.001 ? "<0.001"
        : Invariant($"{p:0.000}");

    private static Chart[] Charts(SeriesFit one) =>
        [
            new(
                one.Data.Name,
                "Year",
                one.Data.Name,
                [
                    new(Mark.Band, "95% interval", one.Data.Times, one.Lower, one.Upper),
                    new(Mark.Line, "Expected", one.Data.Times, one.Expected),
                    new(Mark.Points, "Observed", one.Data.Times, one.Data.Values, Colour: 1),
                ]
            ),
            new(
                $"Residuals of {one.Data.Name}",
                "Year",
                one.Data.Log ? "Log residual" : "Residual",
                [new(Mark.Bars, "", one.Data.Times, one.Residuals)]
            ),
        ];

    private static TextTable ByYear(SeriesFit[] fits)
    {
        static string Cell(SeriesFit one, double year) =>
            Array.FindIndex(one.Data.Times, time => Math.Floor(time) == year) is >= 0 and var i
                ? Invariant($"{100 * one.Residuals[i]:+0.0;-0.0;0.0} ({one.P[i]:0.00})")
                : "";
        return new TextTable(
            "Residuals and predictive p-values",
            ["Year", .. fits.Select(one => one.Data.Name)],
            [
                .. fits.SelectMany(one => one.Data.Times)
                    .Select(Math.Floor)
                    .Distinct()
                    .Order()
                    .Select(year => (string[])[Invariant($"{year}"), .. fits.Select(one => Cell(one, year))]),
            ],
            "Each cell has 100 times the log residual, which is near a percentage, "
                + "and the chance that a replicate would exceed the observation. "
                + "Near 0 or 1 is a surprise."
        );
    }
}
