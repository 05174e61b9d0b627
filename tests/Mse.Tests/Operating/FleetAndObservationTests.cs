using MathNet.Numerics.Statistics;
using Mse.Simulation;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

public class FleetAndObservationTests
{
    private const string Effort = "rule: {type: constant_effort, effort: 20}";

    [Fact]
    public void Creep_events_hyperstability_and_overshoot_multiply_F()
    {
        Frame outcomes = Run(
            ProductionStock,
            "fleet: {creep_per_year: 0.1, hyperstability: 0.6, overshoot: 0.2}, "
                + "events: [{from: 2020-01, to: 2020-06, multiply: {catchability: 2}}]",
            Effort
        );
        for (int month = 0; month < outcomes.RowCount; month++)
        {
            double q =
                0.001
                * Math.Pow(1.1, month / 12.0)
                * Math.Pow(outcomes.Doubles("biomass")[month] / 500, -0.4)
                * (month is >= 12 and < 18 ? 2 : 1);
            Near.Relative(q * 24, outcomes.Doubles("f")[month], 1e-12);
            Near.Relative(20, outcomes.Doubles("observed_effort")[month], 1e-12);
        }
    }

    [Fact]
    public void Observed_catch_has_the_stated_share_bias_noise_and_gaps()
    {
        Frame outcomes = Run(
            ProductionStock,
            "observation: {reported_share: 0.8, catch_rate_bias: 1.1, catch_rate_sd: 0.3, missing_share: 0.1}",
            Effort,
            10,
            100
        );
        double[] factors =
        [
            .. outcomes
                .Doubles("observed_catch")
                .Zip(outcomes.Doubles("catch"), (seen, landed) => seen / landed)
                .Where(double.IsFinite),
        ];
        Assert.Equal(0.9, factors.Length / 12000.0, 0.01);
        Assert.Equal(0.88, factors.Mean(), 0.01);
        Assert.Equal(0.3, factors.Select(factor => Math.Log(factor)).StandardDeviation(), 0.01);
    }

    [Theory]
    [InlineData(SizeStock, 5e6)]
    [InlineData(ProductionStock, 90)]
    public void A_catch_limit_is_taken_in_the_open_months_with_unreported_catch_on_top(string stock, double limit)
    {
        Frame outcomes = Run(
            stock,
            "fleet: {effort_sd: 0.4}, observation: {reported_share: 0.9}",
            Invariant($"rule: {{type: constant_catch, catch_per_year: {limit}}}, limits: {{closed_months: [8, 9]}}")
        );
        Assert.All(outcomes.Doubles("catch").Chunk(12), year => Near.Relative(limit / 0.9, year.Sum(), 1e-10));
        Assert.All(outcomes.Doubles("advised_catch").Chunk(12), year => Near.Relative(limit, year.Sum(), 1e-12));
        Assert.Equal([0, 0], outcomes.Doubles("catch")[7..9]);
        Assert.Equal(new[] { null, "closed_season", "closed_season", null }, outcomes.Texts("binding_limit")[6..10]);
    }

    [Fact]
    public void A_catch_beyond_the_cap_on_F_is_cut_short_and_marked()
    {
        Frame outcomes = Run(
            ProductionStock,
            "fleet: {max_f_per_month: 0.1}",
            "rule: {type: constant_catch, catch_per_year: 1200}"
        );
        Assert.Equal(
            (100, 50, "max_f"),
            (outcomes.Doubles("advised_catch")[0], outcomes.Doubles("catch")[0], outcomes.Texts("binding_limit")[0])
        );
    }

