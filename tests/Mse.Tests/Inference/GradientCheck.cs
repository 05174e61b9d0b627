using Mse.Assessment;

namespace Mse.Tests;

internal static class GradientCheck
{
    /// <summary>
    /// Compares the gradient with central differences at random points near the start, and the components' sum with the total.
    /// </summary>
    public static void Agrees(AssessmentModel model, int points = 3, double jitter = 0.1, double tolerance = 1e-5)
    {
        var random = new Random(1);
        IModelLikelihood likelihood = model.NewLikelihood();
        for (int point = 0; point < points; point++)
        {
            double[] values = model.Parameters.StartValues();
            int[] free = [.. Enumerable.Range(0, values.Length).Where(i => !model.Parameters[i].IsFixed)];
            foreach (int i in free)
                values[i] += jitter * (2 * random.NextDouble() - 1) * Room(model.Parameters[i], values[i]);
            double[] gradient = new double[values.Length];
            double[] components = new double[model.Components.Count];
            double total = likelihood.Evaluate(values, gradient, components);
            Assert.True(double.IsFinite(total), "The likelihood is not finite near the start.");
            Assert.Equal(total, components.Sum(), 1e-9 * (1 + Math.Abs(total)));
            foreach (int i in free)
            {
                double room = Room(model.Parameters[i], values[i]);
                double step = 1e-5 * room;
                double numeric = (At(i, step) - At(i, -step)) / (2 * step);
                double allowed = tolerance * (Math.Abs(numeric) + 1 / room) + 1e-14 * Math.Abs(total) / step;
                Assert.True(
                    Math.Abs(numeric - gradient[i]) <= allowed,
                    Invariant($"{model.Parameters[i].Name}: ") + Invariant($"adjoint {gradient[i]:R}, differences {numeric:R}")
                );
            }

            double At(int i, double change)
            {
                double[] moved = [.. values];
                moved[i] += change;
                return likelihood.Evaluate(moved, new double[values.Length], new double[components.Length]);
            }
        }
    }

    private static double Room(ParameterSpec spec, double value) =>
        Math.Min(value - spec.Lower, spec.Upper - value) is var room && double.IsFinite(room)
            ? Math.Max(room, 1e-4 * Math.Abs(value) + 1e-12)
            : spec.Scale;
}
