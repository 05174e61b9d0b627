using Mse.Assessment;

namespace Mse.Tests;

/// <summary>The shared verdict and the draws, on losses whose shape is known.</summary>
public sealed class SoundnessTests
{
    private static readonly FitSettings Likelihood = new() { Method = FitMethod.MaximumLikelihood };

    [Theory]
    [InlineData("a", true)]
    [InlineData("b", true)]
    [InlineData("c", false)]
    public void A_ridge_fails_a_fit_whichever_parameter_is_held_if_a_headline_follows_it(string headline, bool fails)
    {
        // The data tell a x b, and c.
        var model = new ToyModel(Positive("a", "b", "c"), x => 50 * ((x[0] * x[1]).Log() - 1).Square() + 50 * x[2].Log().Square())
        {
            Headline = headline,
        };
        FitResult fit = Fitter.Fit(model, Likelihood);
        Assert.Single(fit.NotIdentified);
        Assert.Equal(fails, fit.Problems.Any(problem => problem.Contains("runs off along a ridge", StringComparison.Ordinal)));
        Assert.Equal(fails, !fit.Converged);
    }

    [Theory]
    [InlineData(1.9, true)]
    [InlineData(2.1, false)]
    public void An_interval_that_spans_thousands_is_no_answer(double logSd, bool stands)
    {
        var model = new ToyModel(Positive("a"), x => 0.5 / (logSd * logSd) * x[0].Log().Square()) { Headline = "a" };
        Assert.Equal(stands, Fitter.Fit(model, Likelihood).Converged);
    }

    [Fact]
    public void Draws_follow_a_curved_ridge()
    {
        // x is standard normal, and y given x is normal about 0.2 x² with an sd of 0.5.
        var model = new ToyModel(ToyModel.Unbounded(2, 0.3), x =>
            0.5 * x[0].Square() + 2 * (x[1] - 0.2 * x[0].Square()).Square()
        );
        Frame draws = Fitter.Fit(model, Likelihood with { AsymptoticDraws = 4000 }).Draws;
        double[] residuals = [.. draws.Doubles("x[1]").Zip(draws.Doubles("x[0]"), (y, x) => y - 0.2 * x * x)];
        Assert.Equal(0, residuals.Average(), 0.005);
        Near.Relative(0.5, Math.Sqrt(residuals.Average(residual => residual * residual)), 0.04);
        Near.Relative(1, Math.Sqrt(draws.Doubles("x[0]").Average(x => x * x)), 0.04);
    }

    [Fact]
    public void Many_parameters_get_the_covariance_of_their_Hessian()
    {
        // A random walk from zero, in which the covariance of two values is the earlier one's count of steps.
        var model = new ToyModel(ToyModel.Unbounded(50, 0.3), x =>
            0.5 * x[0].Square() + (0.5 * (x[1..] - x[..49]).Square()).Sum()
        );
        Frame draws = Fitter.Fit(model, Likelihood with { AsymptoticDraws = 8000 }).Draws;
        double Covariance(string left, string right) => draws.Doubles(left).Zip(draws.Doubles(right), (a, b) => a * b).Average();
        Near.Relative(50, Covariance("x[49]", "x[49]"), 0.07);
        Near.Relative(20, Covariance("x[19]", "x[49]"), 0.08);
        Assert.Equal(0, draws.Doubles("x[49]").Average(), 1e-3);
    }

    [Fact]
    public async Task Rough_risks_are_marked_wherever_they_are_printed()
    {
        using var scratch = new Scratch();
        scratch.Write("data.csv", ProductionFiles.Data);
        string path = scratch.Write(
            "a.yaml",
            "format: 1\ntype: production\nmethod: maximum_likelihood\ndata: data.csv\n"
                + "indices: {survey: {sd: 0.45}}\ndiagnostics: {peels: 0, profiles: []}"
        );
        await CommandResult.SucceedAsync("fit", path, "--out", scratch["out"]);
        string[] sections = File.ReadAllText(scratch["out/report.md"]).Split("\n## ");
        Assert.All((string[])["chance that it was", "Status and risk", "Risk of F above Fmsy"], risk =>
            Assert.Contains(
                "These risks are rough",
                sections.First(section => section.Contains(risk, StringComparison.Ordinal)),
                StringComparison.Ordinal
            )
        );
    }

    private static ParameterSpec[] Positive(params string[] names) =>
        Array.ConvertAll(names, name => new ParameterSpec(name, Interval.Positive, 2));
}
