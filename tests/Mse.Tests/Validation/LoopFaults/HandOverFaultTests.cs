using Mse.Results;

namespace Mse.Tests;

/// <summary>
/// Release 1's faults between a fit, or a history, and its future. The right values are those of each folder's README.
/// </summary>
public sealed class HandOverFaultTests
{
    [SharedFact]
    public void A_survey_of_odd_years_goes_on_in_odd_years()
    {
        using var folder = new FaultFolder("loop/biennial-survey-becomes-yearly");
        string onSurvey = folder.Changed(
            "scenario.yaml",
            "type: program, command: [python3, show.py],",
            "type: index_target, series: survey, target: 1000, at_target: 1000,"
        );
        using Simulated run = folder.Load(onSurvey);
        Assert.Equal([2025, 2027, 2029, 2031], run.Part("series").Integers("year"));
    }

    [SharedFact]
    public void An_index_that_ended_stays_ended_and_a_rule_on_it_is_named()
    {
        using var folder = new FaultFolder("loop/dead-index-revived");
        using Simulated run = folder.Load(replicates: 8);
        Assert.Equal(["JR2_late"], run.Part("series").Texts("series").Distinct());
        Scoreboard scores = run.Scores();
        Assert.Equal(scores.Of("early_ended", "model", "estimate_error"), scores.Of("as_fitted", "model", "estimate_error"));
        Assert.Matches(
            "'on_dead_index', no new value of 'JR2_early' .* 'as_fitted' and 'early_ended'",
            Assert.Single(run.Study.Description.Warnings)
        );
    }

    [SharedFact]
    public void A_fitted_catch_rate_index_feels_creep_hyperstability_and_events()
    {
        using var folder = new FaultFolder("loop/stress-tests-no-effect");
        folder.Changed("s.yaml", "fit: fit", "fit: a.yaml");

        // With no fishing both models have the same stock, so their indices differ by the fleet's catchability alone.
        using Simulated run = folder.Load(folder.Changed("changed-s.yaml", "at_target: 110", "at_target: 0"), replicates: 1);
        double[] stock = [.. run.Outcomes().Doubles("biomass").Chunk(12).Select(year => year[0])];
        double[] usual = run.Part("series").Doubles("value");
        double[] stressed = run.Part("series", model: 1).Doubles("value");
        for (int year = 0; year < stock.Length; year++)
            Near.Relative(
                (year >= 2 ? 2 : 1) * Math.Pow(1.05, year) * Math.Pow(stock[year] / stock[0], -0.7),
                stressed[year] / usual[year],
                1e-12
            );

        using Simulated unnamed = folder.Load(
            folder.Changed("changed-s.yaml", ", draws: {columns: {q: \"q[cpue_2007]\"}}", ""),
            replicates: 1
        );
        Assert.Contains(unnamed.Study.Description.Warnings, warning =>
            warning.Contains("'fishery_dependent: true'", StringComparison.Ordinal)
        );
    }

    [SharedFact]
    public async Task An_unused_history_column_is_named_by_check_run_and_the_report()
    {
        using var folder = new FaultFolder("loop/history-column-dropped");
        const string Named = "nothing reads the column 'survey_index'";
        Assert.Contains(
            Named,
            (await CommandResult.SucceedAsync("check", folder["scenario.yaml"])).Output,
            StringComparison.Ordinal
        );
        Assert.Contains(
            Named,
            (await CommandResult.SucceedAsync("run", folder["scenario.yaml"], "--out", folder["out"])).Output,
            StringComparison.Ordinal
        );
        Assert.Matches("nothing reads the column .*survey.{1,2}index", File.ReadAllText(folder["out/report.md"]));

        using Simulated renamed = folder.Load(
            folder.Changed("scenario.yaml", "history.csv", folder.Changed("history.csv", "survey_index", "survey"))
        );
        Assert.Equal(
            [1400, 1400, 1372, 1350, 1339, 1335],
            renamed.Outcomes().Yearly("catch").Select(landed => Math.Round(landed))
        );
        Assert.Empty(renamed.Study.Description.Warnings);
    }

    [SharedFact]
    public void Interim_catches_are_taken_and_a_start_that_contradicts_the_fit_is_refused()
    {
        using var folder = new FaultFolder("loop/interim-years");
        Assert.Contains(
            "'interim: ",
            Assert.Throws<InputException>(() => folder.Load("refused.yaml")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "silent.yaml:6: operating_models.base.start",
            Assert.Throws<InputException>(() => folder.Load("silent.yaml")).Message,
            StringComparison.Ordinal
        );

        using Simulated run = folder.Load(
            folder.Changed("refused.yaml", "years: 5", "years: 5\ninterim: {catch: recent.csv}"),
            replicates: 1000
        );
        static double Median(Frame frame, int months, int month) =>
            Statistics.Median(frame.Doubles("ssb_ratio").Chunk(months).Select(future => future[month]));
        Assert.Equal(1.358, Median(run.Part("interim"), 24, 0), 0.015);
        Assert.Equal(1.032, Median(run.Part("interim"), 24, 12), 0.015);
        Assert.Equal(0.736, Median(run.Outcomes(), 60, 0), 0.015);
    }

    [SharedFact]
    public void A_rule_starts_after_two_interim_years_and_keeps_its_cycle()
    {
        using var folder = new FaultFolder("loop/no-interim-years");
        Assert.Matches(
            "scenario.yaml:2: start: .*interim",
            Assert.Single(Assert.Throws<InputException>(() => folder.Load()).Errors)
        );

        using Simulated run = folder.Load(
            folder.Changed("scenario.yaml", "years: 6", "years: 6\ninterim: {catch: {2018: 77000, 2019: 80000}}"),
            replicates: 1
        );
        Assert.Equal([77_000, 80_000], run.Part("interim").Yearly("catch").Select(landed => Math.Round(landed, 3)));
        Assert.Equal(2020, run.Outcomes().Integers("year")[0]);
        double[] advice = [.. run.Outcomes().Yearly("advised_catch").Select(value => Math.Round(value, 3))];
        Assert.Equal([3, 3], advice.CountBy(value => value).Select(same => same.Value));
        Assert.InRange(advice[0], 0.75 * 80_000, double.MaxValue);
    }
}
