using Mse.Assessment;
using Mse.Simulation;

namespace Mse.Tests;

public sealed class CatchSurveyLoopTests
{
    private const string Surveys = "surveys: {s: {recruits: r, post_recruits: p, recruit_catchability: 0.8, cv: 0.01}}";
    private const string Rule = "rule: {type: hockey_stick, trigger: 1.1, limit: 0.3}";

    [Fact]
    public void With_the_right_model_and_almost_no_noise_it_matches_perfect_knowledge()
    {
        using Simulated run = RightModel("");
        Frame assessed = run.Outcomes(0);
        Frame perfect = run.Outcomes(1);
        int[] decisions =
        [
            .. Enumerable.Range(0, assessed.RowCount).Where(row => assessed.Texts("estimator_status")[row] is not null),
        ];
        Assert.True(decisions.Length >= 3 * 14);
        Assert.Contains(decisions, row => perfect.Doubles("ssb_ratio")[row] < 0.9);
        Assert.All(decisions, row =>
            Near.Relative(assessed.Doubles("ssb_ratio")[row], assessed.Doubles("estimated_ssb_ratio")[row], 0.01, "status")
        );
        for (int row = 0; row < assessed.RowCount; row++)
        {
            Near.Relative(perfect.Doubles("ssb")[row], assessed.Doubles("ssb")[row], 0.01, "ssb");
            Near.Relative(perfect.Doubles("catch")[row], assessed.Doubles("catch")[row], 0.03, "catch");
        }
    }

    [Fact]
    public void The_true_future_cannot_change_todays_advice()
    {
        using Simulated calm = RightModel("");
        using Simulated struck = RightModel("events: [{from: 2016-02, multiply: {predators: 3, recruitment: 0.2}}]");
        double[] before = calm.Outcomes().Doubles("advised_catch");
        double[] after = struck.Outcomes().Doubles("advised_catch");
        Assert.Equal(before[..72], after[..72]);
        Assert.NotEqual(before[72], after[72]);
    }

    [Fact]
    public void It_runs_on_a_size_structured_stock_and_advises_in_that_stocks_unit()
    {
        const string Series =
            "observation: {series: {r: {measures: recruits, split_weight: 3, q: 0.8}, p: "
            + "{measures: post_recruits, split_weight: 3}, n: {measures: catch_numbers}}}";
        Frame run = Simulated.Run(
            Simulated.SizeStock,
            Series,
            "estimator: {type: catch_survey, parameters: {m_per_year: 0.5}, catch: {series: n, cv: 0.05}, "
                + Surveys
                + ", reference: {from: 2019, to: 2021}}, "
                + "rule: {type: hockey_stick}, initial: {times_msy: 0.8}, fallback: last_advice",
            years: 6
        );
        Assert.Equal(
            ["failed", "failed", "failed", "converged", "converged", "converged", "converged"],
            run.Texts("estimator_status").OfType<string>()
        );
        Near.Relative(run.Doubles("catch")[..36].Average(), run.Doubles("catch")[^24..].Average(), 0.25);
    }

