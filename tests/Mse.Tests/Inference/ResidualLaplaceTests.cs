using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Mse.Tests;

public sealed class ResidualLaplaceTests
{
    private static readonly double[] Seen = [1.2, 0.7, 1.9, 2.4, 1.6, 2.9, 3.5, 2.8, 3.1, 4.4, 3.6, 4.9];

    [Theory]
    [InlineData(1, 0)]
    [InlineData(9, 3)]
    [InlineData(40, 7)]
    [InlineData(40, 8)]
    [InlineData(50, 23)]
    public void A_band_has_the_determinant_solution_and_inverse_of_its_dense_matrix(int size, int bandwidth)
    {
        var random = new Random(size + bandwidth);
        Matrix<double> lower = Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? 2
            : j < i && i - j <= bandwidth ? random.NextDouble() - 0.5
            : 0);
        Matrix<double> dense = lower * lower.Transpose();
        var band = new WideBand(size, bandwidth);
        (int I, int J, double Value)[] cells =
        [
            .. dense.EnumerateIndexed().Where(cell => Math.Abs(cell.Item1 - cell.Item2) <= bandwidth),
        ];
        foreach ((int i, int j, double value) in cells)
            band.Elements[band.Row(i) + j] = value;
        Assert.Equal(Math.Log(dense.Determinant()), band.Factor(), 1e-10);

        double[] vector = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
        Vector<double> solved = dense.Solve(Vector<double>.Build.DenseOfArray(vector));
        band.Solve(vector);
        Assert.All(solved.Zip(vector), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
        var inverse = new WideBand(size, bandwidth);
        band.Invert(inverse);
        Matrix<double> whole = dense.Inverse();
        Assert.All(cells, cell => Assert.Equal(whole[cell.I, cell.J], inverse.Elements[inverse.Row(cell.I) + cell.J], 1e-10));
    }

    [Fact]
    public void A_random_walk_has_the_likelihood_and_the_innovations_of_the_Kalman_filter()
    {
        const double Step = 0.6;
        const double Error = 0.4;
        double mean = Seen[0];
        double variance = Error * Error;
        double loss = 0;
        List<double> innovations = [];
        foreach (double value in Seen[1..])
        {
            variance += Step * Step;
            double total = variance + Error * Error;
            loss -= Normal.PDFLn(mean, Math.Sqrt(total), value);
            innovations.Add((value - mean) / Math.Sqrt(total));
            mean += variance / total * (value - mean);
            variance *= 1 - variance / total;
        }

        var parameters = new ParameterSet();
        parameters.Add(new ParameterSpec("step", Interval.Positive, Step), new ParameterSpec("error", Interval.Positive, Error));
        parameters.Add(
            Seen.Select(
                (_, time) => new ParameterSpec(Invariant($"level[{time}]"), Interval.Any, 0) { Role = ParameterRole.State }
            )
        );
        double[] values = parameters.StartValues();
        var space = new ParameterSpace(parameters, [0, 1], FitMethod.MaximumLikelihood);
        var walk = new Walk();
        Assert.Equal(loss, new ResidualLaplace(space, walk, values).Evaluate(space.PointOf(values), new double[2]), 1e-10);
        double[] residuals = OneStepAhead.Residuals(walk, values, 1, component => component == 1);
        Assert.True(double.IsNaN(residuals[0]));
        Assert.All(innovations.Zip(residuals[1..]), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }

    private sealed class Walk() : ResidualLikelihood(2)
    {
        private readonly Covariance steps = new([0]);
        private readonly Covariance errors = new([1]);

        protected override void Record(ReadOnlySpan<double> values, ResidualSheet sheet)
        {
            for (int time = 0, place = 2; time < Seen.Length; time++, place++)
            {
                if (time > 0)
                {
                    sheet.Open(steps, 0);
                    sheet.Residual(0, 0);
                    sheet.Add(place, Curve.Variable(values[place]));
                    sheet.Add(place - 1, -Curve.Variable(values[place - 1]));
                }

                sheet.Open(errors, 1);
                sheet.Residual(0, Seen[time]);
                sheet.Add(place, -Curve.Variable(values[place]));
            }
        }
    }
}
