using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Mse.Assessment;

/// <summary>
/// A trip's landings level off with its days at sea, as Asymptote / (1 + exp(-Slope (days - Midpoint))).
/// Its effort is that curve, scaled so that all trips together keep their nominal effort of days at sea plus one.
/// </summary>
internal sealed record TripStandardisation(
    double Asymptote,
    double Midpoint,
    double Slope,
    double DaysPerKilogram,
    double[] Days,
    double[] MeanLandings
)
{
    public static double Nominal(double daysAtSea) => daysAtSea + 1;

    /// <summary>By least squares. Null if the trips show no rising curve.</summary>
    public static TripStandardisation? Fit(double[] daysAtSea, double[] landings)
    {
        // The mean at each length, weighted by its trips, has the same least squares as the trips themselves.
        IGrouping<double, double>[] lengths =
        [
            .. daysAtSea.Zip(landings).GroupBy(trip => trip.First, trip => trip.Second).OrderBy(length => length.Key),
        ];
        double[] days = [.. lengths.Select(length => length.Key)];
        double[] means = [.. lengths.Select(length => length.Average())];
        if (days.Length < 3 || means.Max() == 0)
            return null;
        double unit = means.Max();
        IObjectiveModel model = ObjectiveFunction.NonlinearModel(
            (curve, x) => x.Map(day => curve[0] * Selectivity.Logistic(day, curve[1], curve[2])),
            CreateVector.DenseOfArray(days),
            CreateVector.DenseOfArray(means) / unit,
            CreateVector.DenseOfEnumerable(lengths.Select(length => (double)length.Count() / landings.Length))
        );
        NonlinearMinimizationResult result = new LevenbergMarquardtMinimizer(maximumIterations: 2000).FindMinimum(
            model,
            CreateVector.DenseOfArray([1, daysAtSea.Average() / 2, 4 / daysAtSea.Average()])
        );
        Vector<double> best = result.MinimizingPoint;
        if (
            result.ReasonForExit is ExitCondition.ExceedIterations or ExitCondition.InvalidValues
            || !(best[0] > 0 && best[2] > 0)
        )
            return null;
        var fitted = new TripStandardisation(best[0] * unit, best[1], best[2], 1, days, means);
        return fitted with { DaysPerKilogram = daysAtSea.Sum(Nominal) / daysAtSea.Sum(fitted.Landings) };
    }

    public double Landings(double daysAtSea) => Asymptote * Selectivity.Logistic(daysAtSea, Midpoint, Slope);

    public double Effort(double daysAtSea) => DaysPerKilogram * Landings(daysAtSea);
}
