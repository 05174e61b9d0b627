using Mse.Assessment;
using Mse.Hcr;
using Mse.Operating;
using Mse.Results;
using Mse.Simulation;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>
/// What must hold for every stock, estimator and rule, at any timing and in any season. Timings are drawn from a fixed seed.
/// </summary>
public sealed class InvariantTests(ITestOutputHelper output)
{
    private const string DirectF = "{rule: {type: constant_f, f_per_year: {times_msy: 0.8}}}";
    private const int LongestLag = 18;

    public static TheoryData<string> Stocks => [.. Registry<StockReader>.All.Keys];

    public static TheoryData<string, string> Assessed
    {
        get
        {
            TheoryData<string, string> pairs = [];
            foreach (string stock in Samples.Stocks.Keys)
            {
                foreach ((string estimator, _) in Samples.Estimators.Where(sample => sample.Value.WorksWith(stock)))
                    pairs.Add(stock, estimator);
            }

            return pairs;
        }
    }

    private static IEnumerable<string> Rules =>
        Samples.Rules.Keys.Where(rule => rule != "program" || Repository.IsCi || Repository.FindProgram("python3") is not null);

    [Fact]
    public void Every_registered_type_has_a_sample()
    {
        Assert.Equal(Registry<StockReader>.All.Keys.Order(), Samples.Stocks.Keys.Order());
        Assert.Equal(Registry<EstimatorReader>.All.Keys.Concat(TruthEstimator.Types).Order(), Samples.Estimators.Keys.Order());
        Assert.Equal(Registry<RuleReader>.All.Keys.Order(), Samples.Rules.Keys.Order());
    }

    [Theory]
    [MemberData(nameof(Assessed))]
    public void A_quota_takes_the_catch_of_its_F_at_every_lag(string stock, string estimator)
    {
        Random random = Seeded(stock + estimator);
        string[] rules = [.. Rules.Where(rule => Samples.Rules[rule].TakesEstimator)];
        double worstCatch = 0;
        double worstLag = 0;
        for (int lag = 1; lag <= LongestLag; lag++)
        {
            // A rule in another process is slow to start, so it takes one lag in eighteen.
            string rule = lag == LongestLag ? rules[^1] : rules[lag % 4];
            Combination drawn = Draw(new Combination(stock, estimator, rule) { Lag = lag }, random);
            using Simulated run = drawn.Run(drawn.Procedure(), DirectF);
            Frame outcomes = run.Outcomes();
            Assert.All(outcomes.Doubles("catch"), landed => Assert.InRange(landed, 0, double.MaxValue));
            Assert.True(outcomes.Texts("estimator_status").Contains("converged"), $"{drawn}: no fit converged");
            if (!drawn.IsRightModel)
                continue;

            Assert.False(outcomes.Texts("estimator_status").Contains("failed"), $"{drawn}: a fit failed");
            Combination prompt = drawn with { Lag = 1, Delay = 0 };
            using Simulated promptly = prompt.Run(prompt.Procedure());
            double catchGap = Gap(OwnCatch(run, stock), outcomes.Doubles("catch"), drawn.Every);
            double lagGap = Gap(promptly.Outcomes().Doubles("catch"), outcomes.Doubles("catch"), drawn.Every);
            Near.Relative(
                run.Outcomes(1).Doubles("catch")[^36..].Sum(),
                outcomes.Doubles("catch")[^36..].Sum(),
                0.04,
                $"{drawn}: the last three years"
            );
            Assert.True(catchGap <= 0.04, Invariant($"{drawn}: the quota is {catchGap:P1} off the catch of its F"));
            Assert.True(
                lagGap <= (drawn.Refits ? 0.01 : 1e-9),
                Invariant($"{drawn}: the quota is {lagGap:P3} off that at a lag of 1")
            );
            worstCatch = Math.Max(worstCatch, catchGap);
            worstLag = Math.Max(worstLag, lagGap);
        }

        if (worstCatch > 0)
            output.WriteLine(
                Invariant($"{stock}, {estimator}: at most {worstCatch:P2} off the catch of F, and {worstLag:P3} off lag 1")
            );
    }

