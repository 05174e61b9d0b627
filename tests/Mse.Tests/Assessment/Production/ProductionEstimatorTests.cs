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
        string changes = Invariant($"parameters: {{start_b_bmsy: {status:R}}}, observation: {{history: history.csv, series: ")
            + "{survey: {measures: biomass, q: 0.5, sd: 0.0001}, summer: {measures: biomass, month: 7, q: 2, sd: 0.0001}}}";
        string procedures = Invariant($"perfect: {{estimator: {{type: perfect}}, {Rule}}}, fitted: {{estimator: ")
            + Invariant($"{{type: production, parameters: {{process_sd: {processSd}}}, ")
            + Invariant($"indices: {{{indices}}}}}, {Rule}, lag: {lag}, fallback: close}}");
        using Simulated run = Simulated.From(Simulated.Text(Simulated.ProductionStock, changes, procedures, years: 10), null, ("history.csv", table));
        (Frame perfect, Frame fitted) = (run.Outcomes(0), run.Outcomes(1));
        Assert.DoesNotContain("failed", fitted.Texts("estimator_status"));
        double gap = perfect.Doubles("catch").Zip(fitted.Doubles("catch"), (ideal, found) => Math.Abs(found / ideal - 1)).Max();

        // With a year's lag the estimate is a year old, and the advice must differ.
        if (lag == 1) Assert.InRange(gap, 0, 0.005);
        else Assert.InRange(gap, 0.02, 0.5);
    }

    [Fact]
    public void It_gives_the_fit_of_the_same_data_and_its_standard_error()
    {
        const string Keys = "parameters: {r: {dist: lognormal, median: 0.5, sdlog: 0.3}, process_sd: 0.05}\nindices: {survey: {}}";
        AssessmentFile file = ProductionFiles.Read(Keys, method: "posterior_mode");
        QuantitySummary status = ProductionFiles.Fit(file)["start_b_bmsy"];
        Table table = Table.Read("data.csv", file.Root.Context.Files);
        var data = new Observations(new Month(2000, 1), ["survey"]);
        IEstimator estimator = ProductionEstimator.Read(Yaml.Parse(Keys), ["survey"])();
        List<Estimate> estimates = [];
        for (int year = 0; year < 10; year++)
        {
            for (int month = 0; month < 12; month++) data.AddMonth(table.Numbers("catch", Interval.Any)[year] / 12, double.NaN);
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
        for (int month = -2; month < 41; month++) data.AddMonth(month == 14 ? double.NaN : 1 + (month + 12) / 12, 4);
        var yearly = new YearlyData(data);
        Assert.Equal(2000, yearly.FirstYear);
        Assert.Equal([24, double.NaN, 48], yearly.Catch);
        Assert.Equal([24, 35, 48], yearly.BridgedCatch());
        Assert.Equal([5, 7.5, 10], yearly.CatchRate());
    }

    [Fact]
    public void It_names_the_series_that_exist() => Assert.Contains(
        "Did you mean 'catch_rate'?",
        Simulated.ErrorOf(Simulated.Text(Simulated.ProductionStock, "",
            $"one: {{estimator: {{type: production, indices: {{catchrate: {{}}}}}}, {Rule}, fallback: close}}")),
        StringComparison.Ordinal);
}
