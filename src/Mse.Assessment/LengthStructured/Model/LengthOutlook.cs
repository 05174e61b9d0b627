using MathNet.Numerics.Statistics;

namespace Mse.Assessment;

/// <summary>
/// A fitted history turned to the future: the year that repeats, its recruitment, and the levels that the stock is judged
/// against.
/// </summary>
internal sealed class LengthOutlook
{
    /// <summary>The share of unfished SSB per recruit that is the reference where there is no MSY.</summary>
    public const double SpawningRatio = 0.4;

    // Per year, as far as an operating model searches.
    private const double HighestF = 12 * ReferenceSearch.HighestFPerMonth;

    private readonly LengthDynamics population;
    private readonly LengthSpecification spec;

    public LengthOutlook(LengthDynamics population)
    {
        this.population = population;
        spec = population.Layout.Spec;
        Ssb = [.. Enumerable.Range(0, spec.Years.Length).Select(year => population.Ssb(year).Value)];
        Recruits = Array.ConvertAll(population.Recruits, recruits => recruits.Value);
        Parents = [population.InitialSsb.Value, .. Ssb[..^1]];
        double[] logs = population.Values[population.Layout.Curve].Values.ToArray();
        var fitted = new FittedRecruitment(
            spec.Recruitment.Curve,
            Math.Exp(logs[0] + population.CovariateEffects.Values.ToArray().Average()),
            Math.Exp(logs[^1])
        );
        FittedRecruitment shape = HasMsy(spec) ? fitted : fitted with { Form = RecruitmentCurve.Mean };
        double[] multipliers = [.. Recruits.Zip(Parents, (recruits, parents) => recruits / shape.Expected(parents))];
        Residuals = Array.ConvertAll(multipliers, multiplier => Math.Log(multiplier / multipliers.Average()));
        Level = RecruitmentLevel.Of(population, ResidualSd, ResidualAutocorrelation);
        Curve = fitted with { Alpha = fitted.Alpha * Level };
        MeanCurve = shape with { Alpha = shape.Alpha * multipliers.Average() * Level };
        Biology = Year(new ReferenceChoice());
    }

    /// <summary>At spawning, in each year.</summary>
    public double[] Ssb { get; }

    public double[] Recruits { get; }

    /// <summary>The SSB that gave each year's recruits.</summary>
    public double[] Parents { get; }

    /// <summary>Long-run recruitment over that of the fitted years. Both curves include it.</summary>
    public double Level { get; }

    /// <summary>As fitted, at the covariates' mean effect. It gives the median of recruitment.</summary>
    public FittedRecruitment Curve { get; }

    /// <summary>
    /// Raised so that the fitted recruits are on average equal to it. A power curve gives way to mean recruitment.
    /// </summary>
    public FittedRecruitment MeanCurve { get; }

    /// <summary>The logs of the fitted recruits over <see cref="MeanCurve"/> at a <see cref="Level"/> of 1.</summary>
    public double[] Residuals { get; }

    public double ResidualSd => Residuals.StandardDeviation();

    public double ResidualAutocorrelation => ResidualSd > 1e-9 ? Correlation.Auto(Residuals, 1)[1] : 0;

    /// <summary>The last year, as an operating model repeats it.</summary>
    public LengthBiology Biology { get; }

    /// <summary>The stock after the last year, before the next year's recruits.</summary>
    public double[] StartNumbers => population.Numbers[^1].Values.ToArray();

    public static bool HasMsy(LengthSpecification spec) =>
        spec.Recruitment.Curve is RecruitmentCurve.BevertonHolt or RecruitmentCurve.Ricker;

    /// <summary>Fmsy where recruitment has a curve, and else F40%, unless a spawning ratio is given.</summary>
    public double ReferenceF(double? spawningRatio = null)
    {
        var points = new LengthReferencePoints(Biology, HighestF);
        return spawningRatio is null && HasMsy(spec)
            ? points.FMsy(MeanCurve.AtEquilibrium)
            : points.FAtSpawningRatio(spawningRatio ?? SpawningRatio);
    }

