using MathNet.Numerics.Statistics;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Ranks the latest data among the simulated futures.</summary>
internal static class CircumstanceCheck
{
    public const double Rate = 0.05;
    public const int Window = 12;

    /// <summary>How many of a series' last values are compared.</summary>
    public const int SeriesValues = 3;

    /// <summary>Where the futures have no spread, a figure within this share of theirs is the same figure.</summary>
    private const double Trifle = 0.05;

    /// <summary>
    /// The data are ranked among the futures on each indicator. Judging the most extreme rank against the futures' own
    /// keeps the false-alarm rate as stated, however many indicators there are and however they are correlated.
    /// </summary>
    public static ExceptionalCircumstances Judge(
        RecentData observed,
        IReadOnlyList<RecentData> futures,
        Month comparedWith,
        double catchRateScale = 1
    )
    {
        RecentData[] all = [observed, .. futures.Select(future => future.WithGapsOf(observed))];
        var oddness = new (double Rank, double Distance)[all.Length];
        List<Indicator> indicators = [];
        foreach ((string name, Func<RecentData, double> measure) in Measures(observed, catchRateScale))
        {
            // Rounded, so that a fixed catch or effort ties with itself.
            (int Place, double Value)[] values =
            [
                .. all.Select((data, place) => (Place: place, Value: (double)(float)measure(data)))
                    .Where(pair => double.IsFinite(pair.Value)),
            ];
            if (values.Length < 2 || values[0].Place != 0)
                continue;
            double[] numbers = Array.ConvertAll(values, pair => pair.Value);
            double[] band = Core.Statistics.Quantiles(numbers.Skip(1), 0.025, 0.5, 0.975);
            TieTrifles(numbers, band);
            double[] ranks = numbers.Ranks();
            (double mean, double sd) = numbers.MeanStandardDeviation();
            indicators.Add(new Indicator(name, measure(observed), band[0], band[1], band[2]));
            foreach ((int index, (int place, double value)) in values.Select(pair => pair.Place).Zip(numbers).Index())
            {
                (double, double) odd = (
                    Math.Round(Math.Abs((ranks[index] - 0.5) / ranks.Length - 0.5), 9),
                    sd > 0 ? Math.Abs(value - mean) / sd : 0
                );
                if (odd.CompareTo(oddness[place]) > 0)
                    oddness[place] = odd;
            }
        }

        double p = oddness.Count(odd => odd.CompareTo(oddness[0]) >= 0) / (double)all.Length;
        return new ExceptionalCircumstances(p <= Rate, p, Rate, futures.Count, comparedWith.ToString(), indicators);
    }

    // A quota or a cap gives many futures one figure.
    // A real fishery never hits it exactly, and would otherwise rank beyond them all.
    private static void TieTrifles(double[] numbers, double[] band)
    {
        List<double> shared =
        [
            .. new[] { numbers.Skip(1).Min(), numbers.Skip(1).Max() }
                .Where(end => numbers.Skip(1).Count(value => value == end) > 1)
                .Where(end => end == band[0] || end == band[2]),
        ];
        if (band[2] - band[0] <= Trifle * Math.Abs(band[1]))
            shared.Insert(0, band[1]);
        foreach (double figure in shared)
        {
            for (int place = 0; place < numbers.Length; place++)
            {
                if (Math.Abs(numbers[place] - figure) <= Trifle * Math.Abs(figure))
                    numbers[place] = figure;
            }
        }
    }

    private static IEnumerable<(string Name, Func<RecentData, double> Of)> Measures(RecentData observed, double catchRateScale)
    {
        foreach ((string name, double[] values) in observed.Series)
        {
            yield return (AdviceWords.LatestValue(name), data => data.Series[name][^1]);
            if (values.Length > 1)
                yield return (AdviceWords.MeanOfLast(name, values.Length), data => data.Series[name].Average());
        }

        int months = observed.Catch.Length;
        yield return (AdviceWords.RecentCatchRate(months), data => catchRateScale * data.CatchPerEffort(months));
        yield return (AdviceWords.LastFishedCatchRate, data => catchRateScale * data.CatchPerEffort(3));
        yield return (AdviceWords.RecentCatch(months), data => RecentData.Total(data.Catch));
        yield return (AdviceWords.RecentEffort(months), data => RecentData.Total(data.Effort));
        yield return (AdviceWords.EstimatedStock, data => data.EstimatedSsbRatio);
    }
}
