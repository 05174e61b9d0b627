using Mse.Results;

namespace Mse.Tests;

/// <summary>Release 1's faults of scoring. The right values are those of each folder's README.</summary>
public sealed class ScoreFaultTests
{
    [SharedFact]
    public void Rules_that_never_cut_err_as_the_constant_rule_does()
    {
        using var folder = new FaultFolder("loop/type1-counts-labels");
        using Simulated run = folder.Load("s.yaml");
        Scoreboard scores = run.Scores();
        foreach (string rule in (string[])["const", "never_cuts", "frozen"])
        {
            Assert.Equal(0.540, scores.Of("a", rule, "type_1"), 5e-4);
            Assert.Equal(0.114, scores.Of("a", rule, "type_1_severe"), 5e-4);
            Assert.Equal((1, double.NaN), (scores.Of("a", rule, "missed_declines"), scores.Of("a", rule, "cut_delay")));
        }
    }

    [SharedFact]
    public async Task Tuning_does_not_pick_a_rule_that_never_cuts_and_names_a_shallow_cut()
    {
        using var folder = new FaultFolder("loop/type1-counts-labels");
        CommandResult result = await CommandResult.SucceedAsync(
            "tune",
            folder["tune.yaml"],
            "--out",
            folder["t"],
            "--rounds",
            "5"
        );
        Node winner = Yaml.Parse(File.ReadAllText(folder["t/tuned.yaml"])).PeekPath("procedures.rule_tuned.rule.min_effort")!;
        Assert.InRange(winner.Number(Interval.Any), 0, 0.95 * 1400);
        Assert.Contains("the deepest cut is only", result.Output, StringComparison.Ordinal);
    }

    [SharedFact]
    public void Overfishing_and_Kobe_status_are_yearly()
    {
        using var folder = new FaultFolder("loop/overfishing-judged-by-month");
        using Simulated run = folder.Load();
        Scoreboard scores = run.Scores();
        Assert.Equal(
            [0, 1, 1],
            [scores[0, 0, "overfishing"].Value, scores[0, 0, "kobe_green"].Value, scores[0, 1, "overfishing"].Value]
        );
        Assert.Equal((true, false), (scores.Judge(0).Passes, scores.Judge(1).Passes));
        Assert.Equal(2530.0 / 5500 / 0.3, run.Outcomes(1).Doubles("year_f_ratio")[0], 1e-3);
    }

    [SharedFact]
    public void Average_annual_variation_stays_finite_where_the_catch_change_does_not()
    {
        using var folder = new FaultFolder("loop/catch-change");

        // The README's figures are those of a rule that advised from its estimate as it stood.
        // They have two digits, and release 1 did not move the biomass to the month in which a quota begins.
        using Simulated run = folder.Load(folder.Changed("s.yaml", "shortcut, sd: 0.3}", "shortcut, sd: 0.3, forecast: false}"));
        Scoreboard scores = run.Scores();
        foreach ((int model, double inReleaseOne) in (ValueTuple<int, double>[])[(0, 0.65), (1, 0.63)])
        {
            double[][] futures = [.. run.Outcomes(2, model).Yearly("catch").Chunk(9)];
            double expected = futures.Average(years =>
                years.Zip(years[1..], (before, after) => Math.Abs(after - before)).Sum() / years[1..].Sum()
            );
            Near.Relative(expected, scores[model, 2, "aav"].Value, 1e-12);
            Assert.Equal(inReleaseOne, expected, 0.01);
        }

        using Simulated gulf = folder.Load("gom.yaml");
        Assert.Equal(0.54, gulf.Scores().Of("base", "perfect_knowledge", "aav"), 0.015);
    }

    [SharedFact]
    public void A_slope_rule_reopens_after_a_closure()
    {
        using var folder = new FaultFolder("loop/index-slope-never-reopens");
        using Simulated run = folder.Load();
        double[] advice = run.Outcomes().Yearly("advised_catch");
        Assert.Equal([1400, 1400, 0, 0, 700], advice[..5].Select(value => Math.Round(value, 6)));
        Assert.All(run.Outcomes().Texts("zone_in_force")[24..48], zone => Assert.Equal("limit", zone));

        using Simulated stuck = folder.Load(folder.Changed("scenario.yaml", "initial: 1400", "initial: 0"));
        Assert.Contains("Give the rule a 'reopen_at'", Assert.Single(stuck.Study.Description.Warnings), StringComparison.Ordinal);
        Assert.Equal(1, stuck.Scores()[0, 0, "false_alarm_rate"].Value);
        using Simulated opened = folder.Load(folder.Changed("changed-scenario.yaml", "gain: 3", "gain: 3, reopen_at: 500"));
        Assert.Equal(500, opened.Outcomes().Yearly("advised_catch").First(value => value > 0), 1e-9);
    }
}