    [Theory]
    [InlineData(8, "2008-02", 0.4 / 12)]
    [InlineData(7, "2008-01", 0)]
    public async Task A_fit_conditions_a_stock_that_goes_on_from_its_last_state_with_the_same_surveys(
        int years,
        string start,
        double deathsBeforeStart
    )
    {
        using var scratch = new Scratch();
        string[] lines = CatchSurveyAssessmentTests.ExactTable().Split('\n');
        scratch.Write("stock.csv", string.Join('\n', lines[..(years + 1)]));
        scratch.Write("predators.csv", string.Join('\n', lines));
        string everything = CatchSurveyAssessmentTests.Everything.Replace(
            "file: stock.csv",
            "file: predators.csv",
            StringComparison.Ordinal
        );
        string assessment = scratch.Write("fit.yaml", everything + "\ndiagnostics: {peels: 1}");
        await CommandResult.SucceedAsync("fit", assessment, "--out", scratch["fit"]);
        using Simulated run = Simulated.Load(
            scratch.Write(
                "run.yaml",
                $$$"""
                format: 1
                start: {{{start}}}
                years: 4
                replicates: 40
                operating_models: {fitted: {fit: fit}}
                procedures:
                  assessed:
                    estimator: {type: catch_survey, parameters: {m_per_year: 0.4}, predation: {series: predation}, catch: {series: catch_numbers, cv: 0.01},
                      surveys: {s: {recruits: summer_recruits, post_recruits: summer_post_recruits, recruit_catchability: 0.8, cv: reported},
                        a: {total: autumn, recruit_selectivity: 0.6, cv: reported}}, reference: {from: 2001, to: 2004}}
                    rule: {type: hockey_stick}
                    fallback: close
                """
            )
        );
        Frame outcomes = run.Outcomes();
        double[] first = [.. outcomes.Doubles("biomass").Where((_, row) => row % 48 == 0)];
        double[] estimates = outcomes.Doubles("estimated_ssb_ratio");
        double postRecruits = double.Parse(lines[8].Split(',')[3], System.Globalization.CultureInfo.InvariantCulture) / 0.5;

        // Without its survey, the year's recruits are resampled, and the median of those is 800.
        Near.Relative(
            8 * (postRecruits + (years == 8 ? 1000 : 800)),
            Statistics.Median(first) * Math.Exp(deathsBeforeStart),
            years == 8 ? 0.02 : 0.1
        );
        Assert.DoesNotContain("failed", outcomes.Texts("estimator_status"));
        Near.Relative(
            1,
            Statistics.Median(
                estimates.Zip(outcomes.Doubles("ssb_ratio"), (estimate, truth) => estimate / truth).Where(double.IsFinite)
            ),
            years == 8 ? 0.02 : 0.2
        );
    }

    [Fact]
    public void Refits_converge_in_the_shipped_scenario()
    {
        using Simulated run = Simulated.Load(
            Repository.PathTo("scenarios/gulf-of-maine.yaml"),
            new StudyOptions { Replicates = 5 }
        );
        string[] statuses =
        [
            .. Enumerable.Range(0, 3).SelectMany(model => run.Outcomes(0, model).Texts("estimator_status").OfType<string>()),
        ];
        Assert.True(statuses.Length >= 300);
        Assert.InRange(statuses.Count(status => status == "converged"), 0.99 * statuses.Length, statuses.Length);
    }

    [Theory]
    [InlineData("", 1, 0)]
    [InlineData("", 7, 6)]
    [InlineData(", stands_for: next_january", 10, 12)]
    public void A_survey_is_dated_by_its_month_or_stands_for_the_next_January(string key, int month, int monthsOfDeaths)
    {
        var data = new Observations(new Month(2001, 1), ["r", "p", "n"]);
        double recruits = 500;
        double postRecruits = 900;
        double f = 0;
        for (int year = 0; year < 8; year++)
        {
            f = 0.1 + 0.2 * (year % 3);
            double numbers = recruits + postRecruits;
            double landed = numbers * Baranov.CaughtShare(f, 0.5);
            double left = Math.Exp(-(f + 0.5) * monthsOfDeaths / 12);
            (double Recruits, double PostRecruits) seen = (recruits * left, postRecruits * left);
            recruits = year == 7 && monthsOfDeaths < 12 ? 500 : 500 * Math.Pow(2, year % 2 * 2 - 1) * (year == 6 ? 2 : 1);
            postRecruits = numbers * Math.Exp(-f - 0.5);
            if (monthsOfDeaths == 12)
                seen = (recruits, postRecruits);
            data.Add("r", new Observation(new Month(2001 + year, month), 0.8 * 3 * seen.Recruits));
            data.Add("p", new Observation(new Month(2001 + year, month), 3 * seen.PostRecruits));
            data.Add("n", new Observation(new Month(2001 + year, 1), landed));
            for (int step = 0; step < 12; step++)
                data.AddMonth(11 * landed / 12, double.NaN);
        }

        // The recruits have a geometric mean of 500, which is the forecast for a year that no survey has seen.
        string block =
            $"{{parameters: {{m_per_year: 0.5}}, catch: {{series: n, cv: 0.01}}, "
            + $"{Surveys.Replace("0.01", "0.01" + key, StringComparison.Ordinal)}}}";
        Estimate estimate = Yaml.Parse(block)
            .ReadAll(node => CatchSurveyEstimator.Read(node, new(data.SeriesNames)))
            .Create()
            .Assess(data);
        Near.Relative(11 * (recruits + postRecruits), estimate.Biomass, 1e-4);
        Assert.Equal(monthsOfDeaths < 12, estimate.SsbRatioLogSd > 0.1);
    }

