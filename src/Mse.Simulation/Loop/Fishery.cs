using System.Runtime.CompilerServices;
using Mse.Hcr;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>One future under one procedure: the stages of the loop for a single lane.</summary>
internal sealed class Fishery
{
    private readonly Manager manager;
    private readonly Fleet fleet;
    private readonly DataFeed feed;
    private readonly SeriesSampler[] samplers = [];
    private readonly CatchRateRule? indexed;
    private readonly Truth? truth;
    private readonly MonthRecord[] records;
    private readonly double[] catchFactors;
    private readonly Month start;
    private bool failedBeforeStart;

    public Fishery(World world, int worldIndex, Replicate replicate, Candidate candidate, IStocks stocks, int lane, DataFeed feed, Trace trace)
    {
        OperatingModel model = world.Model;
        Future future = replicate.Future;
        (this.feed, records, catchFactors, start) = (feed, trace.Months, future.Observation.CatchFactors, model.Timeline.Start);
        if (double.IsNaN(replicate.StartingCatchRate)) replicate.StartingCatchRate = model.StartingCatchRate(future, stocks, lane);
        feed.Restart(replicate.StartingCatchRate);
        if (model.Observation.Series.Length > 0)
            samplers = [.. model.Observation.Series.Select(series => new SeriesSampler(series, model.Observation, future.Observation, stocks, lane))];
        truth = candidate.Estimators is null ? null : new Truth(replicate, stocks, lane, start);
        manager = new Manager(candidate.Procedure, candidate.Estimators?[worldIndex](truth), feed.Data, start, candidate.InitialIn(world));
        indexed = manager.Rule as CatchRateRule;
        fleet = new Fleet(future.Fleet, candidate.Procedure.Rule.Control, candidate.Procedure.Limits?.ClosedMonths ?? 0, stocks, lane);
    }

    /// <summary>Puts the advice in force into practice, records the stock as the month finds it, and returns F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Implement(int month, in StockState stock)
    {
        Permit permit = manager.Open(month);
        Fishing fishing = fleet.Implement(month, permit);
        manager.Budget?.Charge(fishing.ReportedEffort);
        ref MonthRecord record = ref records[month];
        (record.Ssb, record.Biomass, record.ExploitableBiomass) = (stock.Ssb, stock.Biomass, stock.ExploitableBiomass);
        (record.F, record.Effort, record.ObservedEffort) = (fishing.F, fishing.Effort, fishing.ReportedEffort);
        (record.Allowance, record.AdvisedCatch, record.BindingLimit, record.ZoneInForce) = (fishing.Allowance, fishing.AdvisedCatch, fishing.BindingLimit,
            permit.Advice.Zone);
        foreach (SeriesSampler sampler in samplers) sampler.AtStartOf(start + month, feed);
        return fishing.F;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(int month, in StockFlow flow)
    {
        ref MonthRecord record = ref records[month];
        (record.Catch, record.Recruits, record.ObservedCatch) = (flow.Catch, flow.Recruits, flow.Catch * catchFactors[month]);
        feed.Add(record.ObservedCatch, record.ObservedEffort);
        foreach (SeriesSampler sampler in samplers) sampler.AtEndOf(start + month, flow.Catch, record.ObservedEffort, feed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Estimate(int month)
    {
        if (!manager.DecidesAfter(month)) return;
        feed.ReleaseAfter(start + month);
        truth?.ComingMonth = month + 1;
        manager.Assess();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(int month)
    {
        bool due = manager.DecidesAfter(month);
        if (due) manager.Decide();
        EstimatorStatus status = !due || truth is null ? EstimatorStatus.NotRun : manager.FitFailed ? EstimatorStatus.Failed : EstimatorStatus.Converged;
        if (month < 0)
        {
            failedBeforeStart |= status == EstimatorStatus.Failed;
            return;
        }

        ref MonthRecord record = ref records[month];
        record.RuleZone = manager.Latest.Zone;
        record.Index = indexed is not null ? indexed.Index : record.ObservedEffort > 0
            ? feed.Data.CatchRateScale * record.ObservedCatch / record.ObservedEffort : double.NaN;
        record.EstimatorStatus = month == 0 && failedBeforeStart ? EstimatorStatus.Failed : status;
        record.EstimatedSsbRatio = record.EstimatorStatus == EstimatorStatus.Converged ? manager.Estimate!.Value.SsbRatio : double.NaN;
    }
}
