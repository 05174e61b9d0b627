using System.Runtime.CompilerServices;
using Mse.Hcr;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// One future under one procedure: the stages of the loop for a single lane. Months count along the timeline, from any interim.
/// </summary>
internal sealed class Fishery
{
    private readonly OperatingDynamics dynamics;
    private readonly Replicate replicate;
    private readonly Policy policy;
    private readonly Manager manager;
    private readonly Fleet fleet;
    private readonly IFleets? fleets;
    private readonly DataFeed feed;
    private readonly SeriesSampler[] samplers = [];
    private readonly CatchRateRule? indexed;
    private readonly Truth? truth;
    private readonly Trace trace;
    private readonly MonthRecord[] records;
    private readonly double[] catchFactors;
    private readonly Month start;
    private readonly int interim;
    private readonly bool hasEstimator;
    private readonly bool scoresEstimates;
    private readonly IReadOnlyList<string> seriesRead;
    private double januaryBiomass;
    private bool failedBeforeStart;

    public Fishery(
        OperatingModel model,
        Replicate replicate,
        Procedure procedure,
        IStocks stocks,
        int lane,
        DataFeed feed,
        Trace trace
    )
    {
        this.replicate = replicate;
        this.feed = feed;
        this.trace = trace;
        dynamics = model.Dynamics;
        policy = procedure.Policy;
        records = trace.Months;
        start = dynamics.Timeline.Start;
        interim = dynamics.Timeline.InterimMonths;
        Future future = replicate.Future;
        catchFactors = future.Observation.CatchFactors;
        if (double.IsNaN(replicate.StartingCatchRate))
            replicate.StartingCatchRate = dynamics.StartingCatchRate(future, stocks, lane);
        feed.Restart(replicate.StartingCatchRate);
        ObservationModel observation = dynamics.Observation;
        if (observation.Series.Length > 0)
            samplers =
            [
                .. observation.Series.Select(series => new SeriesSampler(
                    series,
                    observation,
                    future.Observation,
                    dynamics.Timeline,
                    stocks,
                    lane
                )),
            ];

        foreach (SeriesSampler sampler in samplers)
            sampler.TakePast(future.Stock, feed);
        fleets = stocks.FleetsOf(lane);
        fleets?.Impose(policy.Fleets, policy.Rule.Control);
        hasEstimator = procedure.Estimators is not null;
        scoresEstimates = procedure.OtherBasisIn(model) is null;
        seriesRead = procedure.SeriesReadIn(model);
        truth = hasEstimator && !procedure.Refits ? new Truth(dynamics, replicate, stocks, lane) : null;
        var background = new Background(
            dynamics.Timeline.RunStart,
            procedure.InitialIn(model),
            dynamics.Season,
            dynamics.EarlierCatch
        );
        manager = new Manager(policy, procedure.Estimators?[model.Name].Create(truth), feed.Data, background);
        indexed = policy.Rule.ReadsCatchRate ? manager.Rule as CatchRateRule : null;
        var terms = new FleetTerms(
            policy.Rule.Control,
            policy.Every,
            policy.Limits?.ClosedMonths ?? 0,
            ByQuarter: manager.Budget is not null,
            policy.Limits?.MaxEffort ?? double.PositiveInfinity
        );
        fleet = new Fleet(future.Fleet, terms, splitsQuota: replicate.Usual.Year.CatchPerF is not null, stocks, lane);
    }

