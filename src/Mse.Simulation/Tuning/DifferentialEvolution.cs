namespace Mse.Simulation;

/// <summary>
/// Differential evolution on the unit cube (current-to-pbest/1, after Zhang and Sanderson 2009). It needs only a ranking,
/// follows the narrow ridge along a risk limit, and proposes a whole population at once, which suits vector lanes.
/// </summary>
internal sealed class DifferentialEvolution<TScore>(int dimensions, int size, Random random, IComparer<TScore> bestFirst)
{
    private const double Crossover = 0.9;

    private readonly List<(double[] Point, TScore Score)> population = [];

    /// <summary>The widest range that the population still covers in any dimension.</summary>
    public double Spread =>
        population.Count == 0
            ? 1
            : Enumerable
                .Range(0, dimensions)
                .Max(axis => population.Max(one => one.Point[axis]) - population.Min(one => one.Point[axis]));

    public double[][] Propose() =>
        population.Count == 0 ? LatinHypercube() : [.. population.Select(member => Mutate(member.Point))];

    /// <summary>The best of the old and the new live on.</summary>
    public void Accept(IEnumerable<(double[] Point, TScore Score)> trials)
    {
        List<(double[] Point, TScore Score)> survivors =
        [
            .. population.Concat(trials).OrderBy(one => one.Score, bestFirst).Take(size),
        ];
        population.Clear();
        population.AddRange(survivors);
    }

    private double[][] LatinHypercube()
    {
        int[][] strata =
        [
            .. Enumerable.Range(0, dimensions).Select(_ => MathNet.Numerics.Combinatorics.GeneratePermutation(2 * size, random)),
        ];
        return
        [
            .. Enumerable.Range(0, 2 * size).Select(point => Array.ConvertAll(strata, order => order[point] / (2 * size - 1.0))),
        ];
    }

    private double[] Mutate(double[] current)
    {
        double[] Among(int best) => population[random.Next(best)].Point;
        double[] leader = Among(Math.Max(1, population.Count / 4));
        double[] one = Among(population.Count);
        double[] other = Among(population.Count);
        double step = 0.5 + 0.5 * random.NextDouble();
        int forced = random.Next(dimensions);
        return
        [
            .. current.Select(
                (value, axis) =>
                    axis == forced || random.NextDouble() < Crossover
                        ? Math.Clamp(value + step * (leader[axis] - value + one[axis] - other[axis]), 0, 1)
                        : value
            ),
        ];
    }
}
