namespace Mse.Tests;

public sealed class SizeCoverageTests
{
    // True 90% intervals cover fewer than 5 of 8 once in 200 studies. The long study is the benchmark `coverage-seabob-mode`.
    [Fact]
    public void The_size_models_intervals_cover_the_truth_of_its_operating_model()
    {
        CoverageStudy study = CoverageStudy.Run(new SizeCoverageCase(), "posterior_mode", dataSets: 8);
        Assert.Equal(8, study.Converged);
        Assert.All(study.Quantities, quantity => Assert.InRange(quantity.Covered, 5, 8));
        Assert.All(study.Quantities, quantity => Assert.InRange(quantity.RmsZ, 0.4, 1.7));
    }
}
