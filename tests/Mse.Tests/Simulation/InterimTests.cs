using static Mse.Tests.Simulated;

namespace Mse.Tests;

/// <summary>
/// The years between a stock's last known state and the first advice, on a Schaefer stock that can be followed by hand.
/// </summary>
public sealed class InterimTests
{
    private const string Since2017 = "start: 2017-01";
    private const string Quota = "only: {rule: {type: constant_catch, catch_per_year: 100}}";

    private static readonly double AfterInterim = Next(Next(500, 200), 60);

    [Theory]
    [InlineData("{catch: {2017: 200, 2018: 60}}", "")]
    [InlineData("{catch: recent.csv}", "year,catch\n2018,60\n2016,\n2017,200\n")]
    [InlineData("{catch: {file: recent.csv, decimal: comma}}", "year;catch\n2017;200,0\n2018;60,0\n")]
    public void Each_form_takes_the_stated_catches(string interim, string table)
    {
        using Simulated run = From(Scenario(Since2017, Quota, interim), null, ("recent.csv", table));
        Near.Relative(AfterInterim, run.Outcomes().Doubles("biomass")[0], 1e-12);
        Assert.Equal([200, 60], run.Part("interim").Yearly("catch").Select(landed => Math.Round(landed, 9)));
        Assert.Equal(2019, run.Outcomes().Integers("year")[0]);
        Near.Relative(100, 12 * run.Scores()[0, 0, "mean_catch"].Value, 1e-9, "the interim is not scored");
        Assert.Empty(run.Study.Description.Warnings);
    }

    [Fact]
    public void Monthly_catches_fall_in_their_own_months()
    {
        string table =
            "month,catch\n" + string.Concat(Enumerable.Range(1, 12).Select(month => Invariant($"2018-{month:00},{month}\n")));
        using Simulated run = From(Scenario("", Quota, "{catch: recent.csv}"), null, ("recent.csv", table));
        Assert.Equal(Enumerable.Range(1, 12), run.Part("interim").Doubles("catch").Select(landed => (int)Math.Round(landed, 9)));
        Near.Relative(Next(500, 78), run.Outcomes().Doubles("biomass")[0], 1e-12);
    }

    [Fact]
    public void The_status_quo_keeps_each_draws_last_F()
    {
        string text = Text(
            ProductionStock,
            $"{Since2017}, draws: draws.csv",
            Quota,
            replicates: 2,
            more: "interim: {f: status_quo}"
        );
        using Simulated run = From(text, null, ("draws.csv", "f[2016]\n0.1\n0.4\n"));
        double[] starts = [.. run.Outcomes().Doubles("biomass").Chunk(60).Select(future => future[0]).Order()];
        static double TwoYearsAt(double f) => Enumerable.Range(0, 2).Aggregate(500.0, (biomass, _) => Next(biomass, f * biomass));
        Near.Relative(TwoYearsAt(0.4), starts[0], 1e-9);
        Near.Relative(TwoYearsAt(0.1), starts[1], 1e-9);
    }

    [Fact]
    public void A_models_own_interim_replaces_the_scenarios()
    {
        using Simulated run = From(Scenario("interim: {catch: {2017: 200, 2018: 60}}", Quota, "{catch: {2018: 0}}"));
        Near.Relative(AfterInterim, run.Outcomes().Doubles("biomass")[0], 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(30)]
    public void The_first_advice_is_forecast_through_the_interim(int lag)
    {
        string rule = Invariant(
            $"only: {{estimator: {{type: perfect}}, rule: {{type: hockey_stick, trigger: 0.2, limit: 0.1}}, lag: {lag}}}"
        );
        using Simulated run = From(Scenario(Since2017, rule, "{catch: {2017: 200, 2018: 60}}"));
        Near.Relative(0.24 * AfterInterim, run.Outcomes().Yearly("catch")[0], 1e-9);
    }

    [Fact]
    public void Limits_on_change_start_from_the_last_interim_catch()
    {
        const string Rule = "only: {rule: {type: constant_catch, catch_per_year: 100}, limits: {max_increase: 0.1}}";
        using Simulated run = From(Scenario(Since2017, Rule, "{catch: {2017: 200, 2018: 60}}"));
        Assert.Equal([66, 72.6], run.Outcomes().Yearly("catch")[..2].Select(landed => Math.Round(landed, 9)));
    }

    [Fact]
    public async Task A_catch_that_the_stock_cannot_give_is_counted_and_shown()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("s.yaml", Scenario(Since2017, Quota, "{catch: {2017: 5000, 2018: 0}}"));
        Assert.Matches("Warning: .*interim", (await CommandResult.SucceedAsync("run", path, "--out", scratch["out"])).Output);
        using Simulated run = Load(path);
        Assert.InRange(run.Part("interim").Yearly("catch")[0], 500, 620);
        Assert.Equal(run.Part("interim").Texts("binding_limit").Count(limit => limit == "max_f"), run.Values("capped_months")[0]);
        Assert.InRange(run.Values("capped_months")[0], 1, 12);
    }

