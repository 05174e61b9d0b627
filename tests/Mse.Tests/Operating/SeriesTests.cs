using static Mse.Tests.Simulated;

namespace Mse.Tests;

/// <summary>What a simulated survey records, and when.</summary>
public sealed class SeriesTests
{
    private const string Reader =
        "only: {rule: {type: index_target, control: catch_per_year, series: survey, target: 1, at_target: 60, gain: 0}}";

    [Fact]
    public void A_power_acts_on_the_measure()
    {
        using Simulated run = Survey("q: 3, power: 0.5");
        double[] expected = [.. run.Outcomes().Doubles("biomass").Chunk(12).Select(year => 3 * Math.Sqrt(year[0]))];
        Assert.Equal(expected, run.Part("series").Doubles("value"), (left, right) => Math.Abs(left / right - 1) < 1e-12);
    }

    [Theory]
    [InlineData("", 2019, 2022, 2025)]
    [InlineData("year,survey\n2014,500\n2017,500\n", 2020, 2023, 2026)]
    public void A_survey_keeps_its_interval_from_its_last_real_value(string history, params int[] years)
    {
        string observation =
            $"observation: {{{(history.Length > 0 ? "history: history.csv, " : "")}series: "
            + $"{{survey: {{measures: biomass, every_years: 3}}}}}}";
        using Simulated run = From(Text(ProductionStock, observation, Reader, 8), null, ("history.csv", history));
        Assert.Equal(years, run.Part("series").Integers("year"));
    }

    [Theory]
    [InlineData("", 1, 0.6)]
    [InlineData(", every_years: 2", 1, 0.36)]
    [InlineData(", month: [1, 7]", 2, 0.6)]
    public void Errors_keep_their_spread_and_are_correlated_by_the_years_between_them(string schedule, int step, double expected)
    {
        using Simulated noisy = Survey($"sd: 0.3, autocorrelation: 0.6{schedule}", 40, 200);
        using Simulated exact = Survey($"sd: 0{schedule}", 40, 200);
        double[] errors =
        [
            .. noisy
                .Part("series")
                .Doubles("value")
                .Zip(exact.Part("series").Doubles("value"), (seen, truth) => Math.Log(seen / truth)),
        ];
        double variance = errors.Average(error => error * error);
        double covariance = errors
            .Chunk(errors.Length / 200)
            .SelectMany(future => future.Zip(future[step..], (earlier, later) => earlier * later))
            .Average();
        Assert.Equal(0.3, Math.Sqrt(variance), 0.015);
        Assert.Equal(expected, covariance / variance, 0.04);
    }

    [Theory]
    [InlineData(1, false, 2018, 2019, 2020)]
    [InlineData(2, false, 2013, 2015, 2017, 2019)]
    [InlineData(1, false, 2010, 2011, 2012, 2014, 2015, 2018)]
    [InlineData(1, true, 2015, 2016, 2017)]
    [InlineData(3, false, 2009, 2012, 2015)]
    [InlineData(3, true, 2008, 2011, 2014)]
    [InlineData(1, false, 2020)]
    [InlineData(1, true, 2019)]
    public void A_real_schedule_is_read_from_the_years_with_values(int every, bool ended, params int[] years)
    {
        SurveySchedule schedule = SurveySchedule.Of(years, 2020);
        Assert.Equal((every, ended), (schedule.EveryYears, schedule.HasEnded));
    }

    private static Simulated Survey(string keys, int years = 5, int replicates = 1) =>
        From(
            Text(
                ProductionStock,
                $"observation: {{series: {{survey: {{measures: biomass, {keys}}}}}}}",
                Reader,
                years,
                replicates
            )
        );
}
