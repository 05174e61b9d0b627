namespace Mse.Assessment;

/// <summary>Short-term risk: every draw run forward under each of some constant catches, with the same process errors for each.</summary>
internal sealed class CatchOptions(Node root)
{
    private readonly double[]? catches = root.Block("projection").Optional("catches")?.OneOrMore()
        .Select(item => item.Number(Interval.NonNegative)).ToArray();
    private readonly int years = root.Block("projection").Optional("years")?.Integer(1, 20) ?? 3;
    private readonly double[] levels = StockStatus.ReadLevels(root);
    private readonly int seed = FitSettings.ReadSeed(root);

    /// <summary>A row for each catch and year. F is for the year, and biomass for its end.</summary>
    public Frame Project(ProductionLayout layout, FitResult fit)
    {
        double last = layout.Data.Catch.Last(landed => landed > 0);
        double[] options = catches ?? [0, 0.5 * last, 0.75 * last, last, 1.25 * last, 1.5 * last];
        var outcomes = options.SelectMany(option => Run(layout, fit, option)).ToArray();
        Frame frame = new Frame(outcomes.Length)
            .Add("catch", [.. options.SelectMany(option => Enumerable.Repeat(option, years))])
            .Add("year", [.. options.SelectMany(_ => Enumerable.Range(layout.Data.LastYear + 1, years))])
            .Add("f_fmsy", [.. outcomes.Select(outcome => Statistics.Median(outcome.Fishing))])
            .Add("risk_f_above_1", [.. outcomes.Select(outcome => StockStatus.Share(outcome.Fishing, ratio => ratio > 1))])
            .Add("end_b_bmsy", [.. outcomes.Select(outcome => Statistics.Median(outcome.Status))]);
        foreach (double level in levels)
            frame.Add(RiskColumn(level), [.. outcomes.Select(outcome => StockStatus.Share(outcome.Status, ratio => ratio < level))]);
        return frame;
    }

    public Section Describe(ProductionLayout layout, FitResult fit)
    {
        Frame frame = Project(layout, fit);
        double[] options = frame.Doubles("catch");
        TextTable Table(int step) => new(
            Invariant($"Fishing in {layout.Data.LastYear + 1 + step}, and the stock at its end"),
            ["Yearly catch", "F/Fmsy, median", "Risk of F above Fmsy", "B/Bmsy, median",
                .. levels.Select(level => Invariant($"Risk of B/Bmsy under {level}"))],
            [.. Enumerable.Range(0, frame.RowCount).Where(row => row % years == step).Select(row => (string[])
            [
                Figures.Number(options[row], 4), ReportPart.Ratio(frame.Doubles("f_fmsy")[row]), Figures.Percent(frame.Doubles("risk_f_above_1")[row]),
                ReportPart.Ratio(frame.Doubles("end_b_bmsy")[row]), .. levels.Select(level => Figures.Percent(frame.Doubles(RiskColumn(level))[row])),
            ])]);
        string predators = layout.Data.Predators is null ? "" : Invariant($" Predators stay at their biomass of {layout.Data.LastYear}.");
        return new Section("Risk by catch option",
            Invariant($"Each catch is taken in full every year from {layout.Data.LastYear + 1}, whatever the stock does.{predators}"))
        {
            Tables = [.. new[] { 0, years - 1 }.Distinct().Select(Table)],
        };
    }

    private static string RiskColumn(double level) => Invariant($"risk_b_under_{level}");

    private (double[] Fishing, double[] Status)[] Run(ProductionLayout layout, FitResult fit, double option)
    {
        Frame draws = fit.Draws;
        var outcomes = Enumerable.Range(0, years).Select(_ => (Fishing: new double[draws.RowCount], Status: new double[draws.RowCount])).ToArray();
        double[] r = draws.Doubles("r"), k = draws.Doubles("k"), shape = draws.Doubles("shape"),
            sd = draws.Doubles("process_sd"), start = draws.Doubles("start_b_bmsy");
        for (int draw = 0; draw < draws.RowCount; draw++)
        {
            var curve = new ProductionCurve(r[draw], k[draw], shape[draw]);
            var errors = new RandomStream(seed, "catch options", draw);
            double[] values = fit.ValueDraws[draw];
            double bMsy = curve.BMsy, biomass = start[draw] * bMsy;
            for (int year = 0; year < years; year++)
            {
                double eaten = layout.Data.Predators is [.., var predators]
                    ? ProductionCurve.Predation(predators, values[layout.MaxConsumption], values[layout.HalfSaturation], biomass / bMsy) : 0;
                outcomes[year].Fishing[draw] = option / biomass / curve.FMsy;
                biomass = Math.Max(ProductionCurve.Floor * bMsy, biomass + curve.Surplus(biomass) - option - eaten);
                biomass *= Math.Exp(sd[draw] * errors.Normal(year));
                outcomes[year].Status[draw] = biomass / bMsy;
            }
        }

        return outcomes;
    }
}
