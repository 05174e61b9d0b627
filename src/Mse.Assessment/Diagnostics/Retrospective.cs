namespace Mse.Assessment;

/// <summary>Refits without the last years: Mohn's rho, and the mean yearly change in MSY.</summary>
internal static class Retrospective
{
    // Hurtado-Ferro and others' (2015) rule of thumb for a short-lived species.
    private static readonly Interval UsualRho = new(-0.22, 0.30);

    public static ReportPart Describe(Refits refits, int peels)
    {
        Refit whole = refits.Whole();
        if (!whole.Converged)
            return ReportPart.Skipped(
                "There is no retrospective analysis, as no posterior mode was found. Set 'diagnostics.sample_peels'."
            );
        Refit[] all = [whole, .. refits.Without(Enumerable.Range(1, peels).Select(peel => new DataCut(Peel: peel)))];
        Refit[] good = [.. all.Where(refit => refit.Converged)];
        IReadOnlyList<QuantityLabel> stems = whole.Model.Outline.Retrospective;
        double[] rhos =
        [
            .. stems.Select(stem =>
                SeriesStatistics.MohnsRho(
                    good.Skip(1)
                        .SelectMany(peel => peel.Vector(stem.Name).TakeLast(1))
                        .Select(last => (last.Estimate, whole.Find(last.Name)))
                )
            ),
        ];
        double[] msy = [.. all.Reverse().Select(refit => refit.Converged ? refit.Find("msy") : double.NaN)];
        double change = SeriesStatistics.MeanYearlyChange(msy);

        List<TextTable> tables =
        [
            new(
                "Mohn's rho",
                ["Quantity", "Rho"],
                [
                    .. stems.Select(
                        (stem, i) =>
                            (string[])[stem.Label, double.IsNaN(rhos[i]) ? "–" : Invariant($"{rhos[i]:+0.000;-0.000;0.000}")]
                    ),
                ],
                "The mean relative difference between each peel's last year and the full fit. "
                    + "Above zero, earlier assessments were too high."
            ),
        ];
        if (!double.IsNaN(change))
        {
            tables.Add(
                new TextTable(
                    "MSY by assessment",
                    ["Data", "MSY"],
                    [
                        .. all.Reverse()
                            .Select(
                                (refit, i) =>
                                    (string[])[Span(refit), refit.Converged ? Figures.Number(msy[i], 4) : "did not converge"]
                            ),
                    ],
                    $"MSY changes by {Figures.Percent(change)} a year on average."
                )
            );
        }

        string[] biased =
        [
            .. stems
                .Select(
                    (stem, i) =>
                        double.IsNaN(rhos[i]) || UsualRho.Contains(rhos[i])
                            ? null
                            : Invariant($"{stem.Label} ({rhos[i]:+0.00;-0.00})")
                )
                .OfType<string>(),
        ];
        List<string> findings =
            biased.Length == 0
                ? []
                :
                [
                    $"Mohn's rho is outside the usual -0.22 to 0.30 for {Fitter.List(biased)}: "
                        + "estimates shift one way as data are added.",
                ];
        if (good.Length < all.Length)
            findings.Add(
                Invariant($"{all.Length - good.Length} of {all.Length - 1} retrospective ")
                    + "refits did not converge, and are left out of Mohn's rho."
            );
        Frame summary = new Frame(stems.Count + 1)
            .Add("statistic", [.. stems.Select(stem => $"mohns_rho[{stem.Name}]"), "mean_yearly_change[msy]"])
            .Add("value", [.. rhos, change]);
        return new ReportPart(
            new Section(
                "Retrospective analysis",
                $"The model is refitted without its last years, one more each time.{refits.Basis}"
            )
            {
                Charts = [.. stems.Select(stem => Lines(stem, good))],
                Tables = tables,
            }
        )
        {
            Tables = [("retrospective", Values(all, stems)), ("retrospective-summary", summary)],
            Findings = findings,
        };
    }

    /// <summary>One of several refits' lines. The first is the full fit's.</summary>
    public static Layer Line(string name, QuantitySummary[] rows, int place) =>
        new(
            place == 0 ? Mark.Line : Mark.ThinLine,
            name,
            [.. rows.Select(row => row.Time)],
            [.. rows.Select(row => row.Estimate)],
            Colour: place
        );

    private static string Span(Refit refit) => Invariant($"{refit.Model.Outline.FirstYear} to {refit.Model.Outline.LastYear}");

    private static Chart Lines(QuantityLabel stem, Refit[] refits) =>
        new(
            stem.Label,
            "Year",
            stem.Label,
            [
                .. refits.Select(
                    (refit, place) => Line(Invariant($"{refit.Model.Outline.LastYear}"), refit.Vector(stem.Name), place)
                ),
            ]
        );

    private static Frame Values(Refit[] refits, IReadOnlyList<QuantityLabel> stems)
    {
        var rows = refits
            .Where(refit => refit.Converged)
            .SelectMany(refit =>
                refit
                    .Estimates.Where(row => row.Name == "msy")
                    .Concat(stems.SelectMany(stem => refit.Vector(stem.Name)))
                    .Select(row => (refit.Model.Outline.LastYear, row.Name, row.Estimate))
            )
            .ToArray();
        return new Frame(rows.Length)
            .Add("last_year", [.. rows.Select(row => row.LastYear)])
            .Add("name", [.. rows.Select(row => row.Name)])
            .Add("estimate", [.. rows.Select(row => row.Estimate)]);
    }
}
