using CsCheck;
using MathNet.Numerics;

namespace Mse.Tests;

public sealed class LaneGammaTests
{
    [Fact]
    public void Log_is_within_three_units_in_the_last_place() =>
        Gen.OneOf(Gen.Double[-700, 700], Gen.Double[-1, 1])
            .Select(Math.Exp)
            .SampleSeeded(5000, x =>
            {
                double[] lanes = new double[Lanes128.Count];
                LaneGamma.Log(Lanes128.All(x)).Store(ref lanes[0], 0);
                Near.Relative(Math.Log(x), lanes[0], 3 * Math.ScaleB(1, -52));
            });

    [Fact]
    public void The_rising_factorial_is_the_sum_of_its_factors_logs_with_the_same_bits_at_every_width() =>
        Gen.Select(
                Gen.Double[-25, 9].Select(Math.Exp).Array[8],
                Gen.OneOf(Gen.Int[0, 3], Gen.Int[0, 3000]).Select(n => (double)n).Array[8]
            )
            .SampleSeeded(100, inputs =>
            {
                (double[] x, double[] n) = inputs;
                double[] values = new double[8];
                double[] slopes = new double[8];
                double[] wideValues = new double[8];
                double[] wideSlopes = new double[8];
                LaneGamma.LogRising<Lanes128>(x, n, values, slopes);
                for (int lane = 0; lane < 8; lane++)
                {
                    double[] factors = [.. Enumerable.Range(0, (int)n[lane]).Select(step => x[lane] + step)];
                    Assert.Equal(
                        factors.Sum(Math.Log),
                        values[lane],
                        1e-12 + 1e-13 * Math.Abs(SpecialFunctions.GammaLn(x[lane] + n[lane] + 8))
                    );
                    Assert.Equal(factors.Sum(factor => 1 / factor), slopes[lane], 1e-12 * (1 + 1 / x[lane]));
                }

                LaneGamma.LogRising<Lanes256>(x, n, wideValues, wideSlopes);
                Assert.Equal([.. values, .. slopes], (double[])[.. wideValues, .. wideSlopes]);
                LaneGamma.LogRising<Lanes512>(x, n, wideValues, wideSlopes);
                Assert.Equal([.. values, .. slopes], (double[])[.. wideValues, .. wideSlopes]);
            });
}
