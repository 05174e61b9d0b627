namespace Mse.Assessment;

/// <summary>
/// The fitted stock where its data end. Recruits that no survey has seen yet are the geometric mean of the fitted ones.
/// It depends on the history only through a few summaries, so its errors take a forecast for each of those, and not for each
/// parameter. For one thread.
/// </summary>
internal sealed class CatchSurveyOutlook(
    ReleasedYears released,
    CatchSurveyParameters slots,
    CatchSurveyReference reference,
    double[] pattern,
    Optimum optimum
)
{
    // The summaries. The last three are means over the reference years.
    private const int M = 0;
    private const int UsualRecruits = 1;
    private const int LastNumbers = 2;
    private const int Survivors = 3;
    private const int RecentF = 4;
    private const int MeanBiomass = 5;
    private const int MeanF = 6;
    private const int MeanRecruits = 7;
    private const int Summaries = 8;

    private readonly CatchSurveyData data = released.Data;
    private readonly CatchSurveyDynamics stock = new(released.Data, slots);
    private readonly double recentWeight = CatchSurveyReference.RecentWeight(released.Weights);

    private int LastWholeYear => data.Years - (data.LastDuration == 1 ? 1 : 2);

    public AssessedStock At(ReadOnlySpan<double> values) => Of(Summarise(values));

    /// <summary>At the optimum, with unseen recruits one standard deviation above their mean.</summary>
    public AssessedStock WithMoreRecruits()
    {
        double[] summaries = Summarise(optimum.Values);
        double[] logs = Array.ConvertAll(stock.Recruits, Math.Log);
        summaries[UsualRecruits] *= Math.Exp(MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(logs));
        return Of(summaries);
    }

    /// <summary>Of some results of the stock at the optimum, by the delta method.</summary>
    public double[] StandardErrors(Func<AssessedStock, double[]> results)
    {
        const double RelativeStep = 1e-5;
        double[] summaries = Summarise(optimum.Values);
        double[] centre = results(Of(summaries));
        double[][] slopes = Array.ConvertAll(centre, _ => new double[Summaries]);
        for (int summary = 0; summary < Summaries; summary++)
        {
            // Only a fixed value, such as the F of a closed year, can be zero.
            double step = RelativeStep * summaries[summary];
            if (step == 0)
                continue;
            double[] moved = [.. summaries];
            moved[summary] += step;
            double[] changed = results(Of(moved));
            for (int result = 0; result < centre.Length; result++)
                slopes[result][summary] = (changed[result] - centre[result]) / step;
        }

        return optimum.StandardErrors(Array.ConvertAll(slopes, bySummary => Gradient(bySummary, summaries[UsualRecruits])));
    }

    private double[] Summarise(ReadOnlySpan<double> values)
    {
        stock.Run(values);
        double logRecruits = 0;
        foreach (double recruits in stock.Recruits)
            logRecruits += Math.Log(recruits);
        double[] summaries = new double[Summaries];
        summaries[M] = values[slots.M];
        summaries[UsualRecruits] = Math.Exp(logRecruits / data.Years);
        summaries[LastNumbers] = stock.Numbers(data.Years - 1);
        summaries[Survivors] = stock.PostRecruits[data.Years];
        summaries[RecentF] = stock.F[LastWholeYear];
        (summaries[MeanBiomass], summaries[MeanF], summaries[MeanRecruits]) = reference.Means(data, stock, released.Weights);
        return summaries;
    }

    // The adjoint of Summarise, at the values last summarised.
    private double[] Gradient(double[] bySummary, double usualRecruits)
    {
        double[] gradient = new double[optimum.Values.Length];
        double[] byPostRecruits = new double[data.Years + 1];
        Span<double> byRecruits = gradient.AsSpan(slots.Recruits.Range);
        Span<double> byF = gradient.AsSpan(slots.F.Range);
        gradient[slots.M] = bySummary[M];
        for (int year = 0; year < data.Years; year++)
            byRecruits[year] = bySummary[UsualRecruits] * usualRecruits / (data.Years * stock.Recruits[year]);
        byRecruits[^1] += bySummary[LastNumbers];
        byPostRecruits[^2] = bySummary[LastNumbers];
        byPostRecruits[^1] = bySummary[Survivors];
        byF[LastWholeYear] = bySummary[RecentF];
        (int first, int last) = reference.Years(data);
        double count = last - first + 1;
        for (int year = first - data.FirstYear; year <= last - data.FirstYear; year++)
        {
            double byNumbers = bySummary[MeanBiomass] * released.Weights[year] / count;
            byPostRecruits[year] += byNumbers;
            byRecruits[year] += byNumbers + bySummary[MeanRecruits] / count;
            byF[year] += bySummary[MeanF] / count;
        }

        stock.Reverse(byPostRecruits, new double[data.Years], gradient);
        return gradient;
    }

    private AssessedStock Of(double[] summaries)
    {
        double m = summaries[M];
        double recruits = summaries[UsualRecruits];
        double ssb = summaries[LastNumbers] * released.Weights[^1];
        var january = new Month(data.LastYear, 1);
        var later = new CatchSurveyBiology(m * released.LatestMMultiplier, recentWeight, released.CatchWeight);
        var expected = new ExpectedCatchSurveyStock(later, _ => recruits, [ssb])
        {
            Month = january + (int)Math.Round(12 * data.LastDuration),
            Numbers = summaries[Survivors],
            Ssb = ssb,
            CurrentM = m * data.MMultipliers[^1],
        };
        if (data.LastDuration == 1)
            expected.StartYear();

        (double level, double f) = reference.Levels(
            (summaries[MeanBiomass], summaries[MeanF], summaries[MeanRecruits]),
            m,
            recentWeight
        );
        double[]? catchPerF = (later with { MPerYear = m }).PerRecruit(f, pattern).CatchPerF;
        return new AssessedStock(
            new DatedStatus(january, ssb / level),
            expected,
            new ReferenceYear(f / 12, level, CatchPerF: catchPerF),
            summaries[RecentF] / 12
        );
    }
}
