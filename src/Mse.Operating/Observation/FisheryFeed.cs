namespace Mse.Operating;

/// <summary>One fishery's <see cref="Observations"/>, and the values of its series that are still held back.</summary>
internal sealed class FisheryFeed(ObservationModel model, History history)
{
    private readonly List<Release> waiting = [];
    private int historyReleased;

    public Observations Data { get; } =
        new(history.First, model.Series.Select(series => series.Name)) { CatchRateScale = model.CatchRateScale };

    public void Restart(double startingCatchRate)
    {
        historyReleased = 0;
        waiting.Clear();
        Data.Clear();
        Data.StartingCatchRate = startingCatchRate;
    }

    public void Add(Release release) => waiting.Add(release);

    /// <summary>Hands over the series' values that are still held back, once no decision is left to see them.</summary>
    public void ReleaseAllSeries()
    {
        if (waiting.Count > 0)
            ReleaseSeries(new Month { Serial = int.MaxValue });
    }

    /// <summary>Hands over those that are due by the end of a month.</summary>
    public void ReleaseSeries(Month month)
    {
        for (
            ;
            historyReleased < history.Releases.Count && history.Releases[historyReleased].After - month <= 0;
            historyReleased++
        )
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
