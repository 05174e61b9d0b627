using Mse.Assessment;

namespace Mse.Tests;

public class OptimiserTests
{
    private static readonly double[] Sample = [4.1, 5.3, 3.8, 6.0, 5.1, 4.4, 5.7, 4.9];

    private static Optimum Fit(ToyModel model, FitMethod method = FitMethod.MaximumLikelihood, Optimum? last = null) =>
        model.FindOptimum(method, new OptimiserSettings(), last);

    [Theory]
    [InlineData(2)]
    [InlineData(400)]
    public void Finds_the_bottom_of_Rosenbrocks_valleys(int size)
    {
        Optimum optimum = Fit(
            new ToyModel(ToyModel.Unbounded(size, -1.2), x =>
                100 * (x[(size / 2)..] - x[..(size / 2)].Square()).Square() + (1 - x[..(size / 2)]).Square()
            )
        );
        Assert.True(optimum.Converged);
        Assert.All(optimum.Values, value => Assert.Equal(1, value, 1e-3));
    }

    [Fact]
    public void A_normal_sample_gives_the_textbook_estimates_and_errors()
    {
        var model = new ToyModel([new("mean", Interval.Any, 0), new("sd", Interval.Positive, 3) { Phase = 2 }], x =>
            (x.Tape.Constant(Sample) - x[0]).NormalLoss(x[1])
        );
        FitResult fit = Fitter.Fit(model, new FitSettings { Method = FitMethod.MaximumLikelihood, AsymptoticDraws = 4000 });
        double mean = Sample.Average();
        double sd = Math.Sqrt(Sample.Average(value => (value - mean) * (value - mean)));
        Near.Relative(mean, fit["mean"].Estimate, 1e-5);
        Near.Relative(sd, fit["sd"].Estimate, 1e-4);
        Near.Relative(sd / Math.Sqrt(8), fit["mean"].Sd, 1e-3);
        Near.Relative(sd / 4, fit["sd"].Sd, 1e-3);
        Near.Relative(fit["mean"].Q975 - mean, Statistics.Quantiles(fit.Draws.Doubles("mean"), 0.975)[0] - mean, 0.05);

        // Each draw's sd scatters about the best one for its mean.
        double[] scatter =
        [
            .. fit
                .Draws.Doubles("sd")
                .Zip(fit.Draws.Doubles("mean"), (drawn, centre) => Math.Log(drawn / double.Hypot(sd, centre - mean))),
        ];
        Assert.Equal(0, Statistics.Median(scatter), 0.005);
        Near.Relative(1.96 / 4, Statistics.Quantiles(scatter, 0.975)[0], 0.05);
    }

    [Fact]
    public void A_prior_moves_the_mode_and_not_the_likelihoods_maximum()
    {
        var model = new ToyModel([new("x", Interval.Any) { Prior = new(Family.Normal, 0, 1) }], x => 0.5 * (x - 4).Square());
        Assert.Equal(2, Fit(model, FitMethod.PosteriorMode).Values[0], 1e-4);
        FitResult likeliest = Fitter.Fit(model, new FitSettings { Method = FitMethod.MaximumLikelihood });
        Assert.Equal(4, likeliest["x"].Estimate, 1e-4);
        Assert.Contains(likeliest.Warnings, warning => warning.Contains("only the bounds", StringComparison.Ordinal));
    }

    [Fact]
    public void Flags_parameters_on_a_bound_and_those_not_identified()
    {
        var model = new ToyModel(
            [
                new("capped", Interval.Share, 0.5),
                new("a", Interval.Positive, 1),
                new("b", Interval.Positive, 2),
                new("free", Interval.Any, 0),
            ],
            x => (x[0] - 2).Square() + (x[1] * x[2] - 6).Square() + 0.5 * (x[3] - 1).Square()
        );
        Optimum optimum = Fit(model);
        Assert.True(optimum.Converged);
        Assert.Equal(["capped"], optimum.OnBound);
        Assert.Contains(Assert.Single(optimum.NotIdentified), new[] { "a", "b" });
        Assert.Equal(1, optimum.StandardErrors(1, (values, result) => result[0] = values[3])[0], 1e-4);
    }

    [Fact]
    public void A_small_value_in_a_wide_range_is_not_on_a_bound()
    {
        Optimum optimum = Fit(new ToyModel([new("q", new Interval(0, 1000), 0.01)], x => 50 * (x / 0.002).Log().Square()));
        Assert.Empty(optimum.OnBound);
        Near.Relative(0.0002, optimum.StandardErrors(1, (values, result) => result[0] = values[0])[0], 1e-3);
    }

    [Fact]
    public void A_warm_start_leaves_a_bound_that_no_longer_holds()
    {
        static ToyModel Centred(double centre) => new([new("x", Interval.Share, 0.5)], x => 50 * (x - centre).Square());
        Optimum next = Fit(Centred(0.7), last: Fit(Centred(3)));
        Assert.Equal(0.7, next.Values[0], 1e-4);
        Assert.Single(next.Starts);
    }

