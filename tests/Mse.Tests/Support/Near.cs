namespace Mse.Tests;

internal static class Near
{
    public static void Relative(double expected, double actual, double tolerance, string what = "value") =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
            Invariant($"{what}: expected {expected:R} within {tolerance:G2} relative, found {actual:R}")
        );
}
