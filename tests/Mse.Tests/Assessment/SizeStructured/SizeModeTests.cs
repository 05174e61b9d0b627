using Mse.Assessment;

namespace Mse.Tests;

public sealed class SizeModeTests
{
    [SharedTheory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void Msy_is_covered_when_the_burn_in_had_recruitment_noise(int set)
    {
        string folder = Repository.Shared(Invariant($"faults/fits/burn-in-pins-msy/set-{set}"));
        FitResult fit = SizeProfile.Fit(YamlFile.Load(Path.Combine(folder, "assessment.yaml"), new InputFiles()));
        Table truth = Table.Read(Path.Combine(folder, "truth.csv"), new InputFiles());
        double msy = truth.NumbersWithGaps("value", Interval.Any)[Array.IndexOf(truth.Texts("name"), "msy")];
        Assert.Empty(fit.Problems);
        Assert.InRange(msy, fit["msy"].Q025, fit["msy"].Q975);

        // The mean of 72 deviations with an sd of 0.6 and an autocorrelation of 0.3 has a standard error of 0.096.
        Assert.InRange(fit["msy"].Sd / fit["msy"].Estimate, 0.07, 0.15);
    }

    [Fact]
    public void The_papers_burn_in_stays_on_the_curve_and_draws_a_warning()
    {
        const string Paper = "recruitment: {from: 2002-01}";
        Dictionary<string, double> noisy = SeabobCase.Truth(SeabobCase.Simulate(1));
        double[] burnIn =
        [
            .. Enumerable.Range(0, 24).Select(month => noisy[$"recruitment_deviation[{new Month(2000, 1) + month}]"]),
        ];
        Assert.InRange(Math.Sqrt(burnIn.Average(deviation => deviation * deviation)), 0.35, 0.85);

        Dictionary<string, byte[]> files = SeabobCase.Simulate(1, Paper);
        Dictionary<string, double> truth = SeabobCase.Truth(files);
        double depletion = truth["ssb[2001-12]"] / truth["ssb_unfished"];
        Near.Relative(4 * 0.8 * truth["r0"] * depletion / (0.2 + 3 * depletion), truth["recruits[2001-12]"], 1e-9);
        FitResult fit = Fitter.Fit(
            SeabobCase.Load(files, "method: evaluate").Model,
            new FitSettings { Method = FitMethod.Evaluate }
        );
        Assert.Equal(48, fit.Vector("recruitment_deviation").Length);
        Assert.Contains(fit.Warnings, warning =>
            warning.StartsWith("Recruits before 2002-01 are taken as known", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_full_size_mode_has_the_error_of_its_posterior()
    {
        FitResult fit = SizeProfile.Fit(Shipped(""));
        Assert.Empty(fit.Problems);

        // The posterior sds are from 8,000 iterations of NUTS. The truth is the recipe's.
        Near.Relative(0.322, fit["linf_female"].Sd, 0.3);
        Near.Relative(41_900, fit["msy"].Sd, 0.3);
        Near.Relative(0.106, fit["recruitment_autocorrelation"].Sd, 0.3);
        Assert.InRange(32.32, fit["linf_female"].Q025, fit["linf_female"].Q975);
    }

    [Fact]
    public void Standard_errors_agree_with_the_profiles()
    {
        Node root = YamlFile.Load(DataSimulation.AssessmentName, new InputFiles(SeabobCase.Simulate(1)));
        FitResult mode = SizeProfile.Fit(root);
        Assert.All(["r0", "linf_female", "growth_sd"], name =>
            Near.Relative(SizeProfile.StandardError(root, mode, name), mode[name].Sd, 0.3, name)
        );
    }

    [Fact]
    public void A_stock_fished_at_twice_Fmsy_for_years_has_a_mode_that_forgets_its_early_recruits()
    {
        var model = (SizeAssessment)
            AssessmentFile.Read(Shipped("parameters: {m_per_month: 0.1}, bins: {count: 15, width: 0.4}")).Model;
        var joint = new SizeObjective(model.Structure, model.Data, model.Layout);
        var settings = new OptimiserSettings { Retries = 0, MaxSteps = 1000 };
        Optimum mode = Optimiser.Fit(model.Parameters, joint, model.Components.Count, FitMethod.PosteriorMode, settings);
        Assert.True(mode.Converged);
        joint.Run(mode.Values);
        Assert.InRange(joint.Stock.F.TakeLast(120).Average() / joint.Msy().F, 1.8, 3);

        double last = joint.Stock.Ssb[^1];
        mode.Values[model.Parameters.IndexOf("recruitment_effect[2002-01]")] += 1e-3;
        joint.Run(mode.Values);
        Near.Relative(last, joint.Stock.Ssb[^1], 1e-5);
    }

    [Fact]
    public void A_term_does_not_hold_at_an_optimum_that_it_made_up()
    {
        var model = (SizeAssessment)SeabobCase.Load(SeabobCase.Simulate(1)).Model;
        var objective = new SizeObjective(model.Structure, model.Data, model.Layout);
        var search = new LaplaceSearch(model.Parameters, objective, FitMethod.PosteriorMode);
        MarginalMode mode = search.FindMode()!;
        var axes = new LaplaceAxes(model.Parameters, FitMethod.PosteriorMode);
        LaplacePoint steeper = mode.Term.Centre with { Slopes = Array.ConvertAll(mode.Term.Centre.Slopes, slope => 2 * slope) };
        var wrong = new LaplaceTerm(axes, steeper, Dense.Square(axes.Count), deepestFall: 100);
        objective.Laplace = new Lazy<LaplaceTerm?>(wrong);
        Optimum found = Optimiser.Fit(
            model.Parameters,
            objective,
            model.Components.Count,
            FitMethod.PosteriorMode,
            new OptimiserSettings(),
            mode.Optimum
        );
        Assert.True(found.Converged);
        Assert.False(search.Holds(wrong, found));
        Near.Relative(mode.Optimum.Objective, model.Settle(found).Objective, 1e-6);
    }

    private static Node Shipped(string changes)
    {
        Node root = YamlFile.Load(Repository.PathTo("scenarios/seabob-assessment.yaml"), new InputFiles());
        return root.Merge(YamlFile.Parse($"{{{changes}}}", "changes", root.Context));
    }
}
