using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Mse.Tests;

public class RandomStreamTests
{
    private const int Count = 20_000;

    [Fact]
    public void Normals_pass_a_Kolmogorov_Smirnov_test_along_positions_and_along_replicates()
    {
        foreach (
            Func<int, double> draw in (Func<int, double>[])
                [
                    n => new RandomStream(1, "a").Normal(n),
                    n => new RandomStream(1, "a", n).Normal(0),
                    n => new RandomStream(n, "a").Normal(0),
                ]
        )
        {
            double distance = Enumerable
                .Range(0, Count)
                .Select(draw)
                .Order()
                .Select((value, rank) => Math.Abs(Normal.CDF(0, 1, value) - (rank + 0.5) / Count))
                .Max();
            Assert.InRange(distance * Math.Sqrt(Count), 0, 1.95);
        }
    }

    [Theory]
    [InlineData(2, "a", 0, 0)]
    [InlineData(1, "b", 0, 0)]
    [InlineData(1, "a", 1, 0)]
    [InlineData(1, "a", 0, 1)]
    public void Neighbouring_keys_are_uncorrelated(int seed, string name, int replicate, int shift)
    {
        RandomStream one = new(1, "a");
        RandomStream other = new(seed, name, replicate);
        double correlation = Correlation.Pearson(
            Enumerable.Range(0, Count).Select(n => one.Normal(n)),
            Enumerable.Range(shift, Count).Select(n => other.Normal(n))
        );
        Assert.InRange(correlation * Math.Sqrt(Count), -3.5, 3.5);
    }

    [Fact]
    public void A_multiplier_has_mean_one() =>
        Assert.Equal(1, Enumerable.Range(0, Count).Average(n => new RandomStream(3, "m").Multiplier(n, 0.5)), 0.012);

    // Expected values are closed forms, and the normal's 75% and 97.5% points.
    [Theory]
    [InlineData("{dist: normal, mean: 1, precision: 25}", 0.975, 1.3919928)]
    [InlineData("{dist: normal, mean: 0, sd: 1, min: 0}", 0.5, 0.6744898)]
    [InlineData("{dist: lognormal, median: 10, cv: 1}", 0.8413447, 22.99185)]
    [InlineData("{dist: uniform, min: 2, max: 6}", 0.25, 3)]
    [InlineData("{dist: log_uniform, min: 1, max: 100}", 0.5, 10)]
    [InlineData("{dist: gamma, shape: 1, rate: 2}", 0.5, 0.3465736)]
    [InlineData("{dist: inverse_gamma, shape: 1, scale: 2}", 0.5, 2.885390)]
    [InlineData("{dist: beta, shape1: 2, shape2: 1}", 0.25, 0.5)]
    [InlineData("{dist: cauchy, location: 0, scale: 10, min: 0}", 0.5, 10)]
    public void Distributions_have_the_right_quantiles(string text, double probability, double expected)
    {
        Distribution distribution = DistributionReader.Read(Yaml.Parse(text))!;
        Near.Relative(expected, distribution.Quantile(probability), 1e-6);
        Assert.Equal(probability, distribution.Cdf(expected), 1e-6);
    }
}
