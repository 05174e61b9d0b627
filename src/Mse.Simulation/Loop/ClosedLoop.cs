using System.Runtime.CompilerServices;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>The closed loop, for fisheries that step together. One instance serves one thread, and reuses its buffers.</summary>
internal sealed class ClosedLoop(OperatingModel model, IReadOnlyList<Procedure> procedures, CancellationToken cancellation)
{
    private readonly List<(DataFeed Feed, Trace Trace)> buffers = [];
    private readonly int months = model.Dynamics.Timeline.Months;

    public void Run(IReadOnlyList<(Replicate Replicate, int Procedure)> lanes, Action<Trace> record)
    {
        IStocks stocks = model.Dynamics.Stock.Start([.. lanes.Select(lane => lane.Replicate.Future.Stock)]);
        Fishery[] fisheries = [.. lanes.Select((lane, index) => Start(lane.Replicate, lane.Procedure, stocks, index))];
        int longestLag = lanes.Max(lane => procedures[lane.Procedure].Policy.Lag);
        for (int month = model.Dynamics.Timeline.InterimMonths - longestLag; month < 0; month++)
            Advise(fisheries, month);
        Step(stocks, fisheries);
        for (int lane = 0; lane < lanes.Count; lane++)
        {
            fisheries[lane].Finish();
            record(Checked(buffers[lane].Trace));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(IStocks stocks, Fishery[] fisheries)
    {
        StockState[] states = stocks.States;
        double[] f = new double[fisheries.Length];
        var flows = new StockFlow[fisheries.Length];
        for (int month = 0; month < months; month++)
        {
            for (int lane = 0; lane < fisheries.Length; lane++)
                f[lane] = fisheries[lane].Implement(month, states[lane]);
            stocks.Step(month, f, flows);
            for (int lane = 0; lane < fisheries.Length; lane++)
                fisheries[lane].Observe(month, flows[lane]);
            Advise(fisheries, month);
        }
    }

    // Every lane estimates before any decides, so that a rule in another process gets them all in one message.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advise(Fishery[] fisheries, int month)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (Fishery fishery in fisheries)
            fishery.Estimate(month, cancellation);
        foreach (Fishery fishery in fisheries)
            fishery.Decide(month);
    }

    private Fishery Start(Replicate replicate, int procedure, IStocks stocks, int lane)
    {
        ObservationModel observation = model.Dynamics.Observation;
        if (lane == buffers.Count)
            buffers.Add((new DataFeed(observation, observation.History, months), NewTrace()));
        (DataFeed feed, Trace trace) = buffers[lane];
        trace.Procedure = procedure;
        trace.Replicate = replicate.Future.Draw.Replicate;
        trace.DrawRow = replicate.Future.Draw.Row;
        trace.Reference = replicate.Reference;
        trace.InterimReference = replicate.InterimReference;
        trace.Estimates.Clear();
        return new Fishery(model, replicate, procedures[procedure], stocks, lane, feed, trace);
    }

    private Trace NewTrace() =>
        new(
            months - model.Dynamics.Timeline.InterimMonths,
            model.Dynamics.Timeline.InterimMonths,
            model.Dynamics.Stock.Fleets?.Names.Count ?? 0
        )
        {
            FIsHarvestRate = model.Dynamics.Stock.FIsHarvestRate,
            HasPredation = model.Dynamics.Stock.HasPredation,
        };

    // NaN and infinity never wash out of a stock, so the last month shows them.
    private Trace Checked(Trace trace) =>
        trace.Months[^1] is var last && double.IsFinite(last.Ssb + last.Biomass + last.Catch + last.F)
            ? trace
            : throw new RunException(
                Invariant($"replicate {trace.Replicate + 1} of '{model.Name}' under ")
                    + Invariant($"'{procedures[trace.Procedure].Name}' left the range of numbers. ")
                    + "Check that model's parameters for extreme values."
            );
}
