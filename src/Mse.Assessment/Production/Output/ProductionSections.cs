namespace Mse.Assessment;

/// <summary>The production model's own charts.</summary>
internal static class ProductionSections
{
    public static Section Dynamics(ProductionParameters layout, FitResult fit)
    {
        double[] years = [.. Enumerable.Range(layout.Data.FirstYear, layout.Data.Years).Select(year => (double)year)];
        List<Chart> charts =
        [
            fit.Trajectory("ssb", "Biomass at the start of the year", "Biomass, in the unit of catch"),
            new(
                "Catch against MSY",
                "Year",
                "Catch a year",
                [
                    new(Mark.Bars, "Reported catch", years, layout.Data.Catch),
                    new(Mark.Horizontal, "MSY", [], [fit["msy"].Estimate]),
                ]
            ),
            Curve(layout, fit),
        ];
        if (layout.Data.Predators is null)
            return new Section("Biomass and production", "") { Charts = charts };
        charts.Add(fit.Trajectory("predation", "Eaten by predators", "Biomass a year"));
        charts.Add(fit.Trajectory("z_zmsy", "Fishing and predation together", "Z/Zmsy", 1));
        return new Section(
            "Biomass and production",
            "MSY is the most that the fishery and the predators can take together, "
                + "so Z/Zmsy is the measure of pressure on this stock."
        )
        {
            Charts = charts,
        };
    }

    private static Chart Curve(ProductionParameters layout, FitResult fit)
    {
        double[] status = [.. Enumerable.Range(1, 60).Select(step => step / 60.0 * fit["k"].Estimate / fit["b_msy"].Estimate)];
        double[] r = fit.Draws.Doubles("r");
        double[] k = fit.Draws.Doubles("k");
        double[] shape = fit.Draws.Doubles("shape");
        ProductionCurve[] curves =
        [
            .. r.Select((_, draw) => new ProductionCurve(r[draw], k[draw], shape[draw]))
                .Where((_, draw) => draw % (1 + r.Length / 1000) == 0),
        ];
        double[][] quantiles =
        [
            .. status.Select(ratio =>
                Statistics.Quantiles(curves.Select(curve => curve.Surplus(ratio * curve.BMsy)), 0.025, 0.5, 0.975)
            ),
        ];
        double[] Of(int which) => [.. quantiles.Select(quantile => Math.Max(0, quantile[which]))];
        return new Chart(
            "Surplus production",
            "B/Bmsy",
            "Biomass a year",
            [
                new(Mark.Band, "95% interval", status, Of(0), Of(2)),
                new(Mark.Line, "Median surplus", status, Of(1)),
                new(Mark.Points, "Catch", [.. fit.Vector("b_bmsy").Select(row => row.Estimate)], layout.Data.Catch, Colour: 1),
            ],
            "A catch above the curve is expected to lower the stock."
        );
    }
}
