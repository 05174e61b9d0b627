namespace Mse.Assessment;

/// <summary>The parameters with their priors, and how the algorithm did.</summary>
internal static class ParameterReview
{
    private const int LongestVector = 12;
    private const int MostPanels = 36;
    private const int Bins = 40;

    public static ReportPart Parameters(FitResult fit)
    {
        ParameterSpec[] shown =
        [
            .. fit
                .Model.Parameters.Specs.Where(spec => spec.Role == ParameterRole.Ordinary && fit.Find(spec.Name) is not null)
                .GroupBy(spec => spec.Name.Split('[')[0])
                .Where(vector => vector.Count() <= LongestVector)
                .SelectMany(vector => vector),
        ];
        bool sampled = fit.Method == FitMethod.Nuts;
        var table = new TextTable(
            "Parameters",
            [
                "Parameter",
                "Prior or bounds",
                sampled ? "Median (95% interval)" : "Estimate (95% interval)",
                .. sampled ? ["R-hat", "Effective size"] : (string[])["Note"],
            ],
            [
                .. shown.Select(spec =>
                    (string[])[spec.Name, Prior(spec), ReportPart.WithInterval(fit[spec.Name]), .. Checks(fit, fit[spec.Name])]
                ),
            ],
            "Long vectors and derived quantities are in estimates.csv."
        );
        ParameterSpec[] informed = fit.Method is FitMethod.Nuts or FitMethod.PosteriorMode
            ? [.. shown.Where(spec => spec is { IsFixed: false, Prior: not null })]
            : [];
        Chart[] charts =
        [
            .. informed.Take(MostPanels).Select(spec => PriorAndPosterior(spec, fit.Draws.Doubles(spec.Name))).OfType<Chart>(),
        ];
        string text =
            charts.Length == 0
                ? ""
                : "Where a posterior looks like its prior, the data say little and the result rests on the prior.";
        return new ReportPart(new Section("Parameters", text) { Tables = [table], Charts = charts });
    }

    public static ReportPart Convergence(FitResult fit, int chains)
    {
        string Shown((string Measure, double Value) row) =>
            row.Measure.Contains("R-hat", StringComparison.Ordinal)
                ? Invariant($"{row.Value:0.000}")
                : Figures.Number(row.Value, double.IsInteger(row.Value) ? 9 : 3);
        List<TextTable> tables =
            fit.Effort.Count == 0
                ? []
                :
                [
                    new(
                        "The algorithm",
                        ["Measure", "Value"],
                        [.. fit.Effort.Select(row => (string[])[row.Measure, Shown(row)])]
                    ),
                ];
        if (fit.Find("objective") is { } objective)
        {
            tables.Add(
                new TextTable(
                    "The objective",
                    ["Part", "Negative log density"],
                    [
                        .. fit.Vector("objective")
                            .Append(objective)
                            .Select(row =>
                                (string[])[row == objective ? "Total" : row.Label, Invariant($"{row.Estimate:#,0.000}")]
                            ),
                    ],
                    fit.Method != FitMethod.Evaluate && fit.Model.Parameters.Specs.Any(spec => spec.Role == ParameterRole.State)
                        ? "The total also has Laplace's term for the states."
                        : ""
                )
            );
        }

        IEnumerable<QuantityLabel> traced =
            fit.Method == FitMethod.Nuts ? fit.Model.Outline.Headlines.Where(one => fit.Find(one.Name)?.Sd > 0) : [];
        Frame frame = new Frame(fit.Effort.Count)
            .Add("measure", [.. fit.Effort.Select(row => row.Measure)])
            .Add("value", [.. fit.Effort.Select(row => row.Value)]);
        Chart[] traces = [.. traced.Select(one => Trace(one, fit.Draws.Doubles(one.Name), chains))];
        var section = new Section("Convergence", "") { Tables = tables, Charts = traces };
        return new ReportPart(section) { Tables = [("convergence", frame)] };
    }

    private static string Prior(ParameterSpec spec) =>
        spec.IsFixed
            ? "fixed"
            : spec.Prior?.ToString()
                ?? (double.IsFinite(spec.Lower), double.IsFinite(spec.Upper)) switch
                {
                    (true, true) => $"from {Figures.Number(spec.Lower)} to {Figures.Number(spec.Upper)}",
                    (true, false) => $"above {Figures.Number(spec.Lower)}",
                    (false, true) => $"under {Figures.Number(spec.Upper)}",
                    _ => "none",
                };

    private static string[] Checks(FitResult fit, QuantitySummary row) =>
        fit.Method != FitMethod.Nuts
            ?
            [
                fit.OnBound.Contains(row.Name) ? "on a bound"
                : fit.NotIdentified.Contains(row.Name) ? "not identified"
                : "",
            ]
        : double.IsNaN(row.Rhat) ? ["", ""]
        : [Invariant($"{row.Rhat:0.000}"), Figures.Number(double.MinNumber(row.EssBulk, row.EssTail), 2)];

    private static Chart? PriorAndPosterior(ParameterSpec spec, double[] draws)
    {
        double[] range = Statistics.Quantiles(draws, 0.005, 0.99);
        double margin = 0.3 * (range[1] - range[0]);
        double low = Math.Max(spec.Lower, range[0] - margin);
        double width = (Math.Min(spec.Upper, range[1] + margin) - low) / Bins;
        if (!(width > 0))
            return null;
        double[] edges = [.. Enumerable.Range(0, Bins).Select(bin => low + bin * width)];
        double[] middles = Array.ConvertAll(edges, edge => edge + width / 2);
        double kept = spec.Prior!.Cdf(spec.Upper) - spec.Prior.Cdf(spec.Lower);
        return new Chart(
            spec.Name,
            "",
            "Density",
            [
                new(
                    Mark.Bars,
                    "Posterior",
                    middles,
                    Array.ConvertAll(edges, edge => StockStatus.Share(draws, draw => draw >= edge && draw < edge + width) / width)
                ),
                new(
                    Mark.Line,
                    "Prior",
                    middles,
                    Array.ConvertAll(edges, edge => (spec.Prior.Cdf(edge + width) - spec.Prior.Cdf(edge)) / (kept * width)),
                    Colour: 1
                ),
            ]
        )
        {
            Small = true,
        };
    }

    private static Chart Trace(QuantityLabel quantity, double[] draws, int chains)
    {
        double[] places = ReportPart.Thinned([.. Enumerable.Range(1, draws.Length / chains).Select(draw => (double)draw)], 150);
        Layer[] layers =
        [
            .. draws
                .Chunk(draws.Length / chains)
                .Select((chain, i) => new Layer(Mark.ThinLine, "", places, ReportPart.Thinned(chain, 150), Colour: i)),
        ];
        return new Chart(quantity.Label, "Draw, a colour a chain", "", layers) { Small = true };
    }
}