    [Fact]
    public void Series_start_with_the_history_join_it_and_wait_for_their_release()
    {
        const string Changes = """
            parameters: {start_b_bmsy: 0.5},
            observation: {history: past.csv, delay: 1, series: {survey: {measures: biomass, month: 7, delay: 6}, landings: {measures: catch, bias: 0.5, until: 2019}}}
            """;
        (List<Seen> seen, Frame outcomes) = Watch(
            ProductionStock,
            Changes,
            ("past.csv", "year,catch,survey\n2016,120,30\n2017,,\n2018,60,25\n")
        );
        Seen first = seen[0];
        Seen second = seen[1];
        Seen later = seen[13];
        Assert.Equal(35, first.Catch.Length);
        Assert.Equal([10, double.NaN, 5], [first.Catch[0], first.Catch[12], first.Catch[24]]);
        Assert.Equal([new Month(2016, 7)], first.Series["survey"].Select(value => value.Month));
        Assert.Equal([30, 25], second.Series["survey"].Select(value => value.Value));
        Assert.Equal(2, seen[12].Series["survey"].Length);
        Near.Relative(25 / 250.0 * outcomes.Doubles("biomass")[6], later.Series["survey"][2].Value, 1e-12);
        Assert.Single(seen[24].Series["landings"]);
        Assert.Empty(seen[11].Series["landings"]);
        Near.Relative(0.5 * outcomes.Doubles("catch")[..12].Sum(), seen[12].Series["landings"][0].Value, 1e-12);
    }

    [Fact]
    public void Size_series_count_recruits_and_sample_the_catch()
    {
        const string Changes = """
            observation: {series: {small: {measures: recruits, split_weight: 1}, large: {measures: post_recruits, split_weight: 1}, all: {measures: numbers},
              landed: {measures: catch_numbers, month: all, sample_size: 200000}}}
            """;
        (List<Seen> seen, Frame outcomes) = Watch(SizeStock, Changes);
        Dictionary<string, Observation[]> series = seen[1].Series;
        Near.Relative(series["all"][0].Value, series["small"][0].Value + series["large"][0].Value, 1e-12);
        double[] counts = series["landed"][0].Sizes.ToArray();
        Assert.Equal(200000, counts.Sum());
        double meanKilograms = counts.Select((count, bin) => count * (bin + 0.5) * 0.0002).Sum() / 200000;
        Near.Relative(outcomes.Doubles("catch")[0], series["landed"][0].Value * meanKilograms, 0.005);
    }

    [Theory]
    [InlineData("year,catch\n2018,5\n2019,5\n", "past.csv:3", "where the simulation starts")]
    [InlineData("month,catch,effort\n2018-01,5,1\n2018-01,6,1\n", "past.csv:3", "twice")]
    [InlineData("month,catch,effort\n2018-01,5,0\n", "past.csv:2", "zero effort means a closure")]
    [InlineData("year,landings\n2018,5\n", "past.csv", "no 'catch' column")]
    public void A_faulty_history_is_located(string table, string place, string cause)
    {
        string error = ErrorOf(
            Text(ProductionStock, "observation: {history: past.csv}", $"rule: {{{Effort}}}"),
            ("past.csv", table)
        );
        Assert.Contains(place, error);
        Assert.Contains(cause, error);
    }

    private static (List<Seen> Seen, Frame Outcomes) Watch(string stock, string changes, params (string, string)[] files)
    {
        List<Seen> seen = [];
        Plugins plugins = new Plugins().AddRule("watch", Control.FPerYear, _ => () => new Watcher(seen));
        string text = Text(stock, changes, "watch: {rule: {type: watch}, every: 1}", 2);
        using Simulated run = From(text, new StudyOptions { Plugins = plugins }, files);
        return (seen, run.Outcomes());
    }

    private sealed record Seen(double[] Catch, Dictionary<string, Observation[]> Series);

    private sealed class Watcher(List<Seen> seen) : IRule
    {
        public Advice Decide(Situation situation)
        {
            seen.Add(
                new Seen(
                    situation.Data.Catch.ToArray(),
                    situation.Data.SeriesNames.ToDictionary(name => name, name => situation.Data.Series(name).ToArray())
                )
            );
            return new Advice(0.1, Zone.Target);
        }
    }
}
