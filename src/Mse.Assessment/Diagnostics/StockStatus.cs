namespace Mse.Assessment;

/// <summary>The stock and fishing against their reference levels: trajectories, the risk table and the Kobe plot.</summary>
internal static class StockStatus
{
    /// <summary>The shares of the reference biomass whose risks are tabled.</summary>
    public static double[] ReadLevels(Node root) =>
        root.Optional("risk_levels") is { } levels
            ? [.. levels.OneOrMore().Select(level => level.Number(Interval.Positive)).Distinct().Order()]
            : [0.3, 0.5, 0.8, 1];

    /// <summary>The share of the draws that meet a condition, among those that have a value.</summary>
    public static double Share(double[] draws, Func<double, bool> condition) =>
        (double)draws.Count(condition) / draws.Count(draw => !double.IsNaN(draw));

    /// <summary>The last element of a vector within the years of data.</summary>
    public static QuantitySummary? Last(FitResult fit, QuantityLabel? stem) =>
        stem is null
            ? null
            : fit.Vector(stem.Name)
                .LastOrDefault(row => row.Time < fit.Model.Outline.LastYear + 1 && double.IsFinite(row.Estimate));

    public static ReportPart? Describe(FitResult fit, double[] levels)
    {
        AssessmentOutline outline = fit.Model.Outline;
        if (outline.StockRatio is not { } stock || Last(fit, stock) is not { } last)
            return null;
        QuantitySummary[] all = [.. fit.Vector(stock.Name).Where(row => row.Time <= last.Time)];
        string[] labels = [.. all.Select(row => row.Label)];
        string[] shown = [.. all.Where(row => Math.Round(last.Time - row.Time, 6) is 0 or 1 or 2).Select(row => row.Label)];
        var rows = Measures(fit, stock, levels).ToArray();
        Frame frame = new Frame(labels.Length).Add("time", labels);
        foreach (var row in rows)
            frame.Add(row.Column, Array.ConvertAll(labels, label => row.At(label)));
        List<Chart> charts = [fit.Trajectory(stock.Name, "The stock against its reference level", stock.Label, 1)];
        if (outline.FishingRatio is { } fishing && Last(fit, fishing) is not null)
            charts.AddRange(
                fit.Trajectory(fishing.Name, "Fishing against its reference level", fishing.Label, 1),
                Kobe(fit, stock, fishing)
            );
        string basis = fit.Method is FitMethod.Nuts or FitMethod.Evaluate
            ? ""
            : $"Risks come from the normal approximation at the optimum, which can understate the tails.{fit.RiskCaution}";
        var table = new TextTable(
            "Status and risk",
            ["", .. shown],
            [
                .. rows.Select(row =>
                    (string[])
                        [
                            row.Label,
                            .. shown.Select(label =>
                                row.IsRisk ? Figures.Percent(row.At(label)) : ReportPart.Ratio(row.At(label))
                            ),
                        ]
                ),
            ],
            basis
        );
        var section = new Section("Stock status", "") { Tables = [table], Charts = charts };
        return new ReportPart(section) { Tables = [("status", frame)] };
    }

    private static IEnumerable<(string Column, string Label, bool IsRisk, Func<string, double> At)> Measures(
        FitResult fit,
        QuantityLabel stock,
        double[] levels
    )
    {
        QuantityLabel? fishing = fit.Model.Outline.FishingRatio;
        double Risk(string name, Func<double, bool> condition) =>
            fit.Draws.Columns.ContainsKey(name) ? Share(fit.Draws.Doubles(name), condition) : double.NaN;
        foreach (QuantityLabel stem in new[] { stock, fishing }.OfType<QuantityLabel>().Concat(fit.Model.Outline.OtherStatus))
            yield return (stem.Name, stem.Label + (fit.Method == FitMethod.Nuts ? ", median" : ""), false, label =>
                fit.Find($"{stem.Name}[{label}]")?.Estimate ?? double.NaN
            );
        if (fit.Draws.RowCount == 1)
            yield break;
        foreach (double level in levels)
            yield return (Invariant($"risk_b_under_{level}"), Invariant($"Risk of {stock.Label} under {level}"), true, label =>
                Risk($"{stock.Name}[{label}]", ratio => ratio < level)
            );
        if (fishing is not null)
            yield return ("risk_f_above_1", $"Risk of {fishing.Label} above 1", true, label =>
                Risk($"{fishing.Name}[{label}]", ratio => ratio > 1)
            );
    }

    private static Chart Kobe(FitResult fit, QuantityLabel stock, QuantityLabel fishing)
    {
        (QuantitySummary Stock, QuantitySummary Fishing)[] track =
        [
            .. fit.Vector(fishing.Name)
                .Select(row => (Stock: fit.Find($"{stock.Name}[{row.Label}]")!, Fishing: row))
                .Where(pair => pair.Stock is not null),
        ];
        if (track.Length == 0)
            return new Chart("Kobe plot", stock.Label, fishing.Label, []) { Kobe = true };

        // A monthly track would be a tangle, so the line joins each year's means.
        var years = track.GroupBy(pair => pair.Stock.Label.Split('-')[0]).ToArray();
        double[] x = [.. years.Select(year => year.Average(pair => pair.Stock.Estimate))];
        double[] y = [.. years.Select(year => year.Average(pair => pair.Fishing.Estimate))];
        double[] drawnX = fit.Draws.Doubles(track[^1].Stock.Name);
        double[] drawnY = fit.Draws.Doubles(track[^1].Fishing.Name);

        // A few far draws would squeeze the rest into a corner.
        double top = y.Append(Statistics.Quantiles(drawnY, 0.9)[0]).Where(double.IsFinite).DefaultIfEmpty().Max();
        double right = x.Append(Statistics.Quantiles(drawnX, 0.99)[0]).Where(double.IsFinite).DefaultIfEmpty().Max();
        (double X, double Y)[] cloud =
        [
            .. ReportPart.Thinned([.. drawnX.Zip(drawnY)], 400).Where(draw => draw.First <= right && draw.Second <= top),
        ];
        string Quadrant(bool low, bool heavy) =>
            Figures.Percent(
                (double)drawnX.Zip(drawnY).Count(draw => draw.First < 1 == low && draw.Second > 1 == heavy) / drawnX.Length
            );
        string label = track[^1].Stock.Label;
        return new Chart(
            "Kobe plot",
            stock.Label,
            fishing.Label,
            [
                new(
                    Mark.Points,
                    $"Draws for {label}",
                    [.. cloud.Select(draw => draw.X)],
                    [.. cloud.Select(draw => draw.Y)],
                    Colour: -1
                ),
                new(Mark.Line, $"{years[0].Key} to {years[^1].Key}{(years.Length < track.Length ? ", yearly means" : "")}", x, y),
                new(Mark.Points, label, [track[^1].Stock.Estimate], [track[^1].Fishing.Estimate], Colour: 1),
            ],
            $"Of the draws for {label}, {Quadrant(false, false)} are healthy "
                + $"and lightly fished, {Quadrant(true, true)} low and heavily fished, "
                + $"{Quadrant(true, false)} low but lightly fished, "
                + $"and {Quadrant(false, true)} healthy but heavily fished. The farthest are off the chart."
        )
        {
            Kobe = true,
            XRange = [0, Math.Max(2, 1.05 * right)],
            YRange = [0, Math.Max(2, 1.05 * top)],
        };
    }
}