    /// <summary>The same point when F follows a fleet's monthly pattern. Null if there is none.</summary>
    public ReferenceYear? Reference(double? spawningRatio, double[] pattern)
    {
        Equilibrium At(double f)
        {
            Equilibrium perRecruit = Biology.MonthlyPerRecruit(f, pattern);
            return perRecruit.Times(MeanCurve.AtEquilibrium(perRecruit.Ssb));
        }

        double? found =
            spawningRatio is null && HasMsy(spec)
                ? ReferenceSearch.Maximum(f => At(f).Catch, HighestF)
                : ReferenceSearch.FallsTo(f => At(f).SsbPerRecruit, spawningRatio ?? SpawningRatio, HighestF);
        return found is { } perYear ? At(perYear).AsReference(perYear / 12) : null;
    }

    public double ReferenceSsb(double f) =>
        new LengthReferencePoints(Biology, HighestF).Sustained(f, MeanCurve.AtEquilibrium).Ssb;

    /// <summary>The F of a year: each season's highest F at length, summed.</summary>
    public double F(int year) => Enumerable.Range(0, spec.Grid.Seasons).Sum(season => FAtLength(year, season).Max());

    public int YearOf(ReferenceChoice choice) => Math.Min(choice.Year ?? spec.LastYear, spec.LastYear) - spec.FirstYear;

    /// <summary>The weight on M. Under predation the usual year has the base M.</summary>
    public double MWeight(ReferenceChoice choice) =>
        choice.Year is null && spec.Predation is not null ? 1 : spec.Years[YearOf(choice)].MWeight;

    public LengthBiology Year(ReferenceChoice choice)
    {
        int year = YearOf(choice);
        int fished = NearestFished(year, choice.Fleet);
        double[][] fishing =
        [
            .. Enumerable.Range(0, spec.Grid.Seasons).Select(season => FAtLength(fished, season, choice.Fleet)),
        ];
        double[] whole = [.. Enumerable.Range(0, spec.Grid.Bins).Select(bin => fishing.Sum(season => season[bin]))];
        double total = fishing.Sum(season => season.Max());
        double mScale = MWeight(choice) / spec.Years[year].MWeight;
        LengthSeason[] seasons =
        [
            .. fishing.Select(
                (f, season) =>
                    new LengthSeason(
                        Array.ConvertAll(population.M(year, season), m => m * mScale),
                        population.Growth((choice.GrowthBlocks ?? spec.Years[year].GrowthBlocks)[season], season),
                        choice.Selectivity?[season] ?? OverHighest(f.Max() > 0 ? f : whole),
                        choice.FShares?[season] ?? f.Max() / total,
                        spec.Recruitment.SeasonShares[season]
                    )
            ),
        ];
        return new LengthBiology(
            spec.Grid,
            seasons,
            population.Weights[year],
            population.Spawners(year).Values.ToArray(),
            population.RecruitSizes.Values.ToArray(),
            spec.SpawningMonth
        );
    }

    private static double[] OverHighest(double[] values) =>
        values.Max() is > 0 and var highest ? Array.ConvertAll(values, value => value / highest) : values;

    // A closed year has no selectivity, so the last year of fishing before it stands in, or else the first after.
    private int NearestFished(int year, string? fleet) =>
        spec
            .Catches.Where(record => record.Source == (fleet ?? record.Source))
            .Select(record => record.Year - spec.FirstYear)
            .DefaultIfEmpty(year)
            .MinBy(fished => fished <= year ? year - fished : fished + spec.Years.Length);

    private double[] FAtLength(int year, int season, string? fleet = null)
    {
        double[] total = new double[spec.Grid.Bins];
        foreach (int place in population.CatchesIn(year * spec.Grid.Seasons + season))
        {
            if (fleet is null || spec.Catches[place].Source == fleet)
                Dense.AddScaled(total, 1, population.FAtLength(place).Values);
        }

        return total;
    }
}
