using Mse.Operating;
using Mse.Reporting;

namespace Mse.Simulation;

/// <summary>
/// New data that are so unlike those of the test that they are more likely in another unit, or under other ages.
/// </summary>
internal static class UnitSlips
{
    private const double Factor = 30;

    public static IEnumerable<string> Find(History given, OperatingModel model, IEnumerable<Series> seriesRead)
    {
        History past = model.Dynamics.Observation.History;
        double[] yearly = YearlyCatches(past) is [_, ..] known ? known : [12 * model.Levels(model.Sample(1).First()).Catch];
        double[] catches = YearlyCatches(given);
        if (Outlier(catches, yearly) is { } odd)
            yield return AdviceWords.OddCatch(odd, Statistics.Median(yearly), model.Dynamics.Units.Catch);
        foreach (Series series in seriesRead)
        {
            Observation[] values = [.. given.Values(series.Name)];
            Observation[] before = [.. past.Values(series.Name)];
            if (Outlier(Positive(values), Positive(before)) is { } value)
                yield return AdviceWords.OddValue(series.Name, value, Statistics.Median(Positive(before)));
            foreach (string slip in series.Measure.Errors is null ? [] : Ages(series, values, before))
                yield return slip;
        }
    }

    private static double[] Positive(Observation[] values) => [.. values.Select(value => value.Value).Where(value => value > 0)];

    // Of each calendar year's months with a catch, as if they lasted all year.
    private static double[] YearlyCatches(History data) =>
        [
            .. data
                .Catch.Index()
                .Where(month => month.Item > 0)
                .GroupBy(month => (data.First + month.Index).Year, month => month.Item)
                .Select(year => 12 * year.Average()),
        ];

    private static double? Outlier(double[] values, double[] usual) =>
        usual.Length == 0
            ? null
            : values.Cast<double?>().LastOrDefault(value => value > Factor * usual.Max() || value < usual.Min() / Factor);

    private static IEnumerable<string> Ages(Series series, Observation[] values, Observation[] before)
    {
        int[] Seen(Observation value) =>
            [
                .. value
                    .Sizes.ToArray()
                    .Index()
                    .Where(age => age.Item > 0)
                    .Select(age => series.Measure.FirstAge!.Value + age.Index),
            ];
        if (before.Length == 0)
            yield break;
        int[] unknown = [.. values.SelectMany(Seen).Except(before.SelectMany(Seen))];
        if (unknown.Length > 0)
            yield return AdviceWords.UnknownAges(series.Name, unknown);
        foreach (Observation value in values)
        {
            if (Seen(before[^1]).Except(Seen(value)).ToArray() is [_, ..] lacking)
                yield return AdviceWords.LackingAges(series.Name, value.Month.Year, lacking);
        }
    }
}