    [Theory]
    [MemberData(nameof(Assessed))]
    public void An_estimate_is_scored_at_its_own_date(string stock, string estimator)
    {
        Random random = Seeded(estimator + stock);
        for (int draw = 0; draw < 3; draw++)
        {
            // A low cap keeps the stock moving, or any date would do.
            Combination drawn = Draw(
                new Combination(stock, estimator, "hockey_stick") { Lag = random.Next(2, LongestLag + 1) },
                random
            ) with
            {
                Every = 12,
            };
            using Simulated run = drawn.Run(drawn.Procedure("limits: {cap: {times_msy: 0.3}}"));
            double error = run.Scores()[0, 0, "estimate_error"].Value;
            bool explained = run.Study.Description.Warnings.Any(warning =>
                warning.Contains("not scored", StringComparison.Ordinal)
            );
            bool estimated = run.Outcomes().Texts("estimator_status").Contains("converged");
            if (drawn.IsRightModel)
                Assert.True(error <= (drawn.Refits ? 0.01 : 1e-12), Invariant($"{drawn}: the right model errs by {error}"));
            else
                Assert.True(error >= 0 == (estimated && !explained), $"{drawn}");
        }
    }

    [Theory]
    [MemberData(nameof(Stocks))]
    public void A_rule_without_an_estimator_settles_at_the_same_catch_at_any_lag(string stock)
    {
        Random random = Seeded(stock);
        foreach (string rule in Rules.Where(rule => !Samples.Rules[rule].NeedsEstimator))
        {
            for (int lag = 2; lag <= LongestLag; lag++)
            {
                Combination drawn = Draw(new Combination(stock, null, rule) { Lag = lag }, random) with { Years = 18 };
                using Simulated run = drawn.Run(drawn.Procedure(), (drawn with { Lag = 1 }).Procedure());
                Scoreboard scores = run.Scores();
                Near.Relative(
                    scores[0, 1, "long_term_catch"].Value,
                    scores[0, 0, "long_term_catch"].Value,
                    0.02,
                    drawn.ToString()
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Stocks))]
    public void The_reference_F_settles_at_the_reported_levels_and_no_F_lands_more_than_MSY(string stock)
    {
        Random random = Seeded(stock);
        for (int draw = 0; draw < 6; draw++)
        {
            // The first has no seasons. The others have fleets that rest for some months, and rush in others.
            string weights = string.Join(
                ", ",
                Enumerable.Range(0, 12).Select(month => month == draw ? 6 : Math.Max(0, random.Next(-2, 5)))
            );
            Combination drawn = Draw(new Combination(stock, null, "constant_f"), random) with
            {
                Seasons = draw > 0,
                Changes = draw > 0 ? $"fleet: {{monthly_pattern: [{weights}]}}" : "",
                Years = 80,
            };
            string[] atF =
            [
                .. ((string[])["1", "0.95", "1.05", "0.5", "1.5"]).Select(times =>
                    $"{{rule: {{type: constant_f, f_per_year: {{times_msy: {times}}}}}}}"
                ),
            ];
            using Simulated run = drawn.Run([.. atF, "{rule: {type: constant_effort, effort: {times_msy: 1}}}"]);
            double LastYear(int procedure, string column) => run.Outcomes(procedure).Doubles(column)[^12..].Average();
            foreach (int procedure in (int[])[0, atF.Length])
            {
                Near.Relative(run.Values("msy")[0], LastYear(procedure, "catch"), 1e-5, $"{drawn}: catch");
                Near.Relative(run.Values("ssb_msy")[0], LastYear(procedure, "ssb"), 1e-5, $"{drawn}: SSB");
                Near.Relative(run.Values("effort_msy")[0], LastYear(procedure, "effort"), 1e-9, $"{drawn}: effort");
                Assert.All(run.Outcomes(procedure).Doubles("ssb_ratio")[^12..], ratio =>
                    Near.Relative(1, ratio, 1e-5, $"{drawn}: status")
                );
            }

            if (run.Study.Description.OperatingModels[0].Basis != "MSY")
                continue;
            Assert.All(Enumerable.Range(1, atF.Length - 1), other =>
                Assert.True(LastYear(other, "catch") < run.Values("msy")[0], $"{drawn}: more than MSY")
            );
        }
    }

    [Theory]
    [MemberData(nameof(Stocks))]
    public void A_rule_that_cannot_cut_errs_as_a_constant_rule_does(string stock)
    {
        Random random = Seeded(stock);
        foreach (string rule in Rules)
        {
            Combination drawn = Draw(
                new Combination(stock, Samples.Rules[rule].NeedsEstimator ? "perfect" : null, rule),
                random
            ) with
            {
                Lag = random.Next(1, LongestLag + 1),
                Changes =
                    stock == "production"
                        ? "events: [{from: 2002-01, multiply: {growth: 0.2}}]"
                        : "events: [{from: 2002-01, multiply: {recruitment: 0.1}}]",
                Years = 12,
            };
            using Simulated run = drawn.Run(
                drawn.Procedure("limits: {max_increase: 0, max_decrease: 0, lifted_under_trigger: false}")
            );
            Scoreboard scores = run.Scores();
            Assert.True(scores[0, 0, "under_trigger"].Value > 0.3, $"{drawn}: the stock is seldom low");
            Assert.Equal(
                (drawn, scores[0, 0, "under_trigger"].Value, 0),
                (drawn, scores[0, 0, "type_1"].Value, scores[0, 0, "type_2"].Value)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Stocks))]
    public void Overfishing_is_judged_on_the_years_F_however_short_the_season(string stock)
    {
        Random random = Seeded(stock);
        for (int draw = 0; draw < 4; draw++)
        {
            Combination drawn = Draw(new Combination(stock, null, "constant_f"), random);
            string closed = string.Join(", ", Enumerable.Range(1, 12).Where(month => month % 4 != draw));
            string Fishing(string times) =>
                $"{{rule: {{type: constant_f, f_per_year: {{times_msy: {times}}}}}, limits: {{closed_months: [{closed}]}}}}";
            using Simulated run = drawn.Run(Fishing("0.7"), Fishing("1.5"));
            Assert.Equal(
                (drawn, 0, 1),
                (drawn, run.Scores()[0, 0, "overfishing"].Value, run.Scores()[0, 1, "overfishing"].Value)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Stocks))]
    public void The_same_seed_gives_the_same_luck_under_any_schedule(string stock)
    {
        const string Shortcut =
            "estimator: {type: shortcut, sd: 0.3, autocorrelation: 0.5}, rule: {type: hockey_stick, f_ratio: 0}";
        Combination drawn = Draw(new Combination(stock, null, "constant_f"), Seeded(stock)) with
        {
            Changes = Samples.Stocks[stock].Noise,
            Years = 12,
        };
        using Simulated run = drawn.Run(
            $"{{{Shortcut}, every: 1}}",
            $"{{{Shortcut}, every: 12}}",
            $"{{{Shortcut}, every: 36, lag: 7}}"
        );
        Frame monthly = run.Outcomes();
        foreach (Frame other in (Frame[])[run.Outcomes(1), run.Outcomes(2)])
        {
            Assert.Equal(monthly.Doubles("ssb"), other.Doubles("ssb"));
            int[] assessed = [.. Enumerable.Range(0, other.RowCount).Where(row => other.Doubles("estimated_ssb_ratio")[row] > 0)];
            Assert.NotEmpty(assessed);
            Assert.All(assessed, row =>
                Assert.Equal(monthly.Doubles("estimated_ssb_ratio")[row], other.Doubles("estimated_ssb_ratio")[row])
            );
        }
    }

    private static Random Seeded(string name) => new RandomStream(1, name).Sequence();

    private static Combination Draw(Combination types, Random random) =>
        types with
        {
            Delay = ((int[])[0, 0, 1, 5])[random.Next(4)],
            Every = ((int[])[12, 12, 24, 36])[random.Next(4)],
            FirstMonth = ((int[])[1, 1, 4, 7, 11])[random.Next(5)],
            Seasons = random.Next(2) == 1,
        };

    // What the F takes by month when it is applied directly. In the production model a year's F is its catch over its first
    // biomass, which differs from a rate on each month's biomass while the stock is on the move. So there it is that share of the
    // quota's own stock.
    private static double[] OwnCatch(Simulated run, string stock)
    {
        if (stock != "production")
            return run.Outcomes(1).Doubles("catch");
        return
        [
            .. run.Outcomes()
                .Doubles("ssb_ratio")
                .Chunk(12)
                .SelectMany(year => Enumerable.Repeat(0.8 * year[0] * run.Values("msy")[0], 12)),
        ];
    }

    // The largest relative gap between the catches of one period of advice.
    private static double Gap(double[] expected, double[] found, int every) =>
        expected.Chunk(every).Zip(found.Chunk(every), (wanted, taken) => Math.Abs(taken.Sum() / wanted.Sum() - 1)).Max();
}
