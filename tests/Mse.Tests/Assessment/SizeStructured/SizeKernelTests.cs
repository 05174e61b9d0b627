using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>The size model's vector kernels, against plain statements of the same sums.</summary>
public class SizeKernelTests
{
    [Fact]
    public void The_normal_in_lanes_is_the_librarys_far_into_its_tail()
    {
        for (double z = -25; z < 8; z += 0.037)
        {
            Vector512<double> density = NormalLanes.Density(Vector512.Create(z));
            Near.Relative(Normal.PDF(0, 1, z), density[3], 1e-12);
            double below = NormalLanes.Below(Vector512.Create(z), density)[3];
            Near.Relative(Normal.CDF(0, 1, z), below, Math.Abs(z) < 3 ? 1e-14 : 1e-12);
        }
    }

    [Theory]
    [InlineData(2000, 2500, 0.41)]
    [InlineData(2000, 2010, 0.40)]
    [InlineData(2000, 2500, 0.33)]
    [InlineData(2000, 2020, 0.47)]
    [InlineData(double.NegativeInfinity, 2500, 0.52)]
    [InlineData(2000, double.PositiveInfinity, 0.39)]
    public void An_overlap_is_the_normal_mass_between_its_edges(double least, double most, double share)
    {
        double mean = 5000 * share;
        double sd = Math.Sqrt(mean * (1 - share));
        double mass =
            least > mean
                ? Normal.CDF(-mean, sd, -least) - Normal.CDF(-mean, sd, -most)
                : Normal.CDF(mean, sd, most) - Normal.CDF(mean, sd, least);
        Assert.Equal(Math.Log(mass), Between(least, most, 5000, share).Value, 1e-11);
    }

    [Theory]
    [InlineData(0.05, 0.001, 1e-14)]
    [InlineData(0.2, 0.3, 1e-13)]
    [InlineData(1.5, 0.3, 1e-13)]
    [InlineData(0.2, 2, 1e-4)]
    public void The_series_of_a_catch_has_its_root_at_Baranovs_F(double m, double f, double tolerance)
    {
        const int Bins = 19;
        double[] selectivity = [.. Enumerable.Range(0, Bins).Select(bin => 1 / (1 + Math.Exp(4 - bin)))];
        double[] kilograms = [.. Enumerable.Range(0, Bins).Select(bin => 0.001 * (bin + 0.5))];
        double[] numbers = [.. Enumerable.Range(0, Bins).Select(bin => 1e6 * Math.Exp(-0.2 * bin))];
        double landed = Enumerable
            .Range(0, Bins)
            .Sum(bin => 2 * numbers[bin] * kilograms[bin] * Baranov.CaughtShare(f * selectivity[bin], m));
        var series = new CatchSeries(Bins);
        series.Set(m, selectivity, kilograms);
        BinRows sex = BinRows.Of(numbers);
        Near.Relative(f, series.Solve(sex.Vectors(0), sex.Vectors(0), landed), tolerance);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(0.3)]
    [InlineData(40)]
    [InlineData(1e5)]
    public void Rising_factorials_are_sums_of_logs(double scale)
    {
        // Some whole vectors have no count, and the large counts restart the running product.
        double[] counts = [.. Enumerable.Range(0, 160).Select(i => i / 8 % 3 == 1 ? 0.0 : i % 5 * 90 + i % 3)];
        BinRows x = BinRows.Of(counts.Select((_, i) => scale * (1 + i % 7)).ToArray());
        var slopes = new BinRows(1, counts.Length);
        slopes.All.Fill(double.NaN);
        double sum = new RisingFactorial(BinRows.Of(counts)).LogSum(x.AllVectors, slopes.AllVectors);
        IEnumerable<double> Factors(int i) => Enumerable.Range(0, (int)counts[i]).Select(step => x[0][i] + step);
        Near.Relative(Enumerable.Range(0, counts.Length).SelectMany(Factors).Sum(Math.Log), sum, 1e-11);
        for (int i = 0; i < counts.Length; i++)
        {
            double slope = Factors(i).Sum(factor => 1 / factor);
            Assert.Equal(slope, slopes[0][i], 1e-11 * (1 + slope));
        }
    }

    [Fact]
    public void A_product_of_any_size_gives_the_sum_of_its_logs()
    {
        double[] factors = [3, 1e200, 1e200, 0.5, 1e-300, 1e-300, 1e-300, 7];
        var product = new LogProduct();
        foreach (double factor in factors)
            product.Add(factor);
        Assert.Equal(factors.Sum(Math.Log), product.Value, 1e-11);
        product.Add(-1);
        product.Add(-1);
        Assert.Equal(double.NaN, product.Value);
    }

    internal static ScaledTerm Between(double least, double most, double total, double share)
    {
        var overlap = new Overlap([(least, most, total)]);
        overlap.Shares[0] = share;
        overlap.Evaluate(scale: 1);
        return overlap[0];
    }
}
