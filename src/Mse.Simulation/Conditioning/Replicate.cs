using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>A future with its reference levels by month: all that is worked out once, however many procedures meet it.</summary>
internal sealed class Replicate
{
    private readonly World world;

    public Replicate(World world, Draw draw)
    {
        this.world = world;
        Future = world.Model.Condition(draw);
        Reference = world.LevelsByMonth(Future);
        ObservationModel observation = world.Model.Observation;
        StartingCatchRate = observation.CatchRateScale * observation.History.CatchPerEffort.FirstOrDefault(double.NaN);
    }

    public Future Future { get; }

    public ReferenceLevels[] Reference { get; }

    /// <summary>The history's first catch rate, or else the starting stock's, which the first fishery to meet this future fills in.</summary>
    public double StartingCatchRate { get; set; }

    public IEnumerable<ReplicateValue> Values()
    {
        ReferenceLevels levels = world.Model.Reference.Moving ? world.Levels(Future, Pressures.None) : Reference[0];
        double Mean(IEnumerable<double> factors) => factors.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        return
        [
            new("reference", "f_msy", levels.F),
            new("reference", "msy", levels.Catch),
            new("reference", "ssb_msy", levels.Ssb),
            new("reference", "ssb_unfished", levels.UnfishedSsb),
            new("reference", "effort_msy", levels.Effort),
            new("reference", "index_msy", levels.Index),
            new("start", "starting_index", StartingCatchRate),
            .. world.Model.Parameters.Declared.Where(parameter => parameter.Varies).Select(parameter =>
            new ReplicateValue("parameter", parameter.Name, Future.Draw[parameter])),
            new("noise", "mean_catch_rate_error", Mean(Future.Observation.CatchFactors) / Future.Observation.Systematic),
            new("noise", "mean_implementation_error", Mean(Future.Fleet.Overrun)),
        ];
    }
}
