namespace Mse.Assessment;

/// <summary>
/// The released catch in numbers, by month from January of a first year.
/// A series of numbers is used where it reaches, and elsewhere the reported catch, bridged by effort, over the mean weight.
/// One not yet released has the catch that is settled for it.
/// Any other takes the same month of the year before, and failing that the mean month.
/// </summary>
internal sealed class CatchInNumbers
{
    private const int WeighedMonths = 36;

    private readonly double[] reported;
    private readonly double[] numbers;

    // The months of a total whose reported catch is not all known.
    // Their numbers are a guess, which would mislead the mean weight.
    private readonly HashSet<int> spreadEvenly = [];

    public CatchInNumbers(
        Observations data,
        Func<Month, double> settledCatch,
        IReadOnlyList<Observation> series,
        double? statedWeight,
        Month first,
        Month end
    )
    {
        reported = new double[end - first];
        numbers = new double[end - first];
        double[] released = CatchGaps.BridgedByEffort(data);
        for (int month = 0, place = first - data.First; month < reported.Length; month++, place++)
        {
            reported[month] = place >= 0 && place < released.Length ? released[place] : double.NaN;
            numbers[month] = double.NaN;
        }
        for (int place = 0; place < series.Count; place++)
            Spread(series[place].Value, series[place].Month - first, Period(series, place));

        MeanWeight = statedWeight ?? (RecentWeight(spreadEvenly) is > 0 and double weight ? weight : RecentWeight([]));
        for (int month = 0; month < numbers.Length; month++)
        {
            double landed = first + month - data.End < 0 ? reported[month] : settledCatch(first + month);
            if (double.IsNaN(numbers[month]))
                numbers[month] = landed == 0 ? 0 : landed / MeanWeight;
        }

        FirstKnown = Array.FindIndex(numbers, double.IsFinite);
        double mean = numbers.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        for (int month = 0; month < numbers.Length; month++)
        {
            if (double.IsNaN(numbers[month]))
                numbers[month] = month - 12 >= FirstKnown ? numbers[month - 12] : mean;
        }
    }

    /// <summary>The stock's unit of catch for one unit of numbers. NaN if the data do not give it yet.</summary>
    public double MeanWeight { get; }

    /// <summary>The first month with a known catch, counted from 0, or -1.</summary>
    public int FirstKnown { get; }

    /// <summary>
    /// The month after the last that a series of totals covers. It may be released before the reported catch of those months.
    /// </summary>
    public static Month EndOf(IReadOnlyList<Observation> series) =>
        series.Count > 1 ? series[^1].Month + Period(series, series.Count - 1) : default;

    /// <summary>The catch so far in a year, counted from 0.</summary>
    public double Year(int year)
    {
        double total = 0;
        for (int month = 12 * year; month < Math.Min(numbers.Length, 12 * year + 12); month++)
            total += numbers[month];
        return total;
    }

    // A total is dated by its first month, and lasts until the next one. The newest lasts as long as its like a year before.
    private static int Period(IReadOnlyList<Observation> series, int place)
    {
        int Gap(int from) => from >= 0 && from + 1 < series.Count ? series[from + 1].Month - series[from].Month : 0;
        if (place + 1 < series.Count)
            return Gap(place - 1) == 1 && Gap(place + 1) == 1 ? 1 : Math.Min(12, Gap(place));
        for (int earlier = place - 1; earlier >= 0 && series[place].Month - series[earlier].Month <= 12; earlier--)
        {
            if (series[place].Month - series[earlier].Month == 12)
                return Period(series, earlier);
        }

        return Gap(place - 1) is > 0 and < 12 and int last ? last : 12;
    }

    // A total is shared among its months like the reported catch, or evenly where that is not known.
    private void Spread(double total, int from, int months)
    {
        int end = Math.Min(from + months, numbers.Length);
        double landed = from < 0 ? double.NaN : 0;
        for (int month = Math.Max(0, from); month < end; month++)
            landed += reported[month];
        for (int month = Math.Max(0, from); month < end; month++)
            numbers[month] = total * (landed > 0 ? reported[month] / landed : 1.0 / (end - from));
        for (int month = Math.Max(0, from); month < end && double.IsNaN(landed); month++)
            spreadEvenly.Add(month);
    }

    private double RecentWeight(HashSet<int> leftOut)
    {
        double landed = 0;
        double caught = 0;
        for (int month = numbers.Length - 1, found = 0; month >= 0 && found < WeighedMonths; month--)
        {
            if (!(reported[month] > 0 && numbers[month] > 0) || leftOut.Contains(month))
                continue;
            landed += reported[month];
            caught += numbers[month];
            found++;
        }

        return landed / caught;
    }
}
