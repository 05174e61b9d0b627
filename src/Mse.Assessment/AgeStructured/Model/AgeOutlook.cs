using MathNet.Numerics.RootFinding;

namespace Mse.Assessment;

/// <summary>A fitted stock where its catches end, and the means that its later years are taken to have.</summary>
internal sealed class AgeOutlook
{
    /// <summary>Of the reference F, unless levels are stated.</summary>
    public const double SpawningRatio = 0.4;

    /// <summary>The highest mean F that a forecast looks at.</summary>
    public const double HighestF = 20;

    private readonly AgeData data;

    // The first numbers of each year after the catches that the fit has a state for.
    private readonly AgeState[] surveyed;

    /// <param name="data">Without any empty year.</param>
    /// <param name="settings">Its means.</param>
    /// <param name="biology">That of later years.</param>
    /// <param name="stock">The fitted states.</param>
    public AgeOutlook(AgeData data, AgeOutlookSettings settings, AgeYear biology, AgeDynamics stock)
    {
        this.data = data;
        Biology = biology;
        int years = data.Years.Length;
        int fished = data.FishedYears;
        for (int year = settings.FirstRecruitYear(data), count = years - year; year < years; year++)
            Recruits += stock.Numbers(year, 0) / count;
        Selectivity = new double[data.Ages];
        for (int year = Math.Max(0, years - settings.SelectivityYears), count = years - year; year < years; year++)
        {
            AgeState state = stock.In(year);
            Dense.AddScaled(Selectivity, 1 / (count * state.MeanF(data.MeanFAges)), state.F);
        }

        Last = stock.In(fished - 1);
        surveyed = new AgeState[years - fished];
        for (int year = fished; year < years; year++)
            surveyed[year - fished] = stock.In(year);
    }

    /// <summary>The year after the last catch.</summary>
    public int Year => data.FirstYear + data.FishedYears;

    /// <summary>On its first of January.</summary>
    public double[] Numbers =>
        surveyed is [var next, ..]
            ? next.Numbers
            : Last.Survivors(data.Years[data.FishedYears - 1], RecruitsIn(Year), HasPlusGroup);

    /// <summary>Multiplies the recruits that the fit has no state for.</summary>
    public double UnseenRecruits { get; init; } = 1;

    /// <summary>The last year with a catch.</summary>
    public AgeState Last { get; }

    public double LastF => Last.MeanF(data.MeanFAges);

    public double LastSsb => Last.Ssb(data.Years[data.FishedYears - 1]);

    public AgeYear Biology { get; }

    /// <summary>F at age over the mean F.</summary>
    public double[] Selectivity { get; }

    public double Recruits { get; }

    public bool HasPlusGroup => data.HasPlusGroup;

    /// <summary>The fitted mean F of a year after the catches, if a survey gave it a state.</summary>
    public double? SurveyedF(int year) => year - Year < surveyed.Length ? surveyed[year - Year].MeanF(data.MeanFAges) : null;

    public double RecruitsIn(int year) =>
        year - Year < surveyed.Length ? surveyed[year - Year].Numbers[0] : UnseenRecruits * Recruits;

    /// <summary>A year's own values where the data have them.</summary>
    public AgeYear BiologyIn(int year) =>
        year > data.LastYear
            ? Biology
            : data.Years[year - data.FirstYear] with
            {
                CatchWeight = Biology.CatchWeight,
                LandedShare = Biology.LandedShare,
            };

    public AgeState Fished(double[] numbers, double meanF) =>
        new(numbers, Array.ConvertAll(Selectivity, selected => selected * meanF));

    /// <summary>
    /// The F that leaves a share of the unfished SSB per recruit, and the SSB that mean recruits then give. NaN if none does.
    /// </summary>
    public (double F, double Ssb) SprLevels()
    {
        double wanted = SpawningRatio * SsbPerRecruit(0);
        return Brent.TryFindRoot(f => SsbPerRecruit(f) / wanted - 1, 0, HighestF, 1e-11, 100, out double found)
            ? (found, wanted * Recruits)
            : (double.NaN, double.NaN);
    }

    /// <summary>What a unit of F catches in each month once a mean F has lasted, with a mean of 1.</summary>
    public double[]? CatchPerF(double meanF)
    {
        AgeState settled = PerRecruit(meanF);
        double Exploitable(int month) =>
            settled
                .Numbers.Select(
                    (numbers, age) =>
                        numbers
                        * Selectivity[age]
                        * Biology.CatchWeight[age]
                        * Math.Exp(-month * (settled.F[age] + Biology.M[age]) / 12)
                )
                .Sum();
        return Equilibrium.ShapeOf([.. Enumerable.Range(0, 12).Select(Exploitable)]);
    }

    private double SsbPerRecruit(double meanF) => PerRecruit(meanF).Ssb(Biology);

    private AgeState PerRecruit(double meanF)
    {
        AgeState settled = Fished(new double[data.Ages], meanF);
        double alive = 1;
        for (int age = 0; age < data.Ages; age++)
        {
            double survival = Math.Exp(-settled.F[age] - Biology.M[age]);
            settled.Numbers[age] = age == data.Ages - 1 && HasPlusGroup ? alive / (1 - survival) : alive;
            alive *= survival;
        }

        return settled;
    }
}
