using Mse.Assessment;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>
/// The production, catch-survey and age-structured fits on data from their operating models. The benchmarks have the long study.
/// </summary>
public sealed class YearlyModelCoverageTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("production", "posterior_mode")]
    [InlineData("catch_survey", "maximum_likelihood")]
    [InlineData("age_structured", "maximum_likelihood")]
    public void Intervals_at_the_mode_cover_the_truth(string model, string method)
    {
        CoverageStudy study = CoverageStudy.Run(Source(model), method, 40);
        output.WriteLine(string.Join("\n", study.Quantities));
        Assert.All(study.Quantities, quantity => Assert.InRange(quantity.Covered, 32, 40));
        Assert.All(study.Quantities, quantity => Assert.InRange(quantity.RmsZ, 0.6, 1.4));
    }

    [Theory]
    [InlineData("production", "posterior_mode", "", "k", "r")]
    [InlineData("production", "posterior_mode", "\nparameters: {msy: estimate}", "msy")]
    [InlineData("production", "maximum_likelihood", "\nparameters: {process_sd: 0.1, initial_b_k: 0.8}", "k", "r")]
    [InlineData("catch_survey", "maximum_likelihood", "", "recruits[2020]", "f[2020]", "q[winter]")]
    [InlineData("age_structured", "maximum_likelihood", "", "q_winter[2]", "sd_winter[1]", "numbers_sd[1]")]
    public void Standard_errors_are_those_of_the_profiles(string model, string method, string keys, params string[] names)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            CoverageData data = Source(model).Make(seed);
            FitResult fit = CoverageStudy.Fit(data with { Assessment = data.Assessment + keys }, method);
            foreach (string name in names)
            {
                double ratio = ProfileError.OverPrinted(fit, name);
                output.WriteLine(Invariant($"{model} {method} {name}: profile over printed error {ratio:0.000}"));
                Assert.InRange(ratio, 1 / 1.3, 1 / 0.7);
            }
        }
    }

    private static ICoverageCase Source(string model) =>
        model switch
        {
            "production" => new ProductionCoverageCase(),
            "catch_survey" => new CatchSurveyCoverageCase(),
            _ => new AgeCoverageCase(),
        };
}
