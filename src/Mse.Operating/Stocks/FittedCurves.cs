using System.Globalization;

namespace Mse.Operating;

/// <summary>A stock-recruit curve fitted to each draw's own recruits and SSB, from a year on.</summary>
internal sealed class FittedCurves
{
    private const int FewestYears = 4;

    private readonly string type;
    private readonly RecruitmentFit[] fits;
    private readonly int from;

    /// <param name="block">The `recruitment` block.</param>
    /// <param name="type">The curve.</param>
    /// <param name="table">Is offered the deviations' sd, their autocorrelation and the last of them.</param>
    /// <param name="lag">Calendar years from spawning to joining the stock.</param>
    /// <param name="startYear">The stock's first.</param>
    public FittedCurves(Node block, string type, ParameterTable table, int lag, int startYear)
    {
        this.type = type;
        int[] years = [.. (table.Draws?.Names ?? []).Select(YearOfRecruits).Where(year => year > 0 && year <= startYear)];
        if (years.Length == 0)
            throw block["from"]
                .Error(
                    "a curve is fitted to the columns recruits[YEAR] and ssb[YEAR] of the draws, and there are none. "
                        + "Remove this key, and give the curve's parameters."
                );
        from = block["from"].Integer(years.Min() + lag, years.Max());
        To = block.Optional("to")?.Integer(from, years.Max()) ?? years.Max();
        block.ThrowIfErrors();
        if (To - from + 1 < FewestYears)
            throw block["from"]
                .Error(Invariant($"a curve needs the recruits of at least {FewestYears} years, and these end in {To}."));
        double[][] Columns(string stem, int back) =>
            [
                .. Enumerable
                    .Range(from - back, To - from + 1)
                    .Select(year => table.Draws!.Column(Invariant($"{stem}[{year}]"), Interval.Positive, block.Location)),
            ];
        double[][] ssb = Columns("ssb", lag);
        double[][] recruits = Columns("recruits", 0);
        fits =
        [
            .. Enumerable
                .Range(0, table.Rows)
                .Select(row =>
                    RecruitmentFit.Of(
                        type,
                        Array.ConvertAll(ssb, year => year[row]),
                        Array.ConvertAll(recruits, year => year[row])
                    )
                ),
        ];
        foreach (string name in (string[])["r0", "steepness", "breakpoint_ssb"])
            table.Refuse(name, "the curve is fitted to each draw. To state it, add 'from: null' to 'recruitment'.");
        table.Offer("recruitment_sd", Array.ConvertAll(fits, fit => fit.Sd), Source);
        table.Offer("recruitment_autocorrelation", Array.ConvertAll(fits, fit => fit.Autocorrelation), Source);
        if (To >= startYear - 1)
            table.Offer("last_recruitment_deviation", Array.ConvertAll(fits, fit => fit.Residuals[^1]), Source);
    }

    /// <summary>The last year of recruits.</summary>
    public int To { get; }

    public IEnumerable<Assumption> Assumptions
    {
        get
        {
            string bend = type switch
            {
                "hockey_stick" => "breakpoint",
                "ricker" => "peak",
                _ => "half its most recruits",
            };
            double atEdge = (double)fits.Count(fit => fit.IsAtEdge) / fits.Length;
            string doubt =
                atEdge > 0
                    ? $"; in {Figures.Percent(atEdge)} of the draws the data do not place it, and it is at an end of its range"
                    : "";
            yield return new Assumption(
                $"{type}: SSB at {bend}",
                ParameterTable.Describe(Array.ConvertAll(fits, fit => fit.Bend)) + doubt,
                Source
            );
            double[] highest = [.. fits.Select(fit => MeanLevel(fit) / (type == "ricker" ? Math.E : 1))];
            yield return new Assumption($"{type}: most recruits, on average", ParameterTable.Describe(highest), Source);
        }
    }

    private string Source => Invariant($"fitted to each draw's recruits of {from} to {To}");

    /// <summary>A draw's mean recruits from an SSB, and those that replace themselves at an SSB per recruit.</summary>
    public (Func<double, double> Expected, Func<double, double> AtEquilibrium) Of(Draw draw)
    {
        RecruitmentFit fit = fits[draw.Row];
        var stick = new HockeyStick(MeanLevel(fit), fit.Bend);
        var saturating = new BevertonHolt(MeanLevel(fit), fit.Bend);
        var domed = new Ricker(MeanLevel(fit) / fit.Bend, 1 / fit.Bend);
        return type switch
        {
            "hockey_stick" => (stick.Recruits, stick.EquilibriumRecruits),
            "beverton_holt" => (saturating.Recruits, saturating.EquilibriumRecruits),
            _ => (domed.Recruits, domed.EquilibriumRecruits),
        };
    }

    private static double MeanLevel(RecruitmentFit fit) => fit.Level * Math.Exp(fit.Sd * fit.Sd / 2);

    private static int YearOfRecruits(string column) =>
        column.StartsWith("recruits[", StringComparison.Ordinal)
        && int.TryParse(column[9..^1], CultureInfo.InvariantCulture, out int year)
            ? year
            : 0;
}
