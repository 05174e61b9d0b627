namespace Mse.Assessment;

/// <summary>
/// Short-term risk: every draw run through any interim, then under each of some constant catches, with the same process errors
/// for each.
/// </summary>
internal sealed class CatchOptions(Node root)
{
    private readonly double[]? catches = root.Block("projection")
        .Optional("catches")
        ?.OneOrMore()
        .Select(item => item.Number(Interval.NonNegative))
        .ToArray();

    private readonly int years = root.Block("projection").Optional("years")?.Integer(1, 20) ?? 3;
    private readonly FitInterim? interim = root.Optional("interim") is { } block ? new FitInterim(block) : null;
    private readonly double[] levels = StockStatus.ReadLevels(root);
    private readonly int seed = FitSettings.ReadSeed(root);

    /// <summary>Throws unless the interim joins the data.</summary>
    public void Check(int lastYear) => interim?.Catches(lastYear);

    /// <summary>A row for each catch and year. F is for the year, and biomass for its end.</summary>
    public Frame Project(ProductionParameters layout, FitResult fit)
    {
        double[] before = interim?.Catches(layout.Data.LastYear) ?? [];
        double last = layout.Data.Catch.Concat(before).Last(landed => landed > 0);
        double[] options = catches ?? [0, 0.5 * last, 0.75 * last, last, 1.25 * last, 1.5 * last];
        Outcome[][] outcomes =
        [
            .. options.SelectMany(option =>
                Run(layout, fit, [.. before, .. Enumerable.Repeat(option, years)]).Skip(before.Length)
            ),
        ];
        double[] Medians(Func<Outcome, double> of) => Array.ConvertAll(outcomes, draws => Statistics.Median(draws.Select(of)));
        double[] Shares(Func<Outcome, bool> holds) =>
            Array.ConvertAll(outcomes, draws => (double)draws.Count(holds) / draws.Length);
        Frame frame = new Frame(outcomes.Length)
            .Add("catch", [.. options.SelectMany(option => Enumerable.Repeat(option, years))])
            .Add("year", [.. options.SelectMany(_ => Enumerable.Range(layout.Data.LastYear + 1 + before.Length, years))])
            .Add("f_fmsy", Medians(outcome => outcome.FRatio))
            .Add("risk_f_above_1", Shares(outcome => outcome.FRatio > 1))
            .Add("end_b_bmsy", Medians(outcome => outcome.Status));
        foreach (double level in levels)
            frame.Add(RiskColumn(level), Shares(outcome => outcome.Status < level));
        if (layout.Data.Predators is not null)
            frame.Add("z_zmsy", Medians(outcome => outcome.ZRatio)).Add("risk_z_above_1", Shares(outcome => outcome.ZRatio > 1));
        return frame.Add("capped", Shares(outcome => outcome.FellShort));
    }

    public Section Describe(ProductionParameters layout, FitResult fit)
    {
        Frame frame = Project(layout, fit);
        int first = frame.Integers("year")[0];
        bool capped = frame.Doubles("capped").Any(share => share > 0);
        (string Heading, string Column, Func<double, string> Format)[] columns =
        [
            ("Yearly catch", "catch", value => Figures.Number(value, 4)),
            ("F/Fmsy, median", "f_fmsy", ReportPart.Ratio),
            ("Risk of F above Fmsy", "risk_f_above_1", Figures.Percent),
            ("Risk of Z above Zmsy", "risk_z_above_1", Figures.Percent),
            ("B/Bmsy, median", "end_b_bmsy", ReportPart.Ratio),
            .. levels.Select(level =>
                (Invariant($"Risk of B/Bmsy under {level}"), RiskColumn(level), (Func<double, string>)Figures.Percent)
            ),
            ("Catch not reached", capped ? "capped" : "", Figures.Percent),
        ];
        columns = Array.FindAll(columns, column => frame.Columns.ContainsKey(column.Column));
        TextTable Table(int step) =>
            new(
                Invariant($"Fishing in {first + step}, and the stock at its end"),
                Array.ConvertAll(columns, column => column.Heading),
                [
                    .. Enumerable
                        .Range(0, frame.RowCount)
                        .Where(row => row % years == step)
                        .Select(row => Array.ConvertAll(columns, column => column.Format(frame.Doubles(column.Column)[row]))),
                ]
            );
        string text =
            (interim is null ? "" : interim.Describe(layout.Data.LastYear) + " ")
            + Invariant($"Each catch is taken every year from {first}, whatever the stock does.")
            + (
                capped
                    ? " The last column is the share of draws in which the "
                        + "stock could not give a catch in full, that year or before."
                    : ""
            )
            + (layout.Data.Predators is null ? "" : Invariant($" Predators stay at their biomass of {layout.Data.LastYear}."))
            + fit.RiskCaution;
        return new Section("Risk by catch option", text) { Tables = [.. new[] { 0, years - 1 }.Distinct().Select(Table)] };
    }

    private static string RiskColumn(double level) => Invariant($"risk_b_under_{level}");

    // By year, then draw. A catch of NaN is the status quo.
    private Outcome[][] Run(ProductionParameters layout, FitResult fit, double[] wanted)
    {
        Frame draws = fit.Draws;
        Outcome[][] outcomes = Array.ConvertAll(wanted, _ => new Outcome[draws.RowCount]);
        double[] lastF = draws.Doubles(Invariant($"f[{layout.Data.LastYear}]"));
        for (int draw = 0; draw < draws.RowCount; draw++)
        {
            var curve = new ProductionCurve(draws.Doubles("r")[draw], draws.Doubles("k")[draw], draws.Doubles("shape")[draw]);
            var errors = new RandomStream(seed, "catch options", draw);
            double[] values = fit.ValueDraws[draw];
            double sd = draws.Doubles("process_sd")[draw];
            double bMsy = curve.BMsy;
            double biomass = draws.Doubles("start_b_bmsy")[draw] * bMsy;
            bool fellShort = false;
            for (int year = 0; year < wanted.Length; year++)
            {
                double eaten = layout.Data.Predators is [.., var predators]
                    ? ProductionCurve.Predation(
                        predators,
                        values[layout.MaxConsumption],
                        values[layout.HalfSaturation],
                        biomass / bMsy
                    )
                    : 0;
                double gain = curve.Surplus(biomass) - eaten;
                double aim = double.IsNaN(wanted[year]) ? lastF[draw] * biomass : wanted[year];
                double landed = ProductionCurve.CatchAboveFloor(aim, biomass, gain, bMsy);
                double catchAtFMsy = curve.FMsy * biomass;
                fellShort |= landed < aim;
                biomass = Math.Max(ProductionCurve.Floor * bMsy, biomass + gain - landed) * Math.Exp(sd * errors.Normal(year));

                // A catch that cannot be taken is still fished for, so F is that of the whole of it.
                outcomes[year][draw] = new Outcome(aim / catchAtFMsy, (aim + eaten) / catchAtFMsy, biomass / bMsy, fellShort);
            }
        }

        return outcomes;
    }

    private readonly record struct Outcome(double FRatio, double ZRatio, double Status, bool FellShort);
}
