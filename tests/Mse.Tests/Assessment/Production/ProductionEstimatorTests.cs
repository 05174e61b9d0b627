using System.Globalization;
using Mse.Assessment;

namespace Mse.Tests;

public class ProductionEstimatorTests
{
    private const string Rule = "rule: {type: hockey_stick, trigger: 0.9, limit: 0.2}";

    // Fourteen years of a Schaefer stock from K, fished down and then rested, with an exact survey in January.
    private static (string Table, double Status) History()
    {
        double biomass = 1000;
        List<string> rows = ["year,catch,survey"];
        foreach ((int i, double landed) in ((double[])[60, 100, 140, 170, 190, 190, 170, 150, 120, 90, 70, 70, 80, 90]).Index())
        {
            rows.Add(Invariant($"{2005 + i},{landed},{0.5 * biomass * (1 + 1e-4 * (i % 3 - 1)):R}"));
            biomass += 0.48 * biomass * (1 - biomass / 1000) - landed;
        }

        return (string.Join('\n', rows), biomass / 500);
    }

    [Theory]
    [InlineData("0", "survey: {}", 1)]
    [InlineData("0", "survey: {}, catch_rate: {sd: 0.01}", 1)]
    [InlineData("0", "survey: {to: 2018}, summer: {sd: 0.001}", 1)]
    [InlineData("0.001", "survey: {}", 1)]
    [InlineData("estimate", "survey: {sd: 0.001}", 1)]
    [InlineData("0.001", "survey: {}", 12)]
    public void With_almost_no_noise_it_recovers_the_truth_and_matches_perfect(string processSd, string indices, int lag)
    {
        (string table, double status) = History();
        string changes =
            Invariant($"parameters: {{start_b_bmsy: {status:R}}}, observation: {{history: history.csv, series: ")
            + "{survey: {measures: biomass, q: 0.5, sd: 0.0001}, summer: {measures: biomass, month: 7, q: 2, sd: 0.0001}}}";
        string procedures =
            Invariant($"perfect: {{estimator: {{type: perfect}}, {Rule}}}, fitted: {{estimator: ")
            + Invariant($"{{type: production, parameters: {{process_sd: {processSd}}}, ")
            + Invariant($"indices: {{{indices}}}}}, {Rule}, lag: {lag}, fallback: close}}");
        using Simulated run = Simulated.From(
            Simulated.Text(Simulated.ProductionStock, changes, procedures, years: 10),
            null,
            ("history.csv", table)
        );
        Frame perfect = run.Outcomes(0);
        Frame fitted = run.Outcomes(1);
        Assert.DoesNotContain("failed", fitted.Texts("estimator_status"));
        double gap = perfect.Doubles("catch").Zip(fitted.Doubles("catch"), (ideal, found) => Math.Abs(found / ideal - 1)).Max();
        Assert.InRange(gap, 0, 0.005);
    }

    [Fact]
    public void It_gives_the_fit_of_the_same_data_and_its_standard_error()
    {
        const string Keys =
            "parameters: {r: {dist: lognormal, median: 0.5, sdlog: 0.3}, process_sd: 0.05}\nindices: {survey: {}}";
        AssessmentFile file = ProductionFiles.Read(Keys, method: "posterior_mode");
        QuantitySummary status = ProductionFiles.Fit(file)["start_b_bmsy"];
        Table table = Table.Read("data.csv", file.Root.Context.Files);
        var data = new Observations(new Month(2000, 1), ["survey"]);
        IEstimator estimator = ProductionEstimator.Read(Yaml.Parse(Keys), new(["survey"])).Create();
        List<Estimate> estimates = [];
        for (int year = 0; year < 10; year++)
        {
            for (int month = 0; month < 12; month++)
                data.AddMonth(table.Numbers("catch", Interval.Any)[year] / 12, double.NaN);
            data.Add("survey", new Observation(new Month(2000 + year, 1), table.NumbersWithGaps("survey", Interval.Any)[year]));
            estimates.Add(estimator.Assess(data));
        }

        Assert.All(estimates[..4], estimate => Assert.False(estimate.IsUsable));
        Near.Relative(status.Estimate, estimates[^1].SsbRatio, 1e-3);
        Near.Relative(status.Sd / status.Estimate, estimates[^1].SsbRatioLogSd, 1e-2);
    }

