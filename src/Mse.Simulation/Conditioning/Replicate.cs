using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>A future with its reference levels by month: all that is worked out once, however many procedures meet it.</summary>
internal sealed class Replicate
{
    private readonly OperatingModel model;
    private readonly ReferenceCycle[] cycles;

    public Replicate(OperatingModel model, Draw draw)
    {
        this.model = model;
        Future = model.Dynamics.Condition(draw);
        Usual = model.Cycle(Future, Pressures.None);
        Timeline timeline = model.Dynamics.Timeline;
        cycles = new ReferenceCycle[timeline.Months];
        var levels = new ReferenceLevels[timeline.Months];
        Dictionary<Pressures, ReferenceCycle> known = new() { [Pressures.None] = Usual };
        for (int month = 0; month < levels.Length; month++)
        {
            ReferenceCycle? cycle = Usual;
            if (model.Dynamics.Reference.Moving && !known.TryGetValue(timeline[month], out cycle))
                known[timeline[month]] = cycle = model.Cycle(Future, timeline[month]);
            cycles[month] = cycle;
            levels[month] = cycle.In(timeline.Start + month);
        }

        InterimReference = levels[..timeline.InterimMonths];
        Reference = timeline.InterimMonths == 0 ? levels : levels[timeline.InterimMonths..];
        HasSteadyReference = !Reference.AsSpan().ContainsAnyExcept(Reference[0]);
        ObservationModel observation = model.Dynamics.Observation;
        StartingCatchRate = observation.CatchRateScale * observation.History.CatchPerEffort.FirstOrDefault(double.NaN);
    }

    public Future Future { get; }

    /// <summary>Before any event.</summary>
    public ReferenceCycle Usual { get; }

    /// <summary>By month of the run.</summary>
    public ReferenceLevels[] Reference { get; }

    public ReferenceLevels[] InterimReference { get; }

    /// <summary>Whether every month of the run has the same levels.</summary>
    public bool HasSteadyReference { get; }

    /// <summary>
    /// The history's first catch rate, or else the starting stock's, which the first fishery to meet this future fills in.
    /// </summary>
    public double StartingCatchRate { get; set; }

    /// <summary>The reference in force in a month of the timeline.</summary>
    public ReferenceYear ReferenceYearIn(int month) => cycles[month].Year;

    public IEnumerable<ReplicateValue> Values()
    {
        ReferenceLevels levels = Usual.Mean;
        double Mean(IEnumerable<double> factors) =>
            factors.Skip(InterimReference.Length).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        return
        [
            new("reference", "f_msy", levels.F),
            new("reference", "msy", levels.Catch),
            new("reference", "ssb_msy", levels.Ssb),
            new("reference", "ssb_unfished", levels.UnfishedSsb),
            new("reference", "effort_msy", levels.Effort),
            new("reference", "index_msy", levels.Index),
            .. model.Dynamics.Stock.HasPredation
                ? [new("reference", "z_msy", levels.F + levels.NaturalMortality)]
                : (ReplicateValue[])[],
            new("start", "starting_index", StartingCatchRate),
            .. model
                .Dynamics.Parameters.Declared.Where(parameter => parameter.Varies)
                .Select(parameter => new ReplicateValue("parameter", parameter.Name, Future.Draw[parameter])),
            new("noise", "mean_catch_rate_error", Mean(Future.Observation.CatchFactors) / Future.Observation.Systematic),
            new("noise", "mean_implementation_error", Mean(Future.Fleet.Overrun)),
        ];
    }
}
