using MathNet.Numerics.Distributions;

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
    private readonly Parameter? breakpoint;
    private readonly Parameter? sd;
    private readonly Parameter? autocorrelation;
    private readonly Parameter? lastDeviation;
    private readonly FittedCurves? fitted;

    /// <param name="block">Its keys.</param>
    /// <param name="table">The model's parameters.</param>
    /// <param name="aged">For a stock with ages: the years from spawning to joining it, and its first year.</param>
    public YearlyRecruitment(Node block, ParameterTable table, (int Lag, int StartYear)? aged = null)
    {
        bool hasAges = aged is not null;
        type = block["type"].Choice("resample", "mean", "beverton_holt", "ricker", "hockey_stick");
        if (type == "resample")
        {
            past = ReadPast(block, table);

            // A fit's years are a sample of the long run, and its draws may say how far off their mean is.
            if (past[0].Column is not null)
                level = table.DeclareIfDrawn("recruitment_level", Interval.Positive);
            if (hasAges)
                autocorrelation = table.Declare("recruitment_autocorrelation", Interval.Correlation, 0);
            return;
        }

        if (HasCurve && aged is var (lag, startYear) && block.Optional("from") is not null)
            fitted = new FittedCurves(block, type, table, lag, startYear);
        else
            level = table.Declare(HasCurve ? "r0" : "mean_recruits", Interval.Positive);
        sd = table.Declare("recruitment_sd", Interval.NonNegative);
        autocorrelation = table.Declare("recruitment_autocorrelation", Interval.Correlation, 0);
        lastDeviation = table.Declare("last_recruitment_deviation", Interval.Any, double.NaN);
        if (!HasCurve || fitted is not null)
            return;
        if (type == "hockey_stick")
            breakpoint = table.Declare("breakpoint_ssb", Interval.Positive);
        else
            steepness = table.Declare(
                "steepness",
                new Interval(0.2, type == "ricker" ? double.PositiveInfinity : 1, OpenLower: true)
            );
        if (hasAges)
            return;
        Age = block.Optional("age")?.Integer(1, 20) ?? 1;
        earlierSsb = table.DeclareVector("earlier_ssb", Age, Interval.NonNegative) ?? [];
    }

    public bool HasCurve => type is "beverton_holt" or "ricker" or "hockey_stick";

    public IEnumerable<Assumption> Assumptions => fitted?.Assumptions ?? [];

    public bool KnowsEarlierSsb => earlierSsb.Length > 0;

    /// <summary>Years from spawning to joining the stock.</summary>
    public int Age { get; } = 1;

    public RecruitmentDraw Condition(Draw draw, int firstYear, int years, double unfishedSsbPerRecruit)
    {
        if (type == "resample")
            return Resample(draw, firstYear, years);

        // The last deviation of a fitted curve may be that of the first year, whose recruits are among the starting numbers.
        int known = fitted?.To == firstYear ? 1 : 0;
        double sigma = draw[sd!];
        double[] deviations = draw.Deviations(
            "recruitment",
            firstYear + known,
            years - known,
            sigma,
            draw[autocorrelation!],
            draw[lastDeviation!]
        );
        double[] multipliers =
        [
            .. Enumerable.Repeat(1.0, known),
            .. deviations.Select(deviation => Math.Exp(deviation - sigma * sigma / 2)),
        ];
        if (fitted?.Of(draw) is var (expected, atEquilibrium))
            return new RecruitmentDraw(expected, atEquilibrium, multipliers, []);
        double r0 = draw[level!];
        if (!HasCurve)
            return new RecruitmentDraw(_ => r0, _ => r0, multipliers, []);
        if (breakpoint is not null)
        {
            HockeyStick stick = new(r0, draw[breakpoint]);
            return new RecruitmentDraw(stick.Recruits, stick.EquilibriumRecruits, multipliers, draw[earlierSsb]);
        }

        if (type == "beverton_holt")
        {
            BevertonHolt curve = BevertonHolt.FromSteepness(draw[steepness!], r0, r0 * unfishedSsbPerRecruit);
            return new RecruitmentDraw(curve.Recruits, curve.EquilibriumRecruits, multipliers, draw[earlierSsb]);
        }

        Ricker ricker = Ricker.FromSteepness(draw[steepness!], r0, unfishedSsbPerRecruit);
        return new RecruitmentDraw(ricker.Recruits, ricker.EquilibriumRecruits, multipliers, draw[earlierSsb]);
    }

    private RecruitmentDraw Resample(Draw draw, int firstYear, int years)
    {
        double scale = level is null ? 1 : draw[level];
        double[] pool = Array.ConvertAll(draw[past], recruits => scale * recruits);
        double mean = pool.Average();
        RandomStream random = draw.Stream("recruitment");
        IEnumerable<double> chances = Enumerable.Range(firstYear, years).Select(year => random.Uniform(year));
        if (autocorrelation is { IsUsed: true })
        {
            // An AR(1) picks among the years in order of size, so that each is as likely as before.
            Array.Sort(pool);
            chances = draw.Deviations("recruitment", firstYear, years, 1, draw[autocorrelation]).Select(z => Normal.CDF(0, 1, z));
        }

        double[] multipliers = [.. chances.Select(chance => pool[Math.Min(pool.Length - 1, (int)(chance * pool.Length))] / mean)];
        return new RecruitmentDraw(_ => mean, _ => mean, multipliers, []);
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
