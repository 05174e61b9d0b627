using Mse.Assessment;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

public sealed class FitCommandTests : IDisposable
{
    private const string Assessment = """
        format: 1
        type: production
        method: nuts
        sampler: {thin: 1, warmup: 300, draws: 500}
        diagnostics: {peels: 2}
        data: data.csv
        parameters:
          r: {dist: lognormal, median: 0.5, sdlog: 0.3}
          k: {dist: lognormal, median: 900, sdlog: 0.3}
          process_sd: 0.05
        indices:
          survey: {se: se, sd: 0.1}
          cpue: {sd: 0.1, periods: [{from: 2000, to: 2006}, {from: 2007}]}
        sensitivities:
          fox: {method: posterior_mode, parameters: {shape: 1}}
        simulate: {truth: {r: 0.6, k: 1000, q: 0.5}}

        """;

    private readonly Scratch scratch = new();

    public FitCommandTests()
    {
        scratch.Write("data.csv", ProductionFiles.Data);
        scratch.Write("assessment.yaml", Assessment);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_fit_is_stored_whole_whatever_the_workers_and_is_never_overwritten_unasked()
    {
        await CommandResult.SucceedAsync("fit", scratch["assessment.yaml"], "--out", scratch["one"], "--workers", "1");
        await CommandResult.SucceedAsync("fit", scratch["assessment.yaml"], "--out", scratch["three"], "--workers", "3");
        foreach (string file in Directory.GetFiles(scratch["one"], "*", SearchOption.AllDirectories))
            Assert.Equal(
                File.ReadAllBytes(file),
                File.ReadAllBytes(Path.Combine(scratch["three"], Path.GetRelativePath(scratch["one"], file)))
            );
        Assert.Equal(
            "name,estimate,sd,q025,q25,q75,q975,rhat,ess_bulk,ess_tail",
            File.ReadLines(scratch["one/estimates.csv"]).First()
        );
        Assert.True(Manifest.Read(scratch["one"]).Converged);
        string report = File.ReadAllText(scratch["one/report.html"]);
        foreach (
            string part in (string[])
                [
                    "Kobe plot",
                    "Status and risk",
                    "Risk by catch option",
                    "Sensitivity runs",
                    "Runs test",
                    "Retrospective",
                    "MASE",
                    "Profile of k",
                    "Prior",
                ]
        )
            Assert.Contains(part, report, StringComparison.Ordinal);
        Assert.Equal(2, (await CommandResult.RunAsync("fit", scratch["assessment.yaml"], "--out", scratch["one"])).ExitCode);

        // The library gives the same numbers, and a scenario takes the folder as it would the file.
        Table estimates = Table.Read(scratch["one/estimates.csv"], new InputFiles());
        Assert.Equal(
            estimates.NumbersWithGaps("estimate", Interval.Any)[0],
            StockAssessment.Fit(scratch["assessment.yaml"]).Estimate("msy")
        );
        Assert.Equal(Biomass("one"), Biomass("assessment.yaml"));
    }

    [Fact]
    public async Task A_failed_fit_is_written_and_marked_and_says_what_to_try()
    {
        scratch.Write("assessment.yaml", Assessment.Replace("draws: 500", "max_iterations: 30", StringComparison.Ordinal));
        CommandResult result = await CommandResult.RunAsync("fit", scratch["assessment.yaml"], "--out", scratch["out"]);
        Assert.Equal(3, result.ExitCode);
        Assert.Contains("Raise 'sampler.max_iterations'", result.Error, StringComparison.Ordinal);
        Assert.False(Manifest.Read(scratch["out"]).Converged);
        Assert.Contains("did not converge", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
        Assert.False(Condition("out").Verdict.Converged);
    }

    [Fact]
    public async Task Data_with_no_contrast_are_no_fit()
    {
        scratch.Write(
            "flat.csv",
            "year,catch,cpue\n"
                + string.Concat(
                    Enumerable.Range(0, 12).Select(i => Invariant($"{2000 + i},{10 + i},{1 + 0.02 * i + 0.1 * (i % 2)}\n"))
                )
        );
        string file = scratch.Write(
            "flat.yaml",
            "format: 1\ntype: production\nmethod: maximum_likelihood\ndata: flat.csv\nindices: {cpue: {}}"
        );
        CommandResult result = await CommandResult.RunAsync("fit", file, "--out", scratch["out"]);
        Assert.Equal(3, result.ExitCode);
        Assert.Contains("priors: weak", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_cache_serves_the_same_inputs_only_and_survives_damage()
    {
        const string Fox = "{file: assessment.yaml, sensitivity: fox}";
        Assert.True(Condition(Fox).Fitted);
        Assert.False(Condition(Fox).Fitted);
        scratch.Write("assessment.yaml", Assessment + "# A comment.");
        Assert.False(Condition(Fox).Fitted);
        File.WriteAllText(
            Directory.GetFiles(scratch[".mse-cache"], "draws.parquet", SearchOption.AllDirectories).Single(),
            "damaged"
        );
        Assert.True(Condition(Fox).Fitted);
        scratch.Write("data.csv", ProductionFiles.Data.Replace("390", "391", StringComparison.Ordinal));
        Assert.True(Condition(Fox).Fitted);
        scratch.Write("assessment.yaml", Assessment.Replace("shape: 1", "shape: 3", StringComparison.Ordinal));
        var files = new InputFiles();
        Assert.True(Condition(Fox, files).Fitted);

        // A worker has only the bundle.
        Directory.Delete(scratch[".mse-cache"], recursive: true);
        Assert.False(Condition(Fox, new InputFiles(files.Contents)).Fitted);
        Assert.Contains(
            "Did you mean 'fox'?",
            Assert.Throws<InputException>(() => Condition("{file: assessment.yaml, sensitivity: foxy}")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_sensitivity_run_is_never_taken_for_the_base_fit()
    {
        const string Named = "{file: assessment.yaml, sensitivity: base}";
        scratch.Write("assessment.yaml", Assessment.Replace("method: nuts", "method: posterior_mode", StringComparison.Ordinal));
        var files = new InputFiles();
        Assert.True(Condition("assessment.yaml", files).Fitted);
        Assert.Throws<InputException>(() => Condition(Named, files));
        scratch.Write("assessment.yaml", Assessment.Replace("fox:", "base:", StringComparison.Ordinal));
        Assert.Contains(
            "Give this run another name",
            Assert.Throws<InputException>(() => Condition(Named)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_scenario_continues_each_draw_with_its_last_catchability()
    {
        scratch.Write("assessment.yaml", Assessment.Replace("method: nuts", "method: posterior_mode", StringComparison.Ordinal));
        StockAssessment fit = StockAssessment.Fit(scratch["assessment.yaml"]);
        using Simulated run = Simulated.Load(Scenario("assessment.yaml"));
        Frame outcomes = run.Outcomes();
        double q = run.Values("q[cpue]")[0];
        int draw = fit.Draws("q[cpue_2007]").ToList().IndexOf(q);
        Near.Relative(fit.Draws("start_b_bmsy")[draw] * fit.Draws("b_msy")[draw], outcomes.Doubles("biomass")[0], 1e-12);
        Assert.Equal(fit.Draws("total_sd[survey]")[draw], run.Values("sd[survey]")[0]);
    }

    [Fact]
    public async Task Simulated_data_with_little_noise_give_back_their_truth()
    {
        string file = scratch.Write(
            "quiet.yaml",
            """
            format: 1
            type: production
            method: maximum_likelihood
            data: {catch: data.csv, indices: data.csv}
            indices: {survey: {month: 6}}
            simulate: {truth: {r: 0.45, k: 800, 'q[survey]': 0.5, 'sd[survey]': 0.0005}}
            """
        );
        await CommandResult.SucceedAsync("simulate", file, "--out", scratch["made"]);
        StockAssessment fit = StockAssessment.Fit(scratch["made/assessment.yaml"]);
        Table truth = Table.Read(scratch["made/truth.csv"], new InputFiles());
        Assert.Equal(90, truth.Numbers("value", Interval.Any)[Array.IndexOf(truth.Texts("name"), "msy")], 1e-9);
        Near.Relative(90, fit.Estimate("msy"), 0.01);
        Near.Relative(800, fit.Estimate("k"), 0.01);
        Assert.Equal(2, (await CommandResult.RunAsync("simulate", file, "--out", scratch["made"])).ExitCode);
        Assert.Contains(
            "one of the inputs",
            (await CommandResult.RunAsync("simulate", scratch["assessment.yaml"], "--out", scratch.Root, "--overwrite")).Error,
            StringComparison.Ordinal
        );
    }

    private string Scenario(string fit) =>
        scratch.Write(
            "scenario.yaml",
            $"format: 1\nstart: 2010-01\nyears: 2\nreplicates: 3\noperating_models: {{base: {{fit: {fit}}}}}\nprocedures: "
                + $"{{one: {{rule: {{type: constant_catch, catch_per_year: 50}}}}}}"
        );

    private double[] Biomass(string fit)
    {
        using Simulated run = Simulated.Load(Scenario(fit));
        return run.Outcomes().Doubles("biomass");
    }

    private (bool Fitted, FitVerdict Verdict) Condition(string fit, InputFiles? files = null)
    {
        var stages = new Stages();
        FitVerdict verdict = FitCache
            .OperatingModel(
                YamlFile.Parse($"fit: {fit}", scratch["scenario.yaml"], new InputContext(files ?? new InputFiles()))["fit"],
                1,
                stages,
                default
            )
            .Verdict;
        return (stages.Any, verdict);
    }

    private sealed class Stages : IProgress<Stage>
    {
        public bool Any { get; private set; }

        public void Report(Stage value) => Any = true;
    }
}
