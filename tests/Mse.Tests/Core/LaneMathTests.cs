using CsCheck;

namespace Mse.Tests;

public class LaneMathTests
{
    [Fact]
    public void Exp_agrees_with_the_library_and_is_the_same_at_every_width() =>
        Gen.OneOf(Gen.Double[-700, 700], Gen.Double[-3, 0])
            .SampleSeeded(5000, x =>
            {
                Near.Relative(Math.Exp(x), Exp<Lanes128>(x), 5e-16);
                Assert.Equal(Exp<Lanes128>(x), Exp<Lanes256>(x));
                Assert.Equal(Exp<Lanes128>(x), Exp<Lanes512>(x));
            });

    [Fact]
    public void Exp2_agrees_with_the_library_and_is_the_same_at_every_width() =>
        Gen.OneOf(Gen.Double[-1000, 1000], Gen.Double[-3, 0])
            .SampleSeeded(5000, x =>
            {
                double alone = LaneMath.Exp2<Lanes1>(x).Value;
                Near.Relative(double.Exp2(x), alone, 1e-15);
                Lanes512 wide = LaneMath.Exp2<Lanes512>(x);
                Assert.Equal(alone, wide.Lane(7));
            });

    [Fact]
    public void Log_is_within_three_units_in_the_last_place() =>
        Gen.OneOf(Gen.Double[-700, 700], Gen.Double[-1, 1])
            .Select(Math.Exp)
            .SampleSeeded(5000, x =>
            {
                double[] lanes = new double[Lanes128.Count];
                LaneMath.Log(Lanes128.All(x)).Store(ref lanes[0], 0);
                Near.Relative(Math.Log(x), lanes[0], 3 * Math.ScaleB(1, -52));
            });

    [Fact]
    public void Exp_of_a_huge_negative_number_is_next_to_nothing() => Assert.InRange(Exp<Lanes256>(-1e9), 0, 1e-300);

    private static double Exp<T>(double x)
        where T : struct, ILanes<T>
    {
        double[] lanes = new double[T.Count];
        LaneMath.Exp(T.All(x)).Store(ref lanes[0], 0);
        return lanes[^1];
    }
}
