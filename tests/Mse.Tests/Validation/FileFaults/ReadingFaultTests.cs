using Mse.Assessment;

namespace Mse.Tests;

/// <summary>The folders of `../shared/faults/files` that are about reading, each with the right value that it states.</summary>
public sealed class ReadingFaultTests
{
    [SharedFact]
    public void A_formula_from_openxlsx_is_refused()
    {
        using var folder = new FaultFolder("files/xlsx-formula-silently-missing");
        TableSamples.Refused("has no stored result", () => Load(folder["formula.yaml"]));
        Assert.Equal(0.70, Fit(folder["plain.yaml"])["b_bmsy[2012]"].Estimate, 0.01);
    }

    [SharedFact]
    public async Task Formatted_blanks_are_no_cells()
    {
        using var folder = new FaultFolder("files/xlsx-stray-format");
        Assert.Matches("[23] draws of 2 quantities", (await CommandResult.SucceedAsync("check", folder["styled.xlsx"])).Output);
    }

    [SharedFact]
    public async Task A_small_integer_in_Parquet_counts_and_a_file_of_text_is_named()
    {
        using var folder = new FaultFolder("files/parquet-small-ints");
        foreach (string scenario in (string[])["int8.yaml", "int32.yaml"])
        {
            using Simulated run = folder.Load(scenario);
            var replicate = new Simulation.Replicate(run.Study.Scenario.BaseModel, new Operating.Draw(1, 0, 0));
            Assert.Equal(4, replicate.Future.Draw[run.Study.Scenario.BaseModel.Dynamics.Parameters.Named("shape")!]);
        }

        CommandResult text = await CommandResult.RunAsync("check", folder["text-only.parquet"]);
        Assert.Equal(2, text.ExitCode);
        Assert.Contains("no column holds numbers (it has: foo)", text.Error, StringComparison.Ordinal);
    }

    [SharedTheory]
    [InlineData("early.yaml")]
    [InlineData("late.yaml")]
    public void Rows_outside_the_years_are_not_judged(string file)
    {
        using var folder = new FaultFolder("files/years-does-not-trim");
        FitResult fit = Fit(folder[file]);
        Near.Relative(11_280.5, fit["k"].Estimate, 1e-4);
        Near.Relative(0.47216, fit["r"].Estimate, 1e-4);
    }

    [SharedTheory]
    [InlineData("early.yaml", "'years: {from: 2000}'")]
    [InlineData("late.yaml", "'years: {to: 2024}'")]
    public void Without_years_the_advice_keeps_the_catches(string file, string advice)
    {
        using var folder = new FaultFolder("files/years-does-not-trim");
        TableSamples.Refused(advice, () => Load(folder[folder.Changed(file, "years: {from: 2000, to: 2024}", "")]));
    }

    [SharedTheory]
    [InlineData("seasons.yaml")]
    [InlineData("newest-first.yaml")]
    public void Fishing_years_and_the_newest_first_give_the_fit_of_the_plain_table(string file)
    {
        using var folder = new FaultFolder("files/misleading-messages");
        FitResult fit = Fit(folder[file]);
        Assert.Equal(2000, fit.Model.Outline.FirstYear);
        Near.Relative(11_280.5, fit["k"].Estimate, 1e-4);
    }

    [SharedFact]
    public void An_annual_species_is_told_why_it_has_no_MSY_and_no_risk()
    {
        using var folder = new FaultFolder("files/misleading-messages");
        TableSamples.Refused("Recruits count as spawners before they are fished", () => folder.Load("annual-species.yaml"));
        const string Curve = "recruitment: {type: beverton_holt}";
        using Simulated run = folder.Load(
            folder.Changed("annual-species.yaml", Curve, $"{Curve}\n    reference: {{basis: spr, ratio: 0.99}}")
        );

        // 1 - exp(-4) is 98.2%.
        Assert.Contains(run.Study.Description.Warnings, warning =>
            warning.Contains("the highest F leaves 98.2% of the spawning", StringComparison.Ordinal)
        );
    }

    private static AssessmentFile Load(string path) => AssessmentFile.Load(path, new InputFiles());

    private static FitResult Fit(string path) => ProductionFiles.Fit(Load(path));
}
