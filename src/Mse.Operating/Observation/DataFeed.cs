using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>
/// Holds data back until their release.
/// It is the only way into a procedure's <see cref="Observations"/>, for simulated and real data alike.
/// </summary>
internal sealed class DataFeed
{
    private readonly History history;
    private readonly int delay;
    private readonly int historyCount;
    private readonly double[] catches;
    private readonly double[] efforts;
    private readonly List<Release> waiting = [];
    private int known;
    private int released;
    private int historyReleased;

    public DataFeed(ObservationModel model, History history, int futureMonths)
    {
        this.history = history;
        delay = model.Delay;
        historyCount = history.Releases.Count;
        catches = [.. history.Catch, .. new double[futureMonths]];
        efforts = [.. history.Effort, .. new double[futureMonths]];
        Data = new Observations(history.First, model.Series.Select(series => series.Name))
        {
            CatchRateScale = model.CatchRateScale,
        };
    }

    public Observations Data { get; }

    /// <summary>Goes back to before the first release, with only the history known.</summary>
    public void Restart(double startingCatchRate)
    {
        known = history.Catch.Length;
        released = 0;
        historyReleased = 0;
        waiting.Clear();
        Data.Clear();
        Data.StartingCatchRate = startingCatchRate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double observedCatch, double reportedEffort)
    {
        catches[known] = observedCatch;
        efforts[known++] = reportedEffort;
    }

    public void Add(Release release) => waiting.Add(release);

    /// <summary>Hands over all that is due by the end of a month.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReleaseAfter(Month month)
    {
        for (int due = Math.Min(known, month - history.First + 1 - delay); released < due; released++)
            Data.AddMonth(catches[released], efforts[released]);
        if (waiting.Count > 0 || historyReleased < historyCount)
            ReleaseSeries(month);
    }

    /// <summary>Hands over the series' values that are still held back, once no decision is left to see them.</summary>
    public void ReleaseAllSeries()
    {
        if (waiting.Count > 0)
            ReleaseSeries(new Month { Serial = int.MaxValue });
    }

    private void ReleaseSeries(Month month)
    {
        for (; historyReleased < historyCount && history.Releases[historyReleased].After - month <= 0; historyReleased++)
            Data.Add(history.Releases[historyReleased].Series, history.Releases[historyReleased].Value);
        for (int index = 0; index < waiting.Count; index++)
        {
            if (waiting[index].After - month > 0)
                continue;
            Data.Add(waiting[index].Series, waiting[index].Value);
            waiting.RemoveAt(index--);
        }
    }
}
