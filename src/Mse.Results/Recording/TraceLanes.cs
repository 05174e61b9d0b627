using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>The futures of one vector, whatever its width. The loop reuses them, so copy what you keep.</summary>
internal interface ITraces
{
    int Count { get; }

    /// <summary>A future's trace, without its months and years.</summary>
    Trace this[int lane] { get; }

    /// <summary>The same with them.</summary>
    Trace Unpack(int lane);

    void Score(StockZones zones, ScoreWindow window, ScoreLanes scores);
}

/// <summary>The months of a future in each lane, beside each one's own <see cref="Trace"/>.</summary>
internal sealed class TraceLanes<T>(int months, int interimMonths = 0, int fleets = 0) : ITraces
    where T : struct, ILanes<T>
{
    private readonly Trace[] traces = [.. Enumerable.Range(0, T.Count).Select(_ => new Trace(months, interimMonths, fleets))];
    private LevelLanes<T>[] levels = new LevelLanes<T>[1];

    // Zero where every month has the first one's levels.
    private int levelStep;

    public int Count { get; set; }

    /// <summary>Along the timeline: any interim, and then the run.</summary>
    public MonthLanes<T>[] Timeline { get; } = new MonthLanes<T>[interimMonths + months];

    /// <summary>Those of the run.</summary>
    public Span<MonthLanes<T>> Months => Timeline.AsSpan(interimMonths);

    public (T FRatio, T ZRatio)[] Years { get; } = new (T, T)[months / 12];

    /// <summary>Whether a year's F is its catch over its first biomass.</summary>
    public bool FIsHarvestRate { get; init; }

    public bool HasPredation { get; init; }

    public bool HasFleets => fleets > 0;

    public Trace this[int lane] => traces[lane];

    /// <summary>In a month of the run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly LevelLanes<T> Levels(int month) => ref levels[month * levelStep];

    /// <summary>Takes the levels from the traces. They are steady if they are the same in every month.</summary>
    public void WeaveLevels(bool areSteady)
    {
        levelStep = areSteady ? 0 : 1;
        if (!areSteady && levels.Length < months)
            levels = new LevelLanes<T>[months];
        for (int lane = 0; lane < T.Count; lane++)
        {
            ReferenceLevels[] own = traces[Math.Min(lane, Count - 1)].Reference;
            for (int month = 0; month < (areSteady ? 1 : months); month++)
                levels[month].Set(lane, own[month]);
        }
    }

    /// <summary>Call it when the last month is recorded.</summary>
    public void CloseYears()
    {
        for (int year = 0; year < Years.Length; year++)
            Years[year] = YearMortality.Of(this, year);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Trace Unpack(int lane)
    {
        Trace trace = traces[lane];
        for (int month = 0; month < Timeline.Length; month++)
            Timeline[month]
                .CopyTo(lane, out month < interimMonths ? ref trace.Interim[month] : ref trace.Months[month - interimMonths]);
        for (int year = 0; year < Years.Length; year++)
            trace.Years[year] = (Years[year].FRatio.Lane(lane), Years[year].ZRatio.Lane(lane));
        return trace;
    }

    public void Score(StockZones zones, ScoreWindow window, ScoreLanes scores) =>
        new Scorer<T>(this, zones, window, scores).Score();
}
