using Mse.Results;

namespace Mse.Tests;

/// <summary>
/// A fit and a run as the first release stored them. Every later version must open them, so the fixtures are never made again.
/// </summary>
public sealed class FormatOneTests : IDisposable
{
    private static readonly string Fixtures = Repository.PathTo("tests/Mse.Tests/Fixtures/format-1");

    private readonly Scratch scratch = new();

    public FormatOneTests() => scratch.CopyFrom(Fixtures, "");

    [Fact]
    public async Task The_stored_run_opens_and_gives_its_stored_metrics()
    {
        Directory.Delete(scratch["run/tables"], recursive: true);
        await CommandResult.SucceedAsync("report", scratch["run"]);
        Assert.Contains("Format 1 run", File.ReadAllText(scratch["run/report.html"]));
        AssertStoredMetrics(RunResults.Open(scratch["run"]), 1e-12);
        Assert.Equal(62, RunResults.Open(scratch["run"]).Metrics.Count());
        Assert.Matches(
            @"(?s)as Mse 1\.0\.0 computed them.*Kobe green \(monthly\).*Overfishing \(monthly\)",
            File.ReadAllText(scratch["run/report.md"])
        );
    }

    [Fact]
    public async Task The_stored_fit_opens_and_its_scenario_gives_the_same_results_but_for_the_corrected_scores()
    {
        await CommandResult.SucceedAsync("report", scratch["fit"]);
        Assert.Contains("Format 1 fit", File.ReadAllText(scratch["fit/report.html"]));
        await CommandResult.SucceedAsync("run", scratch["scenario.yaml"], "--out", scratch["again"]);
        AssertStoredMetrics(RunResults.Open(scratch["again"]), 1e-9, except: ["overfishing", "kobe_green"]);
    }

    [Fact]
    public void The_stored_assessment_file_gives_the_same_fit()
    {
        Table stored = Table.Read(Path.Combine(Fixtures, "fit/estimates.csv"), new InputFiles());
        double msy = stored.NumbersWithGaps("estimate", Interval.Any)[Array.IndexOf(stored.Texts("name"), "msy")];
        Near.Relative(msy, Assessment.StockAssessment.Fit(scratch["assessment.yaml"]).Estimate("msy"), 1e-3);
    }

    public void Dispose() => scratch.Dispose();

    private static void AssertStoredMetrics(RunResults results, double tolerance, params string[] except)
    {
        Table stored = Table.Read(Path.Combine(Fixtures, "run/tables/metrics.csv"), new InputFiles());
        Assert.Equal(62, stored.RowCount);
        foreach (
            (string procedure, string metric, double value) in stored
                .Texts("procedure")
                .Zip(stored.Texts("metric"), stored.NumbersWithGaps("value", Interval.Any))
                .Where(row => !except.Contains(row.Second))
        )
            Assert.Equal(
                value,
                results.Metric("base", procedure, metric).Value,
                tolerance * (double.IsNaN(value) ? 1 : 1 + Math.Abs(value))
            );
    }
}
