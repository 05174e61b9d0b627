using Mse.Hcr;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// What a rule for one fishery needs beside the vector's stages: its surveys, the truth for an estimator that takes it,
/// and the record of its estimates. Months count along the timeline.
/// </summary>
internal sealed class Fishery
{
    private readonly OperatingModel model;
    private readonly Procedure procedure;
    private readonly Timeline timeline;
    private readonly FisheryFeed feed;
    private readonly IReadOnlyList<string> seriesRead;
    private readonly SeriesSampler[] samplers = [];
    private readonly Func<Truth>? newTruth;
    private Truth? truth;
    private bool failedBeforeStart;

    public Fishery(OperatingModel model, Replicate replicate, Procedure procedure, IStocks stocks, int lane, FisheryFeed feed)
    {
        this.model = model;
        this.procedure = procedure;
        this.feed = feed;
        timeline = model.Dynamics.Timeline;
        seriesRead = procedure.SeriesReadIn(model);
        ObservationModel observation = model.Dynamics.Observation;
        if (seriesRead.Count > 0 || procedure.Refits)
            samplers =
            [
                .. observation.Series.Select(series => new SeriesSampler(
                    series,
                    observation,
                    replicate.Future.Observation,
                    timeline,
                    stocks,
                    lane
                )),
            ];
        foreach (SeriesSampler sampler in samplers)
            sampler.TakePast(replicate.Future.Stock, feed);
        if (procedure.Estimators is not null && !procedure.Refits)
            newTruth = () => new Truth(model.Dynamics, replicate, stocks, lane);
    }

    /// <summary>Null until it is started.</summary>
    public FisheryRule? Rule { get; private set; }

    /// <summary>Call it once the procedure's terms for the fleets are imposed.</summary>
    public FisheryRule StartRule()
    {
        truth = newTruth?.Invoke();
        IEstimator? estimator = procedure.Estimators?[model.Name].Create(truth);
        return Rule = new FisheryRule(procedure.Policy, estimator, feed.Data, model.BackgroundOf(procedure));
    }

    /// <summary><paramref name="efficiency"/> is the fleet's.</summary>
    public void AtStartOf(int month, double efficiency)
    {
        foreach (SeriesSampler sampler in samplers)
            sampler.AtStartOf(timeline.Start + month, efficiency, feed);
    }

    public void AtEndOf(int month, double caught, double reportedEffort, double f)
    {
        foreach (SeriesSampler sampler in samplers)
            sampler.AtEndOf(timeline.Start + month, caught, reportedEffort, feed);
        truth?.NoteF(month, f);
        if (truth is not null && procedure.Policy.DecidesAfter(month + model.Dynamics.Observation.Delay - timeline.InterimMonths))
            truth.Keep(month);
    }

    public void BeforeDeciding(int month) => truth?.Deciding = month;

    /// <summary>How any fit after a month ended. The run's first month also shows a failure from before the start.</summary>
    public EstimatorStatus NoteEstimate(int month, bool decided, Trace trace)
    {
        int ofRun = month - timeline.InterimMonths;
        if (ofRun == 0 && failedBeforeStart)
            return EstimatorStatus.Failed;
        if (!decided || Rule?.Estimate is not { } estimate)
            return EstimatorStatus.NotRun;
        failedBeforeStart |= ofRun < 0 && Rule.FitFailed;
        if (Rule.FitFailed)
            return EstimatorStatus.Failed;
        DatedStatus own = estimate.Working?.Own
            ?? new DatedStatus(estimate.Month ?? timeline.Start + (month + 1), estimate.SsbRatio);
        if (ofRun >= 0)
            trace.Estimates.Add(new EstimateRecord(ofRun, own, estimate.SsbRatio));
        return EstimatorStatus.Converged;
    }

    /// <summary>Sets each estimate beside the truth of its own date, and gives the trace its series.</summary>
    public void Finish(Trace trace, Func<int, double> ssbIn)
    {
        if (seriesRead.Count > 0)
            trace.Series = SimulatedSeries();
        if (procedure.OtherBasisIn(model) is not null)
            return;
        for (int place = 0; place < trace.Estimates.Count; place++)
        {
            int month = trace.Estimates[place].Own.Month - timeline.Start;
            if (month < 0 || month >= timeline.Months)
                continue;
            int ofRun = month - timeline.InterimMonths;
            double reference = (ofRun < 0 ? trace.InterimReference[month] : trace.Reference[ofRun]).Ssb;
            trace.Estimates[place] = trace.Estimates[place] with { TrueSsbRatio = ssbIn(month) / reference };
        }
    }

    private IEnumerable<(string, Observation)> SimulatedSeries()
    {
        feed.ReleaseAllSeries();
        foreach (string name in seriesRead)
        {
            foreach (Observation value in feed.Data.Series(name).Where(value => value.Month - timeline.Start >= 0))
                yield return (name, value);
        }
    }
}
