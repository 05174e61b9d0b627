namespace Mse.Assessment;

/// <summary>
/// Predicts each of the last years from the data before it and the catch, and scores that against carrying the last value
/// forward.
/// </summary>
internal static class Hindcast
{
    public static ReportPart Describe(Refits refits, AssessmentModel model, int peels)
    {
        Refit[] all = refits.Without(Enumerable.Range(1, peels).Select(peel => new DataCut(HoldOut: peel)));
        Forecast[] forecasts =
        [
            .. all.SelectMany((refit, i) => refit.Converged ? Forecasts(refit, model.Outline.LastYear - i) : [])
                .OrderBy(forecast => forecast.Time),
        ];
        var scored = model
            .Series.Select(series => (Series: series, Own: forecasts.Where(forecast => forecast.Series == series.Name).ToArray()))
            .Where(one => one.Own.Length > 0)
            .ToArray();
        double[] mase =
        [
            .. scored.Select(one =>
                SeriesStatistics.Mase([
                    .. one.Own.Select(forecast =>
                        (
                            one.Series.Scaled(forecast.Observed),
                            one.Series.Scaled(forecast.Predicted),
                            one.Series.Scaled(forecast.Last)
                        )
                    ),
                ])
            ),
        ];
        string[] poor = [.. scored.Where((one, i) => mase[i] > 1 && one.Own.Length >= 3).Select(one => one.Series.Name)];
        List<string> findings =
            poor.Length == 0
                ? []
                : [$"A year ahead, the model predicts {Fitter.List(poor)} worse than the last value does (MASE above 1)."];
        if (all.Count(refit => !refit.Converged) is > 0 and var failed)
            findings.Add(Invariant($"{failed} of {all.Length} hindcast refits did not converge, and are left out of MASE."));
        return new ReportPart(
            new Section("Hindcasts", $"Each of the last years is predicted from the catch and the data before it.{refits.Basis}")
            {
                Tables =
                [
                    new(
                        "Mean absolute scaled error",
                        ["Series", "Predictions", "MASE"],
                        [
                            .. scored.Select(
                                (one, i) => (string[])[one.Series.Name, Invariant($"{one.Own.Length}"), ReportPart.Ratio(mase[i])]
                            ),
                        ],
                        "Under 1, the model beats the last value."
                    ),
                ],
                Charts = [.. scored.Select(one => Picture(one.Series, one.Own))],
            }
        )
        {
            Tables =
            [
                (
                    "hindcast",
                    new Frame(scored.Length)
                        .Add("series", [.. scored.Select(one => one.Series.Name)])
                        .Add("predictions", [.. scored.Select(one => one.Own.Length)])
                        .Add("mase", mase)
                ),
            ],
            Findings = findings,
        };
    }

    private static IEnumerable<Forecast> Forecasts(Refit refit, int year) =>
        refit.Model.Series.SelectMany(
            (series, s) =>
            {
                int last = Array.FindLastIndex(series.Times, time => time < year);
                return Enumerable
                    .Range(0, series.Times.Length)
                    .Where(i => last >= 0 && Math.Floor(series.Times[i]) == year)
                    .Select(i => new Forecast(
                        series.Name,
                        series.Times[i],
                        series.Values[i],
                        refit.Expected[s][i],
                        series.Values[last]
                    ));
            }
        );

    private static Chart Picture(ObservedSeries series, Forecast[] forecasts)
    {
        int first = Array.FindIndex(series.Times, time => time >= forecasts[0].Time - 5);
        return new Chart(
            series.Name,
            "Year",
            "",
            [
                new(Mark.Line, "Observed", series.Times[first..], series.Values[first..]),
                new(
                    Mark.Points,
                    "Predicted",
                    [.. forecasts.Select(forecast => forecast.Time)],
                    [.. forecasts.Select(forecast => forecast.Predicted)],
                    Colour: 1
                ),
            ]
        )
        {
            Small = true,
        };
    }

    private sealed record Forecast(string Series, double Time, double Observed, double Predicted, double Last);
}
