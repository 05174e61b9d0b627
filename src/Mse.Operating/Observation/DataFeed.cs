using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>
/// Holds data back until their release, for a fishery in each lane.
/// It is the only way to a procedure, for simulated and real data alike.
/// </summary>
internal sealed class DataFeed<T>
    where T : struct, ILanes<T>
{
    private readonly ObservationModel model;
    private readonly History history;
    private readonly T[] catches;
    private readonly T[] efforts;
    private readonly FisheryFeed?[] feeds = new FisheryFeed[T.Count];
    private int opened;
    private int known;

    public DataFeed(ObservationModel model, History history, int futureMonths)
    {
        this.model = model;
        this.history = history;
        catches = [.. history.Catch.Select(T.All), .. new T[futureMonths]];
        efforts = [.. history.Effort.Select(T.All), .. new T[futureMonths]];
        Reports = new ReportLanes<T>(catches, efforts, model.CatchRateScale);
    }

    /// <summary>For a rule that is written across lanes.</summary>
    public ReportLanes<T> Reports { get; }

    /// <summary>Goes back to before the first release, with only the history known.</summary>
    public void Restart(T startingCatchRate)
    {
        known = history.Catch.Length;
        opened = 0;
        Reports.Months = 0;
        Reports.StartingCatchRate = startingCatchRate;
    }

    /// <summary>The next lane's own feed, for a rule that is written for one fishery. Call it before any release.</summary>
    public FisheryFeed OpenNext()
    {
        FisheryFeed feed = feeds[opened] ??= new FisheryFeed(model, history);
        T starting = Reports.StartingCatchRate;
        feed.Restart(starting.Lane(opened++));
        return feed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T observedCatch, T reportedEffort)
    {
        catches[known] = observedCatch;
        efforts[known++] = reportedEffort;
    }

    /// <summary>Hands over all that is due by the end of a month.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReleaseAfter(Month month)
    {
        int before = Reports.Months;
        Reports.Months = Math.Max(before, Math.Min(known, month - history.First + 1 - model.Delay));
        if (opened > 0)
            ReleaseToEach(before, month);
    }

    private void ReleaseToEach(int first, Month month)
    {
        for (int lane = 0; lane < opened; lane++)
        {
            FisheryFeed feed = feeds[lane]!;
            for (int released = first; released < Reports.Months; released++)
                feed.Data.AddMonth(catches[released].Lane(lane), efforts[released].Lane(lane));
            feed.ReleaseSeries(month);
        }
    }
}