    [Fact]
    public void A_missing_month_is_never_no_catch()
    {
        var data = new Observations(new Month(1999, 11), []) { CatchRateScale = 10 };
        for (int month = -2; month < 41; month++)
            data.AddMonth(month == 14 ? double.NaN : 1 + (month + 12) / 12, 4);
        var yearly = new YearlyData(data);
        Assert.Equal(2000, yearly.FirstYear);
        Assert.Equal([24, 36, 48], yearly.Catch());
        Assert.Equal([5, 7.5, 10], yearly.CatchRate());
    }

    [Fact]
    public void Without_effort_a_missing_month_takes_the_year_before_and_no_year_is_dropped()
    {
        var data = new Observations(new Month(2000, 1), []);
        for (int month = 0; month < 36; month++)
            data.AddMonth(month is 3 or 14 or 30 or 35 ? double.NaN : 1 + month / 12, month == 30 ? 0 : double.NaN);
        Assert.Equal([12, 23, 32], new YearlyData(data).Catch());
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(6, true)]
    [InlineData(7, false)]
    public void Missing_months_in_the_last_years_leave_the_estimate_current_or_fail_it(int missing, bool usable)
    {
        Estimate found = Assess("survey: {}", missing);
        Assert.Equal(usable, found.IsUsable);
        if (usable)
            Near.Relative(History().Status, found.SsbRatio, 2e-3);
    }

    [Fact]
    public void A_reported_error_that_is_missing_is_named_unless_its_year_is_left_out()
    {
        string message = Assert.Throws<InputException>(() => Assess("survey: {se: reported}", 0)).Message;
        Assert.Contains("'survey' has no reported error for 2018", message, StringComparison.Ordinal);
        Assert.True(Assess("survey: {se: reported, to: 2017}", 0).IsUsable);
    }

    [Fact]
    public void A_fit_warns_of_an_index_that_a_scenario_will_not_see()
    {
        static IEnumerable<string> Warnings(string data) =>
            ProductionFiles
                .Fit(ProductionFiles.Read("indices: {survey: {}}", data, "evaluate"))
                .Warnings.Where(text => text.Contains("January 2010", StringComparison.Ordinal));
        Assert.Empty(Warnings(ProductionFiles.Data));
        Assert.Single(Warnings(ProductionFiles.Data + "\n2010,,400,,,,"));
    }

    [Fact]
    public void It_names_the_series_that_exist() =>
        Assert.Contains(
            "Did you mean 'catch_rate'?",
            Simulated.ErrorOf(
                Simulated.Text(
                    Simulated.ProductionStock,
                    "",
                    $"one: {{estimator: {{type: production, indices: {{catchrate: {{}}}}}}, {Rule}, fallback: close}}"
                )
            ),
            StringComparison.Ordinal
        );

    // The history with its first months missing from each of the last three years, and no error reported with the last survey.
    private static Estimate Assess(string indices, int missing)
    {
        var data = new Observations(new Month(2005, 1), ["survey"]);
        foreach (string row in History().Table.Split('\n').Skip(1))
        {
            double[] cells = Array.ConvertAll(row.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
            for (int month = 0; month < 12; month++)
                data.AddMonth(cells[0] > 2015 && month < missing ? double.NaN : cells[1] / 12, 1);
            data.Add("survey", new Observation(new Month((int)cells[0], 1), cells[2], cells[0] < 2018 ? 0.01 : double.NaN));
        }

        return ProductionEstimator.Read(Yaml.Parse($"indices: {{{indices}}}"), new(["survey"])).Create().Assess(data);
    }
}
