using Mse.Assessment;

namespace Mse.Tests;

/// <summary>
/// The production and catch-survey folders of `../shared/faults/fits`, each with the right value that it states.
/// </summary>
public sealed class FitFaultTests
{
    [SharedTheory]
    [InlineData("cv: adult_cv", "cv: adult_cv")]
    [InlineData("cv: adult_cv}\n  juv: {recruits: rec, cv: rec_cv", "cv: 0.3}\n  juv: {recruits: rec, cv: 0.3")]
    public async Task A_stock_that_runs_off_to_the_catch_is_no_fit(string old, string replacement)
    {
        using var folder = new FaultFolder("fits/csa-runaway-f-converged");
        CommandResult result = await CommandResult.RunAsync(
            "fit",
            folder[folder.Changed("assessment.yaml", old, replacement)],
            "--out",
            folder["out"]
        );
        Assert.Equal(3, result.ExitCode);
        Assert.Matches("run off to the catch itself.*q a prior.*bound it", result.Error);
    }

    [SharedFact]
    public void Sampling_that_stock_as_advised_gives_a_fit()
    {
        using var folder = new FaultFolder("fits/csa-runaway-f-converged");
        FitResult fit = Fit(folder[folder.Changed("assessment.yaml", "maximum_likelihood", "nuts")]);
        Assert.True(fit.Converged);
        Near.Relative(4, fit["f[2011]"].Estimate, 0.1);
        Near.Relative(16, fit["ssb[2011]"].Estimate, 0.05);
    }

    [SharedTheory]
    [InlineData("estimate", "ridge: the data cannot decide initial_b_k")]
    [InlineData("{max: 50}", "far outside what a stock can be")]
    [InlineData("3.9e9, k: {start: 1e-4}, r: {start: 1e-11}", "far outside what a stock can be")]
    public void A_start_that_runs_off_is_no_fit_however_it_is_held(string setting, string cause)
    {
        using var folder = new FaultFolder("fits/lobster-runaway-converged");
        FitResult fit = Fit(folder[folder.Changed("assessment.yaml", "initial_b_k: estimate", $"initial_b_k: {setting}")]);
        Assert.Contains(cause, string.Join(" ", fit.Problems), StringComparison.Ordinal);
    }

    [SharedFact]
    public void The_lobster_fit_from_an_unfished_start_stands()
    {
        using var folder = new FaultFolder("fits/lobster-runaway-converged");
        FitResult fit = Fit(folder[folder.Changed("assessment.yaml", "initial_b_k: estimate", "initial_b_k: 1")]);
        Assert.True(fit.Converged);
        Near.Relative(1758.29, fit["msy"].Estimate, 1e-4);
        Near.Relative(142_356, fit["k"].Estimate, 1e-4);
    }

    [SharedFact]
    public void Draws_on_a_curved_ridge_are_centred_and_give_the_risk_of_the_interval()
    {
        using var folder = new FaultFolder("fits/ml-draws-off-centre");
        FitResult fit = Fit(folder["assessment.yaml"]);
        Assert.Equal(0.76, Statistics.Median(fit.Draws.Doubles("b_bmsy[2016]")), 0.015);
        Assert.Equal(0.759, Statistics.Median(fit.Draws.Doubles("start_b_bmsy")), 0.015);
        Assert.Equal(0.93, StockStatus.Share(fit.Draws.Doubles("b_bmsy[2016]"), status => status < 1), 0.02);
    }

    [SharedTheory]
    [InlineData("{survey: {}, new: {}}")]
    [InlineData("{new: {}, survey: {}}")]
    [InlineData("{survey: {}, new: {sd: 0.001}}")]
    public void One_value_with_its_own_q_changes_no_risk(string indices)
    {
        using var folder = new FaultFolder("fits/one-point-index-shrinks-risk");
        FitResult without = Fit(folder["without.yaml"]);
        FitResult with = Fit(folder[folder.Changed("with.yaml", "{survey: {}, new: {}}", indices)]);
        static double[] Risks(FitResult fit) => fit.Model.Tables(fit).Single().Table.Doubles("risk_f_above_1");
        Assert.Equal(Risks(without), Risks(with), (left, right) => Math.Abs(left - right) < 0.005);
        Near.Relative(42.2, MathNet.Numerics.Statistics.Statistics.StandardDeviation(with.Draws.Doubles("msy")), 0.07);
        Assert.False(with.RisksAreRough);
    }