    [Fact]
    public void Catch_in_numbers_joins_yearly_totals_monthly_totals_weights_and_gaps()
    {
        var data = new Observations(new Month(2001, 1), []);
        for (int month = 0; month < 40; month++)
            data.AddMonth(month == 38 ? double.NaN : 10 * (1 + month / 12), double.NaN);
        Observation[] series =
        [
            new(new Month(2001, 1), 12),
            .. Enumerable
                .Range(24, 13)
                .Where(month => month != 30)
                .Select(month => new Observation(data.First + month, 1 + month / 12)),
        ];
        var numbers = new CatchInNumbers(data, _ => double.NaN, series, null, data.First, data.First + 40);
        Assert.Equal(10, numbers.MeanWeight, 1e-12);
        Assert.Equal([12, 24, 36, 4 + 4 + 3 + 4], Enumerable.Range(0, 4).Select(year => Math.Round(numbers.Year(year), 9)));
    }

    // Ten exact years, the January survey of the eleventh, and a stock that goes on from there.
    private static Simulated RightModel(string more)
    {
        string history = "year,catch,n,r,p\n";
        double postRecruits = 1000;
        List<double> ssb = [];
        List<double> fs = [];
        for (int year = 0; year < 10; year++)
        {
            double recruits = 500 + 300 * (year * 7 % 4);
            double f = 0.1 + 0.1 * (year * 3 % 5);
            double numbers = recruits + postRecruits;
            double landed = numbers * Baranov.CaughtShare(f, 0.5);
            history += Invariant($"{2001 + year},{11 * landed},{landed},{0.4 * recruits},{0.5 * postRecruits}\n");
            ssb.Add(8 * numbers);
            fs.Add(f);
            postRecruits = numbers * Math.Exp(-f - 0.5);
        }

        static string List(List<double> values) => string.Join(", ", values.Select(value => Invariant($"{value}")));
        string scenario = Invariant(
            $$$"""
            format: 1
            start: 2011-02
            years: 15
            replicates: 3
            operating_models:
              model:
                type: catch_survey
                parameters: {m_per_year: 0.5, weight: 8, catch_weight: 11, start_recruits: 600, start_post_recruits: {{{postRecruits}}},
                  mean_recruits: 900, recruitment_sd: 0.4, ssb: [{{{List(ssb)}}}], f: [{{{List(fs)}}}]}
                recruitment: {type: mean}
                predation: {index: {first_year: 2001, values: [1, 0.8, 1.2]}, years: [2001, 2002, 2003]}
                reference: {basis: years, from: 2001, to: 2010}
                observation:
                  history: [history.csv, january.csv]
                  series:
                    r: {measures: recruits, q: 0.4, sd: 0.0001}
                    p: {measures: post_recruits, q: 0.5, sd: 0.0001}
                    n: {measures: catch_numbers, sd: 0.0001}
                    predators: {measures: predation, q: 1}
                {{{more}}}
            procedures:
              assessed:
                estimator: {type: catch_survey, parameters: {m_per_year: 0.5}, predation: {series: predators}, catch: {series: n, cv: 0.01},
                  {{{Surveys}}}, reference: {from: 2001, to: 2010}}
                {{{Rule}}}
                fallback: close
              perfect:
                estimator: {type: perfect}
                {{{Rule}}}
            """
        );
        return Simulated.From(
            scenario,
            null,
            ("history.csv", history),
            ("january.csv", Invariant($"month,catch,r,p\n2011-01,0,{0.4 * 600},{0.5 * postRecruits}\n"))
        );
    }
}
