using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>The shipped reconstructions against Tables 4 and 6 of Medley (2019), to which they are partly calibrated.</summary>
public class SeabobPaperTests(ITestOutputHelper output)
{
    private static readonly double[] Breaks = [0, 0.5, 0.8, 1, 1.2, double.PositiveInfinity];

    [Theory]
    [InlineData("suriname", "ssb", "ssb_msy", new[] { 0.008, 0.256, 0.282, 0.204, 0.250 })]
    [InlineData("suriname", "catch", "msy", new[] { 0.155, 0.267, 0.171, 0.133, 0.275 })]
    [InlineData("suriname", "f", "f_msy", new[] { 0.148, 0.267, 0.175, 0.135, 0.276 })]
    [InlineData("suriname", "index", "index_msy", new[] { 0.004, 0.248, 0.292, 0.205, 0.251 })]
    [InlineData("guyana", "ssb", "ssb_msy", new[] { 0.001, 0.195, 0.310, 0.234, 0.259 })]
    [InlineData("guyana", "catch", "msy", new[] { 0.084, 0.272, 0.186, 0.158, 0.301 })]
    [InlineData("guyana", "f", "f_msy", new[] { 0.043, 0.266, 0.262, 0.210, 0.219 })]
    [InlineData("guyana", "index", "index_msy", new[] { 0.000, 0.166, 0.334, 0.244, 0.256 })]
    public void Bands_are_near_table_6(string country, string quantity, string level, double[] published)
    {
        using Simulated run = Simulated.Load(Repository.PathTo($"scenarios/{country}-seabob.yaml"));
        double[] levels = run.Values(level);
        double[] ratios = [.. run.Outcomes().Doubles(quantity).Select((value, row) => value / levels[row / 120])];
        double[] shares =
        [
            .. published.Select(
                (_, band) => ratios.Count(ratio => ratio >= Breaks[band] && ratio < Breaks[band + 1]) / (double)ratios.Length
            ),
        ];
        output.WriteLine($"{country} {quantity} {string.Join(" ", shares.Select(share => Invariant($"{share:0.000}")))}");
        Assert.All(published.Zip(shares), pair => Assert.Equal(pair.First, pair.Second, 0.06));
    }

    [Theory]
    [InlineData("suriname", 287.229, 857.714)]
    [InlineData("guyana", 2245.940, 284.423)]
    public void Reference_points_are_near_table_4(string country, double effort, double index)
    {
        using Simulated run = Simulated.Load(Repository.PathTo($"scenarios/{country}-seabob.yaml"));
        double ourEffort = Statistics.Median(run.Values("effort_msy"));
        double ourIndex = Statistics.Median(run.Values("index_msy"));
        output.WriteLine(Invariant($"{country} {ourEffort} {ourIndex}"));
        Near.Relative(effort, ourEffort, 0.03);
        Near.Relative(index, ourIndex, 0.03);
    }

    [Theory]
    [InlineData("suriname")]
    [InlineData("guyana")]
    public void Sensitivities_start_at_the_catch_rate_of_the_base(string country)
    {
        using Simulated run = Simulated.Load(Repository.PathTo($"scenarios/{country}-seabob.yaml"), new() { Replicates = 40 });
        double rate = run.Values("starting_index").Average();
        Near.Relative(rate, run.Values("starting_index", 1).Average(), 0.01);
        Near.Relative(rate, run.Values("starting_index", 2).Average(), 0.01);
    }
}