    [SharedFact]
    public async Task A_newcomer_is_told_of_the_unfished_start_and_either_advice_gives_a_sound_answer()
    {
        using var folder = new FaultFolder("fits/unfished-start-default");
        CommandResult first = await CommandResult.RunAsync("fit", folder["step1.yaml"], "--out", folder["first"]);
        Assert.Equal(3, first.ExitCode);
        Assert.Matches("unfished in 1985.*'initial_b_k: estimate'.*'priors: weak'", first.Error);
        Assert.Contains("It assumes that the stock was unfished in 1985", first.Output, StringComparison.Ordinal);
        Assert.Matches(
            "contradict the assumption that the stock was unfished in 1985.* 37.1% of K",
            string.Join(" ", Fit(folder["step2.yaml"]).Warnings)
        );

        FitResult freed = Fit(folder[folder.Changed("step1.yaml", "indices:", "parameters: {initial_b_k: estimate}\nindices:")]);
        Near.Relative(888.876, freed["msy"].Estimate, 1e-4);
        FitResult weak = Fit(folder[folder.Changed("step1.yaml", "method: maximum_likelihood", "method: nuts\npriors: weak")]);
        Assert.True(freed.Converged && weak.Converged);
        Assert.InRange(888.876, weak["msy"].Q025, weak["msy"].Q975);
        Near.Relative(freed["b_bmsy[2008]"].Estimate, weak["b_bmsy[2008]"].Estimate, 0.2);
    }

    [SharedFact]
    public void A_surveys_zeros_are_left_out_and_the_closed_years_stay()
    {
        using var folder = new FaultFolder("fits/zero-index-advice");
        string advice = Assert.Throws<InputException>(() => Fit(folder["step1.yaml"])).Message;
        Assert.Contains("'zeros: leave_out'", advice, StringComparison.Ordinal);
        Assert.DoesNotContain("missing:", advice, StringComparison.Ordinal);

        FitResult asTold = Fit(folder[folder.Changed("step1.yaml", "cv: 0.3}", "cv: 0.3, zeros: leave_out}")]);
        folder.Write(
            "blanked.csv",
            File.ReadAllText(folder["prib.csv"])
                .Replace("1989,0.000,0.000", "1989,0.000,", StringComparison.Ordinal)
                .Replace("2001,0.068,0.000", "2001,0.068,", StringComparison.Ordinal)
        );
        FitResult byHand = Fit(folder[folder.Changed("step1.yaml", "prib.csv", "blanked.csv")]);
        Assert.True(asTold.Converged);
        Assert.Equal(byHand.Estimates, asTold.Estimates);
        Assert.Equal(0, asTold["f[1989]"].Estimate);
        Assert.Contains(asTold.Warnings, warning => warning.Contains("(1989, 2001)", StringComparison.Ordinal));
    }

    [SharedFact]
    public void A_scenario_on_a_fit_with_rough_risks_opens_with_that()
    {
        using var folder = new FaultFolder("fits/unfished-start-default");
        string assessment = folder.Changed(
            "step1.yaml",
            "indices:",
            "parameters: {initial_b_k: estimate, shape: estimate}\nindices:"
        );
        folder.Write(
            "scenario.yaml",
            $$$"""
            format: 1
            start: 2009-01
            years: 2
            replicates: 2
            operating_models: {base: {fit: {{{assessment}}} }}
            procedures: {steady: {rule: {type: constant_f, f_per_year: 0.1} }}
            """
        );
        Assert.True(Fit(folder[assessment]).RisksAreRough);
        using Simulated run = folder.Load();
        Assert.Contains(run.Study.Description.Warnings, warning =>
            warning.StartsWith("The risks in operating model 'base' are rough", StringComparison.Ordinal)
        );
    }

    private static FitResult Fit(string path)
    {
        AssessmentFile file = AssessmentFile.Load(path, new InputFiles());
        return Fitter.Fit(file.Model, file.Settings);
    }
}
