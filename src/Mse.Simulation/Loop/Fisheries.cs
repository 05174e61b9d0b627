using System.Runtime.CompilerServices;
using Mse.Hcr;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// The stages of the loop for one vector, with a future under a procedure in each lane.
/// Months count along the timeline, from any interim.
/// </summary>
internal sealed class Fisheries<T>
    where T : struct, ILanes<T>
{
    private readonly OperatingModel model;
    private readonly Procedure[] procedures;
    private readonly FutureLanes<T> futures;
    private readonly IStocks stocks;
    private readonly StockLanes stock;
    private readonly int first;
    private readonly Manager<T> manager;
    private readonly Fleet<T> fleet;
    private readonly DataFeed<T> feed;
    private readonly MonthLanes<T>[] records;
    private readonly CatchRateRule<T>? indexed;
    private readonly Month start;
    private readonly int interim;
    private readonly PolicyForm form;

    // Empty under a rule that is written across lanes, which has neither series nor an estimator.
    private readonly Fishery[] singles = [];
    private Permit<T> permit;
    private T januaryBiomass;

    /// <summary>The procedures are by lane, and <paramref name="first"/> is the first lane's place among the stocks.</summary>
    public Fisheries(OperatingModel model, Procedure[] procedures, FutureLanes<T> futures, IStocks stocks, int first)
    {
        this.model = model;
        this.procedures = procedures;
        this.futures = futures;
        this.stocks = stocks;
        this.first = first;
        stock = stocks.State;
        feed = futures.Feed;
        records = futures.Trace.Timeline;
        start = model.Dynamics.Timeline.Start;
        interim = model.Dynamics.Timeline.InterimMonths;
        Policy[] policies = Array.ConvertAll(procedures, procedure => procedure.Policy);
        form = policies[0].Form;
        ILaneRule<T>? rule = policies[0].Rule.LaneSettings?.Create(policies, feed.Reports);
        indexed = rule as CatchRateRule<T>;
        if (rule is null)
            singles =
            [
                .. procedures.Select(
                    (procedure, lane) =>
                        new Fishery(model, futures.Replicates[lane], procedure, stocks, first + lane, feed.OpenNext())
                ),
            ];

        // Surveys are scaled to the stock as it was, and a forecast must know the terms.
        for (int lane = 0; lane < policies.Length; lane++)
            stocks.FleetsOf(first + lane)?.Impose(policies[lane].Fleets, form.Control);
        rule ??= new RuleAdapter<T>(Array.ConvertAll(singles, single => single.StartRule()));
        manager = new Manager<T>(policies, Array.ConvertAll(procedures, model.BackgroundOf), rule);
        T maxEffort = Lanes.Of<T, Policy>(policies, policy => policy.Limits?.MaxEffort ?? double.PositiveInfinity);
        var terms = new FleetTerms(form.Control, form.Every, form.ClosedMonths, ByQuarter: form.HasBudget);
        fleet = new Fleet<T>(futures.Fleet, terms, maxEffort, futures.SplitsQuota, stocks, first);
    }

    /// <summary>Whether the stocks must solve for F, between <see cref="Aim"/> and <see cref="Fish"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AimsAtCatch(int month) =>
        month < interim ? model.Dynamics.Interim!.AimsAtCatch : form.Control == Control.CatchPerYear;

    /// <summary>Gives the fleet the advice in force.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Aim(int month)
    {
        if (month < interim)
        {
            AimInInterim(month);
            return;
        }

        manager.Open(month - interim, out permit);
        fleet.Aim(month, permit);
    }

    /// <summary>Sets the stocks' F, and records them as the month finds them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fish(int month)
    {
        FishingLanes<T> fishing;
        if (month < interim)
            fleet.Fish(month, out fishing);
        else
            fleet.Fish(month, permit, out fishing);
        ref MonthLanes<T> record = ref records[month];
        record.Ssb = Lanes.At<T>(stock.Ssb, first);
        record.Biomass = Lanes.At<T>(stock.Biomass, first);
        record.ExploitableBiomass = Lanes.At<T>(stock.ExploitableBiomass, first);
        record.F = fishing.F;
        record.Effort = fishing.Effort;
        record.ObservedEffort = fishing.ReportedEffort;
        record.Allowance = fishing.Allowance;
        record.AdvisedCatch = fishing.AdvisedCatch;
        record.BindingLimit = fishing.BindingLimit;
        if (month >= interim)
            Account(month, ref record);
        for (int lane = 0; lane < singles.Length; lane++)
            singles[lane].AtStartOf(month, fleet.Efficiency.Lane(lane));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(int month)
    {
        ref MonthLanes<T> record = ref records[month];
        record.Catch = Lanes.At<T>(stock.Catch, first);
        record.Recruits = Lanes.At<T>(stock.Recruits, first);
        record.NaturalMortality = Lanes.At<T>(stock.NaturalMortality, first);
        record.ObservedCatch = record.Catch * futures.CatchFactors[month];
        feed.Add(record.ObservedCatch, record.ObservedEffort);
        if (futures.Trace.HasFleets && month >= interim)
            RecordFleets(month);
        for (int lane = 0; lane < singles.Length; lane++)
            singles[lane].AtEndOf(month, record.Catch.Lane(lane), record.ObservedEffort.Lane(lane), record.F.Lane(lane));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Estimate(int month, CancellationToken cancellation)
    {
        if (manager.NextDecision != month - interim)
            return;
        feed.ReleaseAfter(start + month);
        foreach (Fishery single in singles)
            single.BeforeDeciding(month);
        manager.Assess(cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(int month)
    {
        bool decides = manager.NextDecision == month - interim;
        if (decides)
            manager.Decide();
        T status = (int)EstimatorStatus.NotRun;
        if (singles.Length > 0 && (decides || month == interim))
            status = NoteEstimates(month, decides);
        if (month < 0)
            return;
        ref MonthLanes<T> record = ref records[month];
        record.RuleZone = manager.Latest.ScoredZone;
        record.Index = indexed is not null && month >= interim ? indexed.Index : ObservedCatchRate(record);
        record.EstimatorStatus = status;
    }

    /// <summary>The first lane's decision, if it has just made one.</summary>
    public DecisionRecord? DecisionAfter(int month)
    {
        if (month - interim < -form.Lag || manager.NextDecision - form.Every != month - interim)
            return null;
        FisheryRule? single = singles.Length > 0 ? singles[0].Rule : null;
        Estimate? estimate = single is { FitFailed: false } ? single.Estimate : null;
        IShowsWorking? shown = single is null ? indexed : single.Rule as IShowsWorking;
        return new DecisionRecord(month - interim, manager.Latest[0], shown?.Working(estimate), estimate);
    }

    /// <summary>Completes the traces with what only the whole future shows.</summary>
    public ITraces Finish()
    {
        TraceLanes<T> trace = futures.Trace;
        trace.CloseYears();
        for (int lane = 0; lane < singles.Length; lane++)
            singles[lane].Finish(trace[lane], month => records[month].Ssb.Lane(lane));

        // NaN and infinity never wash out of a stock, so the last month shows them.
        T last = records[^1].Ssb + records[^1].Biomass + records[^1].Catch + records[^1].F;
        for (int lane = 0; lane < procedures.Length; lane++)
        {
            if (!double.IsFinite(last.Lane(lane)))
                throw OutOfRange(trace[lane].Replicate, procedures[lane]);
        }

        return trace;
    }

    private void AimInInterim(int month)
    {
        InterimFishing fishing = model.Dynamics.Interim!;
        if (month == 0 || (start + month).Number == 1)
            januaryBiomass = Lanes.At<T>(stock.Biomass, first);
        T aim = 0;
        foreach ((int lane, Replicate replicate) in futures.Replicates.Index())
            aim.Lane(lane) = fishing.Aim(month, replicate.Future, replicate.Usual.Year.CatchPerF, januaryBiomass.Lane(lane));
        fleet.Aim(month, aim, fishing.AimsAtCatch);
    }

    // A limit that the fleet cannot reach cuts nothing. It was the latest decision one lag ago.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Account(int month, ref MonthLanes<T> record)
    {
        manager.Budget?.Charge(record.ObservedEffort);
        T isHeldBack = record.BindingLimit.Is(BindingLimit.MaxF) | record.BindingLimit.Is(BindingLimit.MaxEffort);
        record.ZoneInForce = T.Select(isHeldBack, (int)Zone.Target, permit.Advice.ScoredZone);
        if (!T.Any(isHeldBack) || month - form.Lag < interim)
            return;
        ref T said = ref records[month - form.Lag].RuleZone;
        said = T.Select(isHeldBack, (int)Zone.Target, said);
    }

    private void RecordFleets(int month)
    {
        for (int lane = 0; lane < procedures.Length; lane++)
            stocks.FleetsOf(first + lane)!.Months.CopyTo(futures.Trace[lane].FleetsIn(month - interim));
    }

    private T NoteEstimates(int month, bool decided)
    {
        T status = 0;
        for (int lane = 0; lane < singles.Length; lane++)
            status.Lane(lane) = (int)singles[lane].NoteEstimate(month, decided, futures.Trace[lane]);
        return status;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T ObservedCatchRate(in MonthLanes<T> record) =>
        T.Select(
            record.ObservedEffort > 0,
            feed.Reports.CatchRateScale * record.ObservedCatch / record.ObservedEffort,
            double.NaN
        );

    private RunException OutOfRange(int replicate, Procedure procedure) =>
        new(
            Invariant($"replicate {replicate + 1} of '{model.Name}' under '{procedure.Name}' left the range of numbers. ")
                + "Check that model's parameters for extreme values."
        );
}
