namespace Mse.Assessment;

/// <summary>The part of a fit's report that gives its reference points.</summary>
internal sealed class LengthReferenceSection(LengthDynamics population, FitResult fit)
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

    public Section Describe()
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
}
