using Mse.Results;

namespace Mse.Tests;

/// <summary>Release 1's faults of timing and seasons. The right values are those of each folder's README.</summary>
public sealed class ForecastFaultTests
{
    [SharedFact]
    public void A_catch_survey_quota_takes_the_steady_catch_at_every_lag()
    {
        using var folder = new FaultFolder("loop/catch-survey-lag-halves-f");
        foreach (string file in (string[])["scenario.yaml", folder.Changed("scenario.yaml", "start: 2027-01", "start: 2027-07")])
        {
            using Simulated run = folder.Load(file);
            Scoreboard scores = run.Scores();
            Assert.All(run.Study.Procedures, procedure =>
                Near.Relative(177.06, scores.Of("steady", procedure.Name, "long_term_catch"), 1e-4, procedure.Name)
            );
        }
    }

    [SharedFact]
    public void A_perfect_quota_at_Fmsy_settles_at_MSY_in_the_size_model()
    {
        using var folder = new FaultFolder("loop/perfect-fmsy-size-model-cycles");
        using Simulated run = folder.Load();
        double[] catches = run.Outcomes(1).Yearly("catch");
        Near.Relative(7_498_300, catches[0], 1e-5);
        Near.Relative(6_692_100, catches[^1], 1e-5);
        Assert.Equal(0, run.Scores().Of("base", "fmsy_as_catch", "risk_mean"));
    }

    [SharedFact]
    public void An_exact_production_fit_has_no_bias_and_matches_perfect_at_any_lag_or_delay()
    {
        using var folder = new FaultFolder("loop/stale-estimate");
        using Simulated run = folder.Load("s.yaml");
        Scoreboard scores = run.Scores();
        foreach (string model in (string[])["a", "delay1"])
        {
            Assert.All(run.Study.Procedures, procedure =>
            {
                Assert.Equal(0, scores.Of(model, procedure.Name, "estimate_bias"), 1e-3);
                Assert.Equal(
                    scores.Of("a", "perfect_lag1", "final_ssb_ratio"),
                    scores.Of(model, procedure.Name, "final_ssb_ratio"),
                    1e-3
                );
            });
        }
    }

    [SharedFact]
    public void Shortcut_errors_are_the_same_under_either_schedule()
    {
        using var folder = new FaultFolder("loop/shortcut-errors-differ-by-schedule");
        using Simulated run = folder.Load();
        static double Error(Frame outcomes, int row) =>
            outcomes.Doubles("estimated_ssb_ratio")[row] / outcomes.Doubles("ssb_ratio")[row + 1];
        Assert.All([23, 47, 71], row => Near.Relative(Error(run.Outcomes(0), row), Error(run.Outcomes(1), row), 1e-12));
        Assert.NotEqual(1, Error(run.Outcomes(0), 23), 0.01);
    }

    [SharedFact]
    public void A_catch_survey_estimator_keeps_the_basis_of_its_fit_or_the_report_says_why_not()
    {
        using var folder = new FaultFolder("loop/csa-estimator-status-bias");
        using Simulated run = folder.Load();
        Scoreboard scores = run.Scores();
        Assert.InRange(scores.Of("base", "csa", "estimate_bias") / scores.Of("base", "csa", "mean_ssb_ratio"), -0.06, 0.06);
        Assert.Equal(scores.Of("base", "csa_ref", "estimate_bias"), scores.Of("base", "csa", "estimate_bias"));
        Assert.StartsWith(
            "The risks in operating model 'base' are rough",
            Assert.Single(run.Study.Description.Warnings),
            StringComparison.Ordinal
        );

        using Simulated other = folder.Load(
            folder.Changed("scenario.yaml", "from: 2003, to: 2020", "from: 2005, to: 2020"),
            replicates: 2
        );
        Assert.True(double.IsNaN(other.Scores().Of("base", "csa_ref", "estimate_bias")));
        Assert.Matches(
            @"'csa_ref' .*\(mean of 2005-2020\) .*\(mean of 2003-2020\).*not scored",
            Assert.Single(other.Study.Description.Warnings.Except(run.Study.Description.Warnings))
        );

        string unweighed = folder.Changed(
            "scenario.yaml",
            "{fit: ankw.yaml}",
            "{fit: ankw.yaml, observation: {series: {stock_weight: null}}}"
        );
        using Simulated inNumbers = folder.Load(unweighed, replicates: 2);
        Assert.Contains("mean of 2003-2020, in numbers", inNumbers.Study.Description.Warnings[1], StringComparison.Ordinal);
    }

    [SharedFact]
    public void With_spring_recruits_Fmsy_is_that_of_the_yearly_cycle()
    {
        using var folder = new FaultFolder("loop/seasonal-recruitment-fmsy");
        using Simulated run = folder.Load();
        Near.Relative(234_000, run.Values("msy")[0], 0.001);
        Near.Relative(0.25 * 0.489, run.Values("f_msy")[0], 0.05);
        Assert.Equal(1, run.Scores()[0, 4, "final_ssb_ratio"].Value, 1e-4);

        using Simulated pulse = folder.Load(
            folder.Changed("scenario.yaml", "[0,0,1,2,1,0,0,0,0,0,0,0], delay: 0", "[0,0,1,0,0,0,0,0,0,0,0,0], delay: 6")
        );
        Assert.Equal(0, pulse.Scores()[0, 4, "risk_mean"].Value);
    }

    [SharedFact]
    public void An_effort_rule_follows_the_fleets_pattern_through_the_year()
    {
        using var folder = new FaultFolder("loop/effort-pattern-dropped");
        using Simulated run = folder.Load();
        double[] effort = run.Outcomes(model: 1).Doubles("effort");
        Near.Relative(30.0 / 39, effort[..3].Sum() / effort[..12].Sum(), 1e-12);
        Near.Relative(25, run.Scores().Of("winter_only", "msy_effort", "mean_effort"), 1e-12);
    }

    [SharedFact]
    public void A_winter_fleet_gets_its_effort_and_has_reference_points_of_its_own()
    {
        using var folder = new FaultFolder("loop/seasonal-effort");
        using Simulated run = folder.Load(folder.Changed("s.yaml", "fit: fit", "fit: a.yaml"));
        Near.Relative(43.9, run.Scores().Of("winter", "effort_1", "mean_effort"), 0.01);

        // The README's 1.02 is for an F of 43.9 / 45.2 of the winter model's own reference F, which was itself too high.
        string text = File.ReadAllText(folder["changed-s.yaml"])
            .Replace("times_msy: 0.7", "times_msy: 0.971", StringComparison.Ordinal);
        folder.Write("winter.yaml", text + "\nbase_model: winter\n");
        using Simulated own = folder.Load("winter.yaml");
        Assert.Equal(1.02, own.Scores().Of("winter", "f_07", "final_ssb_ratio"), 0.02);
    }

    [SharedFact]
    public void A_stock_on_its_floor_yields_only_its_surplus()
    {
        using var folder = new FaultFolder("loop/catch-from-empty-stock");
        using Simulated run = folder.Load();
        Near.Relative(0.6 * 5 * (1 - 5 / 10_000.0), run.Outcomes().Yearly("catch")[^1], 1e-9);
    }
}
