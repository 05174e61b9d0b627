using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Mse.Results;

/// <summary>An uncertain input, and how each of some outcomes goes with it over the futures.</summary>
internal sealed record Driver(string Kind, string Name, IReadOnlyList<Influence> Influences)
{
    public const int MinReplicates = 30;

    public double Strength => Influences.Max(influence => Math.Abs(influence.Correlation));

    /// <summary>The inputs that vary, strongest first. Chance alone would mark some link clear in one study in twenty.</summary>
    public static List<Driver> Find(ReplicateValues values, IReadOnlyList<double[]> outcomes)
    {
        (string Kind, string Name, double[] Values)[] inputs =
        [
            .. values.Inputs.Where(input => input.Values.All(double.IsFinite) && Varies(input.Values)),
        ];
        if (inputs.Length == 0)
            return [];
        double threshold = Normal.InvCDF(0, 1, 1 - 0.025 / (inputs.Length * outcomes.Count)) / Math.Sqrt(outcomes[0].Length - 1);
        double[][] outcomeRanks = [.. outcomes.Select(outcome => outcome.Ranks())];
        return
        [
            .. inputs
                .Select(input =>
                {
                    double[] ranks = input.Values.Ranks();
                    return new Driver(
                        input.Kind,
                        input.Name,
                        [.. outcomes.Select((outcome, place) => Measure(ranks, outcome, outcomeRanks[place], threshold))]
                    );
                })
                .OrderByDescending(driver => driver.Strength),
        ];
    }

    private static bool Varies(double[] values) => values.Any(value => value != values[0]);

    private static Influence Measure(double[] inputRanks, double[] outcome, double[] outcomeRanks, double threshold)
    {
        double correlation = Varies(outcomeRanks) ? Correlation.Pearson(inputRanks, outcomeRanks) : 0;
        double[] sorted = [.. outcome.Index().OrderBy(one => inputRanks[one.Index]).Select(one => one.Item)];
        int third = sorted.Length / 3;
        return new Influence(correlation, Math.Abs(correlation) > threshold, sorted[..third].Mean(), sorted[^third..].Mean());
    }
}

/// <summary>
/// Spearman's correlation, whether it is more than chance, and the outcome's mean in the futures with the lowest and the highest
/// third of the input.
/// </summary>
internal readonly record struct Influence(double Correlation, bool Clear, double WhenLow, double WhenHigh);
