namespace Mse.Assessment;

/// <summary>
/// Released data by calendar year, for the estimators that step by the year. A missing month is never taken as no catch.
/// </summary>
internal sealed class YearlyData
{
    private const int LeastKnownMonths = 6;

    private readonly Observations data;
    private readonly double[] months;

    public YearlyData(Observations data)
    {
        this.data = data;
        FirstYear = data.First.Year + (data.First.Number > 1 ? 1 : 0);
        LastYear = (data.First + data.Catch.Length).Year - 1;
        while (FirstYear <= LastYear && !IsKnown(FirstYear))
            FirstYear++;
        months = Count > 0 ? CatchGaps.BridgedByEffort(data)[Offset(FirstYear)..Offset(LastYear + 1)] : [];
        double usual = months.Take(12).Where(double.IsFinite).DefaultIfEmpty().Average();
        for (int month = 0; month < months.Length; month++)
        {
            if (double.IsNaN(months[month]))
                months[month] = month >= 12 ? months[month - 12] : usual;
        }
    }

    /// <summary>The first calendar year with at least half of its months known.</summary>
    public int FirstYear { get; }

    /// <summary>The last year whose December has been released.</summary>
    public int LastYear { get; }

    public int Count => Math.Max(0, LastYear - FirstYear + 1);

    /// <summary>
    /// Whether at least half of the last year's months are known. If not, its catch is too much of a guess to advise on.
    /// </summary>
    public bool IsCurrent => Count > 0 && IsKnown(LastYear);

    /// <summary>
    /// A year's twelve catches. A missing one is its effort x the year's catch rate, else the same month of the year before,
    /// else the mean month of the first year.
    /// </summary>
    public double[] Months(int year) => months.AsSpan(12 * (year - FirstYear), 12).ToArray();

    /// <summary>Each year's sum of <see cref="Months"/>.</summary>
    public double[] Catch() => [.. Enumerable.Range(FirstYear, Count).Select(year => Months(year).Sum())];

    /// <summary>
    /// Each year's catch over its effort, from the months that have both. NaN where there is no effort or no catch.
    /// </summary>
    public double[] CatchRate() =>
        [
            .. Enumerable
                .Range(FirstYear, Count)
                .Select(year =>
                    CatchGaps.CatchPerEffort(data, year) is > 0 and var rate ? data.CatchRateScale * rate : double.NaN
                ),
        ];

    /// <summary>
    /// The mean of a series' values in each year and the log sd reported with them, NaN where there are none.
    /// Both have one year more than <see cref="Catch"/>, for values taken since its last year ended.
    /// </summary>
    public (double[] Values, double[] LogSd) Series(string name)
    {
        double[] values = new double[Count + 1];
        double[] logSd = new double[Count + 1];
        double[] counts = new double[Count + 1];
        IReadOnlyList<Observation> series = data.Series(name);
        for (int k = 0; k < series.Count; k++)
        {
            Observation observation = series[k];
            int i = observation.Month.Year - FirstYear;
            if (i < 0 || i > Count || double.IsNaN(observation.Value))
                continue;
            values[i] = values[i] + observation.Value;
            logSd[i] = logSd[i] + observation.LogSd * observation.LogSd;
            counts[i] = counts[i] + 1;
        }

        for (int i = 0; i <= Count; i++)
        {
            values[i] = values[i] / counts[i];
            logSd[i] = Math.Sqrt(logSd[i]) / counts[i];
        }
        return (values, logSd);
    }

    /// <summary>For each year of <see cref="Series"/>, how many values were taken in each of its months.</summary>
    public double[][] SeriesMonths(string name)
    {
        double[][] counts = [.. Enumerable.Range(0, Count + 1).Select(_ => new double[12])];
        foreach (Observation observation in data.Series(name))
        {
            int year = observation.Month.Year - FirstYear;
            if (year >= 0 && year <= Count && !double.IsNaN(observation.Value))
                counts[year][observation.Month.Number - 1]++;
        }

        return counts;
    }

    /// <summary>For each year of <see cref="CatchRate"/>, the effort of each month that counts in it.</summary>
    public double[][] EffortMonths() =>
        [
            .. Enumerable
                .Range(FirstYear, Count)
                .Select(year =>
                    Enumerable
                        .Range(Offset(year), 12)
                        .Select(month => data.Effort[month] > 0 && data.Catch[month] >= 0 ? data.Effort[month] : 0)
                        .ToArray()
                ),
        ];

    private int Offset(int year) => new Month(year, 1) - data.First;

    // A closed month is known to have no catch.
    private bool IsKnown(int year) =>
        Enumerable.Range(Offset(year), 12).Count(month => !double.IsNaN(data.Catch[month]) || data.Effort[month] == 0)
        >= LeastKnownMonths;
}
