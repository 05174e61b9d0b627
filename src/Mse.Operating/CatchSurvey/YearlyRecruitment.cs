namespace Mse.Operating;

/// <summary>
/// The `recruitment:` block of a stock that gains recruits once a year: past years resampled, a mean, or a stock-recruit curve.
/// </summary>
internal sealed class YearlyRecruitment
{
    private readonly string type;
    private readonly Parameter[] past = [];
    private readonly Parameter[] earlierSsb = [];
    private readonly Parameter? level;
    private readonly Parameter? steepness;
    private readonly Parameter? sd;
    private readonly Parameter? autocorrelation;
    private readonly Parameter? lastDeviation;

    public YearlyRecruitment(Node block, ParameterTable table)
    {
        type = block["type"].Choice("resample", "mean", "beverton_holt", "ricker");
        if (type == "resample")
        {
            past = ReadPast(block, table);

            // A fit's years are a sample of the long run, and its draws may say how far off their mean is.
            if (past[0].Column is not null)
                level = table.DeclareIfDrawn("recruitment_level", Interval.Positive);
            return;
        }

        level = table.Declare(HasCurve ? "r0" : "mean_recruits", Interval.Positive);
        sd = table.Declare("recruitment_sd", Interval.NonNegative);
        autocorrelation = table.Declare("recruitment_autocorrelation", Interval.Correlation, 0);
        lastDeviation = table.Declare("last_recruitment_deviation", Interval.Any, double.NaN);
        if (!HasCurve)
            return;
        steepness = table.Declare(
            "steepness",
            new Interval(0.2, type == "ricker" ? double.PositiveInfinity : 1, OpenLower: true)
        );
        Age = block.Optional("age")?.Integer(1, 20) ?? 1;
        earlierSsb = table.DeclareVector("earlier_ssb", Age, Interval.NonNegative) ?? [];
    }

    public bool HasCurve => type is "beverton_holt" or "ricker";

    public bool KnowsEarlierSsb => earlierSsb.Length > 0;

    /// <summary>Years from spawning to joining the stock.</summary>
    public int Age { get; } = 1;

    public RecruitmentDraw Condition(Draw draw, int firstYear, int years, double unfishedSsbPerRecruit)
    {
        if (type == "resample")
        {
            double scale = level is null ? 1 : draw[level];
            double[] pool = Array.ConvertAll(draw[past], recruits => scale * recruits);
            double mean = pool.Average();
            RandomStream random = draw.Stream("recruitment");
            return new RecruitmentDraw(
                _ => mean,
                _ => mean,
                [.. Enumerable.Range(firstYear, years).Select(year => pool[(int)(random.Uniform(year) * pool.Length)] / mean)],
                []
            );
        }

        double r0 = draw[level!];
        double sigma = draw[sd!];
        double[] deviations = draw.Deviations(
            "recruitment",
            firstYear,
            years,
            sigma,
            draw[autocorrelation!],
            draw[lastDeviation!]
        );
        double[] multipliers = Array.ConvertAll(deviations, deviation => Math.Exp(deviation - sigma * sigma / 2));
        if (!HasCurve)
            return new RecruitmentDraw(_ => r0, _ => r0, multipliers, []);
        if (type == "beverton_holt")
        {
            BevertonHolt curve = BevertonHolt.FromSteepness(draw[steepness!], r0, r0 * unfishedSsbPerRecruit);
            return new RecruitmentDraw(curve.Recruits, curve.EquilibriumRecruits, multipliers, draw[earlierSsb]);
        }

        Ricker ricker = Ricker.FromSteepness(draw[steepness!], r0, unfishedSsbPerRecruit);
        return new RecruitmentDraw(ricker.Recruits, ricker.EquilibriumRecruits, multipliers, draw[earlierSsb]);
    }

    private static Parameter[] ReadPast(Node block, ParameterTable table)
    {
        if (block.Optional("data") is { } source)
        {
            Table data = Table.Read(source);
            int[] years = data.RowYears();
            (int first, int last) = PredationReader.ReadYears(block, years.Min(), years.Max());
            double[] values = data.InYears(year => year >= first && year <= last)
                .YearByYear()
                .Numbers("recruits", Interval.Positive, source.Location);
            if (values.Length <= last - first)
                throw source.Error(Invariant($"'{data.File}' needs a row for every year from {first} to {last}. Add them."));
            return Array.ConvertAll(values, value => new Parameter("recruits", value));
        }

        int from = block["from"].Integer(1, 9999);
        int to = block["to"].Integer(from, from + Limits.Years);
        return table.DeclareVector("recruits", to - from + 1, Interval.Positive, first: from)
            ?? throw block.Error(
                Invariant($"there are no recruits to resample. Give a table as 'data', a list 'recruits' under 'parameters', ")
                    + Invariant($"or columns recruits[{from}] to recruits[{to}] in the draws.")
            );
    }
}

/// <summary>One replicate's recruitment.</summary>
/// <param name="Expected">Mean recruits from a spawning stock.</param>
/// <param name="AtEquilibrium">The recruits that replace themselves at an SSB per recruit.</param>
/// <param name="Multipliers">Each calendar year's recruits over their expectation, from the run's first year.</param>
/// <param name="EarlierSsb">The SSB of the years just before the run, oldest first. Empty if unknown.</param>
internal sealed record RecruitmentDraw(
    Func<double, double> Expected,
    Func<double, double> AtEquilibrium,
    double[] Multipliers,
    double[] EarlierSsb
);
