using Mse.Assessment;

namespace Mse.Tests;

/// <summary>Ready-made priors, sums of fleets, zeros, and what a first fit is told.</summary>
public sealed class FirstFitTests
{
    private const string Survey = "indices: {survey: {}}";

    [Theory]
    [InlineData("very_low", 2, 0.015, 0.1)]
    [InlineData("low", 2, 0.05, 0.5)]
    [InlineData("medium", 2, 0.2, 0.8)]
    [InlineData("high", 2, 0.6, 1.5)]
    [InlineData("medium", 1, 0.1, 0.4)]
    public void A_resilience_class_is_the_middle_of_the_prior_on_r(string resilience, int shape, double low, double high)
    {
        Distribution prior = Spec(
            ProductionFiles.Read(Invariant($"{Survey}\nparameters: {{resilience: {resilience}, shape: {shape}}}")),
            "r"
        ).Prior!;
        Near.Relative(low, prior.Quantile(0.025), 1e-4);
        Near.Relative(high, prior.Quantile(0.975), 1e-4);
    }

    [Fact]
    public void Weak_priors_fill_only_what_the_file_leaves_open()
    {
        AssessmentFile open = ProductionFiles.Read("priors: weak\nindices: {survey: {sd: estimate}}");
        Assert.All((string[])["r", "k", "initial_b_k", "process_sd", "sd[survey]"], name =>
            Assert.NotNull(Spec(open, name).Prior)
        );
        Near.Relative(1300, Spec(open, "k").Prior!.Quantile(0.5), 1e-9);

        AssessmentFile stated = ProductionFiles.Read(
            "priors: weak\nindices: {survey: {sd: 0.3}}\nparameters: {k: {dist: "
                + "uniform, min: 500, max: 900}, initial_b_k: 0.9, process_sd: 0}"
        );
        Assert.Equal(Family.Uniform, Spec(stated, "k").Prior!.Family);
        Assert.All((string[])["initial_b_k", "process_sd", "sd[survey]"], name => Assert.True(Spec(stated, name).IsFixed));
    }

    [Theory]
    [InlineData("catch: [catch, cod]")]
    [InlineData("catch: {column: [cod, catch]}")]
    public void Catch_is_the_sum_of_the_fleets(string keys)
    {
        var model = (ProductionAssessment)ProductionFiles.Read($"{Survey}\n{keys}").Model;
        Assert.Equal([50, 85, 120, 130, 135, 120, 98, 72, 75, 75], model.Layout.Data.Catch);
        Frame simulated = model.Simulate(model.Parameters.StartValues(), new Random(1)).Single().Table;
        Assert.Equal(
            model.Layout.Data.Catch,
            simulated.Doubles("catch").Zip(simulated.Doubles("cod"), (first, second) => first + second)
        );
    }

    [Theory]
    [InlineData("catch: [catch, eaten]", "data.csv:2: eaten: this fleet's catch is missing")]
    [InlineData("catch: [catch, Catch]", "count twice")]
    [InlineData("catch: []", "the list is empty")]
    [InlineData("catch: [catch, trawl]", "has no column 'trawl'")]
    [InlineData("parameters: {resilience: medium, r: 0.3}", "say the same thing")]
    [InlineData("parameters: {resilience: moderate}", "very_low")]
    [InlineData("priors: flat", "weak")]
    public void Bad_settings_are_refused(string keys, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => ProductionFiles.Read($"{Survey}\n{keys}")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_index_without_its_zeros_is_one_with_blanks()
    {
        static FitResult Fit(string cell, string keys) =>
            ProductionFiles.Fit(
                ProductionFiles.Read(
                    $"indices: {{survey: {{{keys}}}}}",
                    ProductionFiles.Data.Replace(",455,", $",{cell},", StringComparison.Ordinal)
                )
            );
        FitResult leftOut = Fit("0", "zeros: leave_out");
        Assert.Equal(Fit("", "").Estimates, leftOut.Estimates);
        Assert.Contains(leftOut.Warnings, warning =>
            warning.Contains("zeros of survey are left out (2003)", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void An_index_of_a_few_values_cannot_pull_the_stock_through_them()
    {
        FitResult Fit(string keys) => ProductionFiles.Fit(ProductionFiles.Read($"indices: {{survey: {{}}, eaten: {{{keys}}}}}"));
        FitResult open = Fit("");
        Assert.Equal(Fit("sd: 0.2")["msy"], open["msy"]);
        Assert.Contains(open.Warnings, warning => warning.Contains("eaten has fewer than 5 values", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_failed_sensitivity_is_marked_in_its_table()
    {
        using var scratch = new Scratch();
        scratch.Write("data.csv", ProductionFiles.Data);
        string path = scratch.Write(
            "a.yaml",
            $"format: 1\ntype: production\nmethod: maximum_likelihood\ndata: data.csv\n{Survey}\n"
                + "diagnostics: {peels: 0, profiles: []}\nsensitivities: {endless: {parameters: {k: 1e12, r: 0.5}}}"
        );
        await CommandResult.SucceedAsync("fit", path, "--out", scratch["out"]);
        string[][] rows = [.. File.ReadLines(scratch["out/tables/fit-sensitivities.csv"]).Select(line => line.Split(','))];
        Assert.Equal(
            [("run", "converged"), ("base", "true"), ("endless", "false")],
            rows.Select(row => (row[0], row[^1])).Distinct()
        );
    }

    [Theory]
    [InlineData("k: {max: 400}, r: 0.3", "upper bound of k")]
    [InlineData("k: 300, r: 3.05, initial_b_k: 0.9, process_sd: 0.3", "swings wildly")]
    public void A_curve_that_no_stock_has_is_no_fit(string parameters, string cause)
    {
        const string Flat =
            "year,catch,survey\n2000,10,100\n2001,30,103\n2002,60,104\n2003,20,99\n2004,5,97\n2005,40,102\n2006,10,103\n";
        AssessmentFile file = ProductionFiles.Read($"{Survey}\nparameters: {{{parameters}}}", Flat);
        Assert.Contains(cause, string.Join(" ", Fitter.Fit(file.Model, file.Settings).Problems), StringComparison.Ordinal);
    }

    private static ParameterSpec Spec(AssessmentFile file, string name) =>
        file.Model.Parameters[file.Model.Parameters.IndexOf(name)];
}
