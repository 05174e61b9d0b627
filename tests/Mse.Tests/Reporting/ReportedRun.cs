namespace Mse.Tests;

/// <summary>
/// One small run with a bit of everything, and with names that would be code if they were not escaped. Tests only read it.
/// </summary>
[CollectionDefinition(nameof(ReportedRun))]
public sealed class ReportedRun : IAsyncLifetime, IDisposable, ICollectionFixture<ReportedRun>
{
    public const string Script = "<script>window.ran=1</script>";
    public const string Formula = "=1+1";
    public const string OddModel = "a|b \"c\" <img src=x onerror=window.ran=1>";

    internal Scratch Files { get; } = new();

    public string Folder => Files["results"];

    public string Scenario => Files["scenario.yaml"];

    public string Html => File.ReadAllText(Path.Combine(Folder, "report.html"));

    public string Markdown => File.ReadAllText(Path.Combine(Folder, "report.md"));

    public Task InitializeAsync()
    {
        Files.Write(
            "scenario.yaml",
            $$$"""
            format: 1
            name: A </title><b>test</b>
            start: 2020-04
            years: 6
            replicates: 60
            operating_models:
              base:
                type: production
                units: {catch: "t<i>", biomass: "t<i>"}
                parameters: {k: {dist: lognormal, median: 1000, sdlog: 0.4}, r: 0.48, q: 0.001, process_sd: 0.2, start_b_bmsy: 0.9}
                observation: {catch_rate_sd: 0.3}
              '{{{OddModel}}}':
                extends: base
                weight: 0.5
                parameters: {r: 0.3}
            objectives:
              limits: {risk_mean: {max: 0.3}}
              maximise: mean_catch
            procedures:
              '{{{Script}}}':
                rule: {type: catch_rate, max_effort: 24, trigger: 0.4, limit: 0.25}
              '{{{Formula}}}':
                rule: {type: constant_catch, catch_per_year: 170}
              assessed:
                estimator: {type: shortcut, sd: 0.3, bias: 1.2}
                rule: {type: hockey_stick, trigger: 0.8, limit: 0.3}
            """
        );
        return CommandResult.SucceedAsync("run", Scenario, "--out", Folder);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Files.Dispose();
}
