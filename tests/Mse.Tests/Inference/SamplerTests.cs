using MathNet.Numerics.Statistics;
using Mse.Assessment;

namespace Mse.Tests;

public class SamplerTests
{
    private static readonly FitSettings Nuts = new() { Method = FitMethod.Nuts };

    [Fact]
    public void Recovers_independent_normals_of_very_different_widths()
    {
        double[] sds = [0.001, 0.1, 1, 30, 500];
        FitResult fit = Fitter.Fit(new ToyModel(ToyModel.Unbounded(5), x => (x - 2).NormalLoss(x.Tape.Constant(sds))), Nuts);
        Assert.True(fit.Converged);
        foreach ((QuantitySummary row, double sd) in fit.Vector("x").Zip(sds))
        {
            Assert.Equal(2, row.Estimate, 0.08 * sd);
            Near.Relative(sd, row.Sd, 0.06);
            Assert.Equal(2 + 1.96 * sd, row.Q975, 0.2 * sd);
        }
    }

    [Fact]
    public void Learns_a_badly_correlated_normal_from_a_unit_metric()
    {
        // A stationary AR(1) with unit variance and a correlation of 0.999.
        const double Rho = 0.999;
        var model = new ToyModel(ToyModel.Unbounded(30), x =>
            0.5 * Taped.Join(x[0], (x[1..] - Rho * x[..^1]) / Math.Sqrt(1 - Rho * Rho)).Square()
        );
        IObjective NewObjective() =>
            new JointObjective(
                new ParameterSpace(model.Parameters, model.Parameters.FreePlaces(), FitMethod.Nuts),
                model.NewLikelihood(),
                1,
                new double[30]
            );
        var sampler = new Sampler(
            NewObjective,
            new double[30],
            Dense.Square(30, 1),
            new SamplerSettings(),
            1,
            new ParallelOptions { MaxDegreeOfParallelism = 1 }
        );
        sampler.WarmUp();
        sampler.Sample();
        double[] Column(int i) => [.. sampler.Points.Select(point => point[i])];
        Assert.Equal(0, Column(0).Mean(), 0.06);
        Near.Relative(1, Column(29).StandardDeviation(), 0.05);
        Assert.Equal(Math.Pow(Rho, 29), Correlation.Pearson(Column(0), Column(29)), 0.004);
        Assert.True(sampler.Counts.Gradients < 12 * sampler.Counts.Iterations);
        Assert.Equal(0, sampler.Counts.Divergences);
    }

    [Fact]
    public void With_no_data_each_truncated_prior_comes_back()
    {
        Distribution[] priors =
        [
            new(Family.Normal, 1, 2, Min: 0),
            new(Family.Normal, 1, 2, Max: 0),
            new(Family.Lognormal, 6.67, 1, Max: 1000),
            new(Family.Uniform, 0, 0, 1, 665),
            new(Family.LogUniform, 0, 0, 0.001, 3),
            new(Family.Gamma, 4, 0.1),
            new(Family.InverseGamma, 4, 0.01),
            new(Family.Beta, 2, 5),
            new(Family.Cauchy, 0, 1, -5, 20),
        ];
        var model = new ToyModel(
            priors.Select((prior, i) => new ParameterSpec(Invariant($"x[{i}]"), Interval.Any) { Prior = prior }),
            x => 0 * x
        );
        FitResult fit = Fitter.Fit(model, Nuts with { Sampler = new() { Thin = 2 } });
        foreach ((QuantitySummary row, Distribution prior) in fit.Vector("x").Zip(priors))
        {
            Assert.Equal(0.25, prior.Cdf(row.Q25), 0.025);
            Assert.Equal(0.5, prior.Cdf(row.Estimate), 0.03);
            Assert.Equal(0.975, prior.Cdf(row.Q975), 0.012);
        }
    }

    [Fact]
    public void The_number_of_workers_changes_no_draw()
    {
        var model = new ToyModel(ToyModel.Unbounded(3), x => x.Square() + (x[0] - x[1].Square()).Square());
        Assert.Equal(
            Fitter.Fit(model, Nuts, workers: 1).Draws.Doubles("x[1]"),
            Fitter.Fit(model, Nuts, workers: 3).Draws.Doubles("x[1]")
        );
    }

    [Fact]
    public void Goes_on_until_the_effective_size_passes_and_fails_at_the_cap()
    {
        var model = new ToyModel(ToyModel.Unbounded(2), x => 0.5 * x.Square());
        var slow = new SamplerSettings
        {
            MaxDepth = 1,
            TargetAcceptance = 0.99,
            Draws = 400,
        };
        FitResult extended = Fitter.Fit(model, Nuts with { Sampler = slow });
        FitResult capped = Fitter.Fit(model, Nuts with { Sampler = slow with { MaxIterations = 400 } });
        Assert.True(extended.Converged);
        Assert.Equal(1600, extended.Draws.RowCount);
        Assert.Contains(capped.Problems, problem => problem.Contains("sampler.max_iterations", StringComparison.Ordinal));
    }

    [Fact]
    public void A_cliff_is_counted_as_divergences()
    {
        FitResult fit = Fitter.Fit(
            new ToyModel(ToyModel.Unbounded(1, 1), x => 0.5 * (x - 0.5).Square() + 0 * x.Sqrt()),
            Nuts with
            {
                Sampler = new()
                {
                    Warmup = 100,
                    Draws = 200,
                    MaxIterations = 200,
                    MaxDepth = 5,
                },
            }
        );
        Assert.Contains(fit.Problems, problem => problem.Contains("diverged", StringComparison.Ordinal));
    }
}
