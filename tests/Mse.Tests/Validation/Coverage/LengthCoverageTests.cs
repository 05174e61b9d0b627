using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>The first data sets of the benchmark `coverage-length-mode`.</summary>
public sealed class LengthCoverageTests(ITestOutputHelper output)
{
    [Fact]
    public void Intervals_at_the_mode_cover_the_operating_models_truth()
    {
        const int DataSets = 10;
        CoverageStudy study = CoverageStudy.Run(new LengthCoverageCase(), "posterior_mode", DataSets);
        Assert.Equal(DataSets, study.Converged);
        foreach (QuantityCoverage quantity in study.Quantities)
        {
            output.WriteLine(quantity.ToString());

            // True 90% intervals pass each of these 99 times in 100.
            Assert.InRange(quantity.Covered, 7, DataSets);
            Assert.InRange(quantity.RmsZ, 0.46, 1.59);
        }
    }
}
