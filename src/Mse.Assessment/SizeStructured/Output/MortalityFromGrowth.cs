namespace Mse.Assessment;

/// <summary>
/// Empirical natural mortality from growth and maturity, to set beside the value that the model uses. Rates are per month.
/// </summary>
/// <param name="Temperature">Mean water temperature in degrees Celsius, for Pauly's equation.</param>
/// <param name="TotalLengthRatio">Total length over the model's length, for the same.</param>
internal sealed record MortalityFromGrowth(double Temperature, double TotalLengthRatio)
{
    public static MortalityFromGrowth Read(Node block) =>
        new(
            block.Optional("temperature")?.Number(new Interval(0, 40, OpenLower: true)) ?? 28,
            block.Optional("total_length_ratio")?.Number(Interval.Positive) ?? 4
        );

    /// <summary>Rikhter and Efanov (1976): 1.521 / age^0.72 - 0.155 a year, with the age at maturity in years.</summary>
    public static double RikhterEfanov(double monthsToMaturity) => (1.521 / Math.Pow(monthsToMaturity / 12, 0.72) - 0.155) / 12;

    /// <summary>
    /// Pauly (1980): log M = -0.0066 - 0.279 log Linf + 0.6543 log K + 0.4634 log T, in base 10, years and cm of total length.
    /// </summary>
    public double Pauly(double linf, double kPerMonth) =>
        Math.Pow(10, -0.0066)
        * Math.Pow(linf * TotalLengthRatio / 10, -0.279)
        * Math.Pow(12 * kPerMonth, 0.6543)
        * Math.Pow(Temperature, 0.4634)
        / 12;

    public Section Describe(SizeAssessment model, FitResult fit)
    {
        SizeValues[] draws = [.. fit.ValueDraws.Select(model.Unpack)];
        string[] Row(string name, Func<SizeValues, double> value) => SizeStockSections.Row(name, [.. draws.Select(value)]);
        double AgeAt(SizeValues values, double length) =>
            -Math.Log(1 - length / values[SizeParameter.LinfFemale]) / values[SizeParameter.GrowthK];
        double Spawning(SizeValues values) => AgeAt(values, model.Structure.Constants["maturity_l50"]);
        double Seen(SizeValues values) =>
            AgeAt(
                values,
                Math.Pow(
                    values[SizeParameter.SampleMaturityWeight] / model.Structure.Constants["weight_a"],
                    1 / model.Structure.Constants["weight_b"]
                )
            );

        string[][] seen =
            model.Data.Samples.Length == 0
                ? []
                :
                [
                    Row("Age at the maturity seen in samples (months)", Seen),
                    Row("M: Rikhter and Efanov, at that age", values => RikhterEfanov(Seen(values))),
                ];
        string[][] rows =
        [
            Row("M in the model", values => values[SizeParameter.M]),
            Row("M: 1.5 K", values => 1.5 * values[SizeParameter.GrowthK]),
            Row("M: Pauly, females", values => Pauly(values[SizeParameter.LinfFemale], values[SizeParameter.GrowthK])),
            Row("M: Pauly, males", values => Pauly(values.LinfMale, values[SizeParameter.GrowthK])),
            .. seen,
            Row("Age at the maturity used for SSB (months)", Spawning),
            Row("M: Rikhter and Efanov, at that age", values => RikhterEfanov(Spawning(values))),
        ];
        string caption =
            Invariant($"Pauly's equation assumes water at {Temperature} °C and a ")
            + Invariant($"total length of {TotalLengthRatio} times the model's length.");
        return new Section(
            "Natural mortality from growth",
            "These rules of thumb were made for fish. They show a plausible range, and take no part in the fit."
        )
        {
            Tables = [new TextTable("Natural mortality a month", SizeStockSections.Headings, rows, caption)],
        };
    }
}
