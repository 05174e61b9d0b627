using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// The luck of a replicate in each lane, and the room for its data and its trace. It is reused from block to block.
/// </summary>
internal sealed class FutureLanes<T>(OperatingDynamics dynamics)
    where T : struct, ILanes<T>
{
    private T startingCatchRate;

    public Replicate[] Replicates { get; private set; } = [];

    public FleetLanes<T> Fleet { get; } = new(dynamics.Timeline.Months);

    /// <summary>By month of the timeline, what the reported catch is of the true one.</summary>
    public T[] CatchFactors { get; } = new T[dynamics.Timeline.Months];

    /// <summary>By lane, whether the stock needs a <see cref="QuotaSplit"/>.</summary>
    public bool[] SplitsQuota { get; private set; } = [];

    public DataFeed<T> Feed { get; } = new(dynamics.Observation, dynamics.Observation.History, dynamics.Timeline.Months);

    public TraceLanes<T> Trace { get; } =
        new(
            dynamics.Timeline.Months - dynamics.Timeline.InterimMonths,
            dynamics.Timeline.InterimMonths,
            dynamics.Stock.Fleets?.Names.Count ?? 0
        )
        {
            FIsHarvestRate = dynamics.Stock.FIsHarvestRate,
            HasPredation = dynamics.Stock.HasPredation,
        };

    /// <summary>The stocks have not been stepped, and <paramref name="first"/> is the first lane's place among them.</summary>
    public void Load(Lane[] lanes, IStocks stocks, int first)
    {
        Replicate[] replicates = Array.ConvertAll(lanes, lane => lane.Replicate);
        if (!replicates.AsSpan().SequenceEqual(Replicates))
            Weave(replicates, stocks, first);
        Feed.Restart(startingCatchRate);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            Trace[lane].Procedure = lanes[lane].Procedure;
            Trace[lane].Estimates.Clear();
            Trace[lane].Series = [];
        }
    }

    private void Weave(Replicate[] replicates, IStocks stocks, int first)
    {
        Replicates = replicates;
        Trace.Count = replicates.Length;
        foreach ((int lane, Replicate replicate) in replicates.Index())
        {
            if (double.IsNaN(replicate.StartingCatchRate))
                replicate.StartingCatchRate = dynamics.StartingCatchRate(replicate.Future, stocks, first + lane);
            Trace[lane].Replicate = replicate.Future.Draw.Replicate;
            Trace[lane].DrawRow = replicate.Future.Draw.Row;
            Trace[lane].Reference = replicate.Reference;
            Trace[lane].InterimReference = replicate.InterimReference;
        }

        Trace.WeaveLevels(Array.TrueForAll(replicates, replicate => replicate.HasSteadyReference));
        Fleet.Load(Array.ConvertAll(replicates, replicate => replicate.Future.Fleet));
        Lanes.Weave<T, Replicate>(replicates, replicate => replicate.Future.Observation.CatchFactors, CatchFactors);
        startingCatchRate = Lanes.Of<T, Replicate>(replicates, replicate => replicate.StartingCatchRate);
        SplitsQuota = Array.ConvertAll(replicates, replicate => replicate.Usual.Year.CatchPerF is not null);
    }
}
