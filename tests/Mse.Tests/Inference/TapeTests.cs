using Mse.Assessment;

namespace Mse.Tests;

public class TapeTests
{
    private static readonly ToyModel EveryStep = new(ToyModel.Unbounded(9, 1.5), x =>
    {
        Taped mixed = x[..6].Times(x[6..]) / x[2..4].Sqrt() - x.Gather([8, 8]).Logistic() * x[0];
        return Taped.Join(mixed.Square(), x[3..].LogGamma().Exp(), (2 / x[1..4]).Pow(x[5]), -(1 - x).NormalLoss(x[7]).Sum());
    });

    [Fact]
    public void Every_step_agrees_with_finite_differences() => GradientCheck.Agrees(EveryStep, points: 20, jitter: 0.9);

    [Fact]
    public void Passes_after_the_first_allocate_nothing()
    {
        IModelLikelihood likelihood = EveryStep.NewLikelihood();
        double[] values = EveryStep.Parameters.StartValues();
        double[] gradient = new double[9];
        double[] components = new double[1];
        likelihood.Evaluate(values, gradient, components);
        long before = GC.GetAllocatedBytesForCurrentThread();
        likelihood.Evaluate(values, gradient, components);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Transforms_priors_and_Jacobians_agree_with_finite_differences()
    {
        Distribution?[] priors =
        [
            null,
            new(Family.Normal, 1, 0.2),
            new(Family.Normal, 1, 2, Max: 3),
            new(Family.Lognormal, 0, 1, 0.5),
            new(Family.Gamma, 2, 3, 0.1, 50),
            new(Family.InverseGamma, 3, 1),
            new(Family.Beta, 2, 3),
            new(Family.Cauchy, 0, 2, -1, 4),
            new(Family.LogUniform, 0, 0, 1, 5),
        ];
        var model = new ToyModel(
            priors.Select((prior, i) => new ParameterSpec(Invariant($"x[{i}]"), Interval.Any) { Prior = prior }),
            x => x.Square()
        );
        var stream = new RandomStream(1, "points");
        foreach (FitMethod method in new[] { FitMethod.Nuts, FitMethod.PosteriorMode })
        {
            var objective = new JointObjective(
                new ParameterSpace(model.Parameters, model.Parameters.FreePlaces(), method),
                model.NewLikelihood(),
                1,
                new double[9]
            );
            double[] point = [.. priors.Select((_, i) => stream.Normal(10 * (int)method + i))];
            double[] gradient = new double[9];
            objective.Evaluate(point, gradient);
            double Moved(int i, double step) =>
                objective.Evaluate([.. point.Select((value, j) => i == j ? value + step : value)], new double[9]);
            for (int i = 0; i < 9; i++)
                Assert.Equal((Moved(i, 1e-5) - Moved(i, -1e-5)) / 2e-5, gradient[i], 1e-6 * (1 + Math.Abs(gradient[i])));
        }
    }
}