    [Theory]
    [InlineData(42)]
    [InlineData(37)]
    public void A_refit_with_more_or_fewer_parameters_needs_only_the_Hessian_that_checks_it(int size)
    {
        // A chain tied to 1 at its start, with steps of 1 whose sd is 0.2. So x[i] is i + 1, with a variance of 0.04 (i + 1).
        static ToyModel Chain(int links) =>
            new(ToyModel.Unbounded(links), x => 12.5 * Taped.Join(x[0] - 1, x[1..] - x[..^1] - 1).Square());
        Optimum first = Fit(Chain(40));
        Optimum next = Fit(Chain(size), last: first);
        Assert.True(next.Converged);
        Assert.Equal(size, next.Values[^1], 1e-4);
        Assert.Equal(0.2 * Math.Sqrt(size), next.StandardErrors(1, (values, result) => result[0] = values[^1])[0], 1e-5);
        Assert.InRange(next.Evaluations, 2 * size, 3 * size - 1);
    }

    [Fact]
    public void Restarts_find_the_deeper_of_two_valleys()
    {
        var model = new ToyModel(ToyModel.Unbounded(1, 1), x => 10 * (x.Square() - 1).Square() + x);
        Assert.True(Fit(model).Values[0] > 0);
        Assert.True(
            model.FindOptimum(FitMethod.MaximumLikelihood, new OptimiserSettings { Restarts = 20, Jitter = 1.5 }).Values[0] < 0
        );
    }

    [Fact]
    public void A_slope_with_no_bottom_is_a_failed_fit()
    {
        FitResult fit = Fitter.Fit(
            new ToyModel(ToyModel.Unbounded(1), x => x),
            new FitSettings
            {
                Method = FitMethod.MaximumLikelihood,
                Optimiser = new() { MaxSteps = 50 },
            }
        );
        Assert.Contains("max_steps", Assert.Single(fit.Problems), StringComparison.Ordinal);
    }

    [Fact]
    public void The_gradient_of_Laplaces_objective_agrees_with_differences_for_a_wider_band_and_counts()
    {
        double[] counts = [3, 0, 5, 8, 4, 9, 12, 6, 2, 7];
        ParameterSpec[] states = [.. ToyModel.Unbounded(10).Select(spec => spec with { Role = ParameterRole.State })];
        var model = new ToyModel(
            [new("sd", Interval.Positive), new("rho", Interval.Any), new("mean", Interval.Any), .. states],
            x =>
                Taped.Join(
                    Taped.Join(x[3..5], x[5..] - x[1] * x[4..^1] + 0.3 * x[3..^2]).NormalLoss(x[0]),
                    (x[3..] + x[2]).Exp() - x.Tape.Constant(counts) * (x[3..] + x[2])
                )
        )
        {
            Bandwidth = 2,
        };
        var space = new ParameterSpace(model.Parameters, [0, 1, 2], FitMethod.MaximumLikelihood);
        var objective = new LaplaceObjective(
            space,
            (IStateSpaceLikelihood)model.NewLikelihood(),
            1,
            new double[13],
            [.. Enumerable.Range(3, 10)]
        );
        double[] point = [-0.7, 0.6, 1.2];
        double[] gradient = new double[3];
        objective.Evaluate(point, gradient);
        double Moved(int i, double step) =>
            objective.Evaluate([.. point.Select((value, j) => i == j ? value + step : value)], new double[3]);
        for (int i = 0; i < 3; i++)
            Assert.Equal((Moved(i, 1e-3) - Moved(i, -1e-3)) / 2e-3, gradient[i], 1e-4);
    }

    [Fact]
    public void Laplaces_method_equals_the_Kalman_filter_on_a_random_walk()
    {
        var stream = new RandomStream(3, "walk");
        double level = 0;
        double[] data =
        [
            .. Enumerable.Range(0, 40).Select(t => (level += 0.5 * stream.Normal(t)) + 0.4 * stream.Normal(100 + t)),
        ];
        var model = new ToyModel(
            [
                new("process", Interval.Positive, 1),
                new("noise", Interval.Positive, 1),
                .. ToyModel.Unbounded(40).Select(spec => spec with { Role = ParameterRole.State }),
            ],
            x =>
                Taped.Join(
                    Taped.Join(x[2], x[3..] - x[2..^1]).NormalLoss(x[0]),
                    (x.Tape.Constant(data) - x[2..]).NormalLoss(x[1])
                )
        );
        Optimum optimum = Fit(model);

        (double Loss, double Level) Filter(double process, double noise)
        {
            double mean = 0;
            double variance = 0;
            double loss = 0;
            foreach (double y in data)
            {
                variance += process * process;
                double total = variance + noise * noise;
                loss += 0.5 * (Math.Log(2 * Math.PI * total) + (y - mean) * (y - mean) / total);
                mean = mean + variance / total * (y - mean);
                variance = variance * noise * noise / total;
            }

            return (loss, mean);
        }

        double a = optimum.Values[0];
        double b = optimum.Values[1];
        Assert.True(optimum.Converged);
        Assert.Equal(Filter(a, b).Loss, optimum.Objective, 1e-7);
        Assert.Equal(Filter(a, b).Level, optimum.Values[^1], 1e-7);
        Assert.Equal(0, (Filter(a + 1e-5, b).Loss - Filter(a - 1e-5, b).Loss) / 2e-5, 0.01);
        Assert.Equal(0, (Filter(a, b + 1e-5).Loss - Filter(a, b - 1e-5).Loss) / 2e-5, 0.01);
    }
}