    /// <summary>Puts the advice in force into practice, records the stock as the month finds it, and returns F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Implement(int month, in StockState stock)
    {
        ref MonthRecord record = ref Record(month);
        Fishing fishing = month < interim ? FishInterim(month, stock) : FishUnderAdvice(month, ref record);
        record.Ssb = stock.Ssb;
        record.Biomass = stock.Biomass;
        record.ExploitableBiomass = stock.ExploitableBiomass;
        record.F = fishing.F;
        record.Effort = fishing.Effort;
        record.ObservedEffort = fishing.ReportedEffort;
        record.Allowance = fishing.Allowance;
        record.AdvisedCatch = fishing.AdvisedCatch;
        record.BindingLimit = fishing.BindingLimit;
        foreach (SeriesSampler sampler in samplers)
            sampler.AtStartOf(start + month, fleet.Efficiency(month), feed);
        return fishing.F;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(int month, in StockFlow flow)
    {
        ref MonthRecord record = ref Record(month);
        record.Catch = flow.Catch;
        record.Recruits = flow.Recruits;
        record.NaturalMortality = flow.NaturalMortality;
        record.ObservedCatch = flow.Catch * catchFactors[month];
        if (fleets is not null && month >= interim)
            fleets.Months.CopyTo(trace.FleetsIn(month - interim));
        feed.Add(record.ObservedCatch, record.ObservedEffort);
        foreach (SeriesSampler sampler in samplers)
            sampler.AtEndOf(start + month, flow.Catch, record.ObservedEffort, feed);
        truth?.NoteF(month, record.F);
        if (truth is not null && policy.DecidesAfter(month + dynamics.Observation.Delay - interim))
            truth.Keep(month);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Estimate(int month, CancellationToken cancellation)
    {
        if (!manager.DecidesAfter(month - interim))
            return;
        feed.ReleaseAfter(start + month);
        truth?.Deciding = month;
        manager.Assess(cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(int month)
    {
        EstimatorStatus status = EstimatorStatus.NotRun;
        if (manager.DecidesAfter(month - interim))
        {
            manager.Decide();
            if (hasEstimator)
                status = NoteEstimate(month);
        }

        if (month < 0)
            return;
        ref MonthRecord record = ref Record(month);
        record.RuleZone = manager.Latest.ScoredZone;
        record.Index = indexed is not null && month >= interim ? indexed.Index : ObservedCatchRate(record);
        record.EstimatorStatus = month == interim && failedBeforeStart ? EstimatorStatus.Failed : status;
    }

    /// <summary>Completes the trace with what only the whole future shows.</summary>
    public void Finish()
    {
        for (int place = 0; place < trace.Estimates.Count && scoresEstimates; place++)
            trace.Estimates[place] = trace.Estimates[place] with
            {
                TrueSsbRatio = TrueSsbRatio(trace.Estimates[place].Own.Month),
            };

        trace.Series = seriesRead.Count == 0 ? [] : SimulatedSeries();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref MonthRecord Record(int month) => ref month < interim ? ref trace.Interim[month] : ref records[month - interim];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ObservedCatchRate(in MonthRecord record) =>
        record.ObservedEffort > 0 ? feed.Data.CatchRateScale * record.ObservedCatch / record.ObservedEffort : double.NaN;

    private Fishing FishInterim(int month, in StockState stock)
    {
        if (month == 0 || (start + month).Number == 1)
            januaryBiomass = stock.Biomass;
        double f = dynamics.Interim!.F(month, replicate.Future, fleet, replicate.Usual.Year.CatchPerF, januaryBiomass);
        return fleet.Share(month, fleet.At(month, f));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Fishing FishUnderAdvice(int month, ref MonthRecord record)
    {
        Permit permit = manager.Open(month - interim);
        Fishing fishing = fleet.Share(month, fleet.Implement(month, permit));
        manager.Budget?.Charge(fishing.ReportedEffort);
        record.ZoneInForce = permit.Advice.ScoredZone;
        if (fishing.BindingLimit is not (BindingLimit.MaxF or BindingLimit.MaxEffort))
            return fishing;

        // A limit that the fleet cannot reach cuts nothing. It was the latest decision one lag ago.
        record.ZoneInForce = Zone.Target;
        if (month - policy.Lag >= interim)
            Record(month - policy.Lag).RuleZone = Zone.Target;
        return fishing;
    }

    private EstimatorStatus NoteEstimate(int month)
    {
        failedBeforeStart |= month < interim && manager.FitFailed;
        if (manager.FitFailed)
            return EstimatorStatus.Failed;
        Estimate estimate = manager.Estimate!.Value;
        DatedStatus own = estimate.Working?.Own ?? new DatedStatus(estimate.Month ?? start + (month + 1), estimate.SsbRatio);
        bool hiddenByFailure = month == interim && failedBeforeStart;
        if (month >= interim && !hiddenByFailure)
            trace.Estimates.Add(new EstimateRecord(month - interim, own, estimate.SsbRatio));
        return EstimatorStatus.Converged;
    }

    private double TrueSsbRatio(Month date)
    {
        int month = date - start;
        if (month < 0 || month >= dynamics.Timeline.Months)
            return double.NaN;
        return Record(month).Ssb / (month < interim ? trace.InterimReference[month] : trace.Reference[month - interim]).Ssb;
    }

    private IEnumerable<(string, Observation)> SimulatedSeries()
    {
        feed.ReleaseAllSeries();
        foreach (string name in seriesRead)
        {
            foreach (Observation value in feed.Data.Series(name).Where(value => value.Month - start >= 0))
                yield return (name, value);
        }
    }
}
