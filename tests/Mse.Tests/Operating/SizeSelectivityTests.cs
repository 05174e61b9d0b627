using static Mse.Tests.Simulated;

namespace Mse.Tests;

public class SizeSelectivityTests
{
    [Fact]
    public void A_selectivity_value_may_stand_under_parameters()
    {
        static double[] Catch(string changes) =>
            Run(SizeStock, changes, "rule: {type: constant_f, f_per_year: 3}", years: 1).Doubles("catch");
        Assert.Equal(
            Catch("selectivity: {type: logistic, midpoint: 1.2, slope: 4}"),
            Catch("selectivity: {type: logistic, slope: 4}, parameters: {selectivity_midpoint: 1.2}")
        );
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void The_exponential_logistic_is_Thompsons_curve_and_peaks_at_one(double dome)
    {
        double thompson =
            1 / (1 - dome) * Math.Pow((1 - dome) / dome, dome) * Math.Exp(3 * dome * (1.5 - 4)) / (1 + Math.Exp(3 * (1.5 - 4)));
        Near.Relative(thompson, Population.Selectivity.ExponentialLogistic(4, 1.5, 3, dome), 1e-12);
        double peak = 1.5 + Math.Log((1 - dome) / dome) / 3;
        Assert.Equal(1, Population.Selectivity.ExponentialLogistic(peak, 1.5, 3, dome), 1e-12);
    }

    [Fact]
    public void An_exponential_logistic_with_no_dome_to_speak_of_fishes_as_the_logistic()
    {
        static double[] Catch(string form) =>
            Run(
                    SizeStock,
                    $"selectivity: {{midpoint: 1.2, slope: 4, {form}}}",
                    "rule: {type: constant_f, f_per_year: 3}",
                    years: 1
                )
                .Doubles("catch");
        Assert.All(Catch("type: logistic").Zip(Catch("type: exponential_logistic, dome: 1e-9")), pair =>
            Near.Relative(pair.First, pair.Second, 1e-6)
        );
        Assert.Contains(
            "dome",
            Assert.Throws<InputException>(() => Catch("type: exponential_logistic, dome: 1")).Message,
            StringComparison.Ordinal
        );
    }
}
