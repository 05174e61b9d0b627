namespace Mse.Assessment;

/// <summary>Released data by calendar year, for the estimators that step by the year. A missing month is never taken as no catch.</summary>
internal sealed class YearlyData
{
    private readonly Observations data;

    public YearlyData(Observations data)
    {
        this.data = data;
        int first = data.First.Year + (data.First.Number > 1 ? 1 : 0), last = (data.First + data.Catch.Length).Year - 1;
        while (first <= last && double.IsNaN(Total(first))) first++;
        while (last >= first && double.IsNaN(Total(last))) last--;
        FirstYear = first;
        Catch = new double[Math.Max(0, last - first + 1)];
        for (int i = 0; i < Catch.Length; i++) Catch[i] = Total(first + i);
    }

    public int FirstYear { get; }

    /// <summary>From the first to the last year whose twelve months are all known. NaN for a year between them that lacks a month.</summary>
    public double[] Catch { get; }

    public int Count => Catch.Length;

    /// <summary>
    /// <see cref="Catch"/> with its gaps bridged: a missing month takes the catch of the same month in the nearest earlier year that has one.
    /// </summary>
    public double[] BridgedCatch()
    {
        double[] bridged = [.. Catch];
        for (int i = 0; i < bridged.Length; i++)
        {
            if (!double.IsNaN(bridged[i])) continue;
            bridged[i] = 0;
            for (int month = Offset(FirstYear + i); month < Offset(FirstYear + i + 1); month++)
            {
                int known = month;
                while (double.IsNaN(data.Catch[known])) known -= 12;
                bridged[i] += data.Catch[known];
            }
        }

        return bridged;
    }

    /// <summary>Each year's catch over its effort, from the months that have both. NaN where there is no effort or no catch.</summary>
    public double[] CatchRate()
    {
        double[] rates = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            double landed = 0, effort = 0;
            for (int month = Offset(FirstYear + i), end = month + 12; month < end; month++)
            {
                if (data.Effort[month] > 0 && data.Catch[month] >= 0) (landed, effort) = (landed + data.Catch[month], effort + data.Effort[month]);
            }

            rates[i] = landed > 0 ? data.CatchRateScale * landed / effort : double.NaN;
        }

        return rates;
    }

    /// <summary>
    /// The mean of a series' values in each year and the log sd reported with them, NaN where there are none.
    /// Both have one year more than <see cref="Catch"/>, for values taken since its last year ended.
    /// </summary>
    public (double[] Values, double[] LogSd) Series(string name)
    {
        double[] values = new double[Count + 1], logSd = new double[Count + 1], counts = new double[Count + 1];
        IReadOnlyList<Observation> series = data.Series(name);
        for (int k = 0; k < series.Count; k++)
        {
            Observation observation = series[k];
            int i = observation.Month.Year - FirstYear;
            if (i < 0 || i > Count || double.IsNaN(observation.Value)) continue;
            (values[i], logSd[i], counts[i]) = (values[i] + observation.Value, logSd[i] + observation.LogSd * observation.LogSd, counts[i] + 1);
        }

        for (int i = 0; i <= Count; i++) (values[i], logSd[i]) = (values[i] / counts[i], Math.Sqrt(logSd[i]) / counts[i]);
        return (values, logSd);
    }

    /// <summary>For each year of <see cref="Series"/>, the mean share of the year that had passed when its values were taken.</summary>
    public double[] Timing(string name)
    {
        double[] months = new double[Count + 1], counts = new double[Count + 1];
        foreach (Observation observation in data.Series(name))
        {
            int i = observation.Month.Year - FirstYear;
            if (i >= 0 && i <= Count && !double.IsNaN(observation.Value))
                (months[i], counts[i]) = (months[i] + observation.Month.Number - 1, counts[i] + 1);
        }

        return [.. months.Zip(counts, (sum, count) => sum / (12 * Math.Max(count, 1)))];
    }

    private int Offset(int year) => new Month(year, 1) - data.First;

    private double Total(int year)
    {
        double total = 0;
        foreach (double month in data.Catch.Slice(Offset(year), 12)) total += month;
        return total;
    }
}