    [Theory]
    [InlineData("{catch: {2017: 200}}", "has no catch for 2018")]
    [InlineData("{catch: {2017: 200, 2018: -1}}", "interim.catch.2018")]
    [InlineData("{catch: [200, 60]}", "give each catch its year")]
    [InlineData("{catch: {}}", "there is no catch here")]
    [InlineData("{catch: {2017-01: 200}}", "is not a year")]
    [InlineData("{catch: {2017: 1, 2018: 1}, f: status_quo}", "write one of")]
    [InlineData("{f: 0.2}", "status_quo")]
    [InlineData("{f: status_quo}", "f[2016]")]
    [InlineData("{catch: recent.csv}", "recent.csv:3")]
    public void Bad_input_is_refused(string interim, string message) =>
        Assert.Contains(
            message,
            ErrorOf(Scenario(Since2017, Quota, interim), ("recent.csv", "year,catch\n2017,1\n2017,2\n")),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_blank_first_catch_does_not_move_an_undated_stock() =>
        Assert.Contains(
            "has no catch for 2017",
            ErrorOf(Scenario("", Quota, "{catch: recent.csv}"), ("recent.csv", "year,catch\n2017,\n2018,60\n")),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("{catch: {2011: 200, 2012: 60}}")]
    [InlineData("{f: status_quo, years: 2}")]
    public async Task A_fits_catch_options_come_after_its_interim(string interim)
    {
        // The catch is MSY, so the stock stands at Bmsy when the data end. All but q is fixed.
        using var scratch = new Scratch();
        scratch.Write(
            "data.csv",
            "year,catch,survey\n"
                + string.Concat(Enumerable.Range(2001, 10).Select(year => Invariant($"{year},120,{500 + year % 2}\n")))
        );
        string path = scratch.Write(
            "a.yaml",
            $$$"""
            format: 1
            type: production
            method: posterior_mode
            data: data.csv
            parameters: {k: 1000, r: 0.48, initial_b_k: 0.5}
            indices: {survey: {sd: 0.1}}
            diagnostics: {peels: 0, profiles: []}
            projection: {catches: [90], years: 1}
            interim: {{{interim}}}
            """
        );
        await CommandResult.SucceedAsync("fit", path, "--out", scratch["fit"]);
        string[][] rows = [.. File.ReadLines(scratch["fit/tables/fit-catch-options.csv"]).Select(line => line.Split(','))];
        double Cell(string column) =>
            double.Parse(rows[1][Array.IndexOf(rows[0], column)], System.Globalization.CultureInfo.InvariantCulture);
        double start = interim.Contains("status_quo", StringComparison.Ordinal) ? 500 : AfterInterim;
        Assert.Equal(2013, Cell("year"));
        Near.Relative(90 / start / 0.24, Cell("f_fmsy"), 1e-9);
        Near.Relative(Next(start, 90) / 500, Cell("end_b_bmsy"), 1e-9);
    }

    private static double Next(double biomass, double landed) => biomass + 0.48 * biomass * (1 - biomass / 1000) - landed;

    private static string Scenario(string changes, string procedures, string interim) =>
        Text(ProductionStock, changes, procedures, more: $"interim: {interim}");
}
