using static Mse.Tests.Simulated;

namespace Mse.Tests;

public class SizeSelectivityTests
{
    [Fact]
    public void A_selectivity_value_may_stand_under_parameters()
    {
        static double[] Catch(string changes) => Run(SizeStock, changes, "rule: {type: constant_f, f_per_year: 3}", years: 1).Doubles("catch");
        Assert.Equal(
            Catch("selectivity: {type: logistic, midpoint: 1.2, slope: 4}"),
            Catch("selectivity: {type: logistic, slope: 4}, parameters: {selectivity_midpoint: 1.2}"));
    }
}
