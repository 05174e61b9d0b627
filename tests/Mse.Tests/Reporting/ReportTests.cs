using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Tests;

[Collection(nameof(ReportedRun))]
public sealed class ReportTests(ReportedRun run) : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task Tables_are_identical_without_monthly_outcomes()
    {
        await CommandResult.SucceedAsync("run", run.Scenario, "--out", scratch["none"], "--outcomes", "none", "--workers", "1");
        string[] tables =
        [
            .. Directory.GetFiles(Path.Combine(run.Folder, "tables")).Where(table => Path.GetFileName(table) != "yearly.csv"),
        ];
        Assert.Equal(7, tables.Length);
        Assert.All(tables, table =>
            Assert.Equal(File.ReadAllText(table), File.ReadAllText(scratch[$"none/tables/{Path.GetFileName(table)}"]))
        );
        Assert.Contains("kept no monthly outcomes", File.ReadAllText(scratch["none/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Rendering_again_gives_the_same_bytes()
    {
        await CommandResult.SucceedAsync("report", run.Folder, "--out", scratch["again"]);
        Assert.Equal(
            (run.Html, run.Markdown),
            (File.ReadAllText(scratch["again/report.html"]), File.ReadAllText(scratch["again/report.md"]))
        );
    }

    [Fact]
    public void The_report_opens_with_its_warnings_and_the_best_procedure_that_passes()
    {
        RunResults results = RunResults.Open(run.Folder);
        double Catch(string procedure) =>
            (
                2 * results.Metric("base", procedure, "mean_catch").Value
                + results.Metric(ReportedRun.OddModel, procedure, "mean_catch").Value
            ) / 3;
        string best = results
            .Procedures.Where(procedure =>
                results.OperatingModels.All(model => results.Metric(model, procedure, "risk_mean").Value <= 0.3)
            )
            .MaxBy(Catch)!;
        string opening = run.Html[..run.Html.IndexOf("<nav", StringComparison.Ordinal)];
        Assert.Matches(
            $"<p>“{Escaping.Html(best)}” does best .*mean catch: {Figures.Number(12 * Catch(best))} t&lt;i&gt; a year",
            opening
        );
        Assert.Matches("only 60 simulated futures(?s:.*)reached its cap.*“=1\\+1”", opening);
    }

    [Fact]
    public void The_uncertain_stock_size_is_found_to_drive_catch() =>
        Assert.Contains("Mean catch goes most with “k”.", run.Markdown, StringComparison.Ordinal);

    [Fact]
    public void Names_stay_text_in_Markdown_and_CSV()
    {
        Assert.DoesNotMatch("<[a-z/]", run.Markdown);
        foreach (Match table in Regex.Matches(run.Markdown, @"(^\|.*\n)+", RegexOptions.Multiline))
            Assert.Single(table.Value.TrimEnd().Split('\n').Select(line => Regex.Count(line, @"(?<!\\)\|")).Distinct());
        Assert.Contains(
            "\nbase,'=1+1,risk_mean,",
            File.ReadAllText(Path.Combine(run.Folder, "tables/metrics.csv")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("status_quo b_bmsy[2011] <0.1% -0.5 R&D", "status_quo b_bmsy[2011] <0.1% -0.5 R&D")]
    [InlineData("[x](y) ![x][y]", @"[x]\(y) ![x]\[y]")]
    [InlineData("_a_ *b* `c` &lt;\n# d", @"\_a\_ \*b\* \`c\` \&lt; \# d")]
    [InlineData("1. https://example.org", @"1\. https\://example.org")]
    public void Markdown_escapes_the_marks_that_would_act(string text, string expected) =>
        Assert.Equal(expected, Escaping.Markdown(text));

    [Fact]
    public void Every_metric_is_in_the_report_and_the_manual()
    {
        string manual = File.ReadAllText(Repository.PathTo("docs/results.md"));
        Assert.All(MetricCatalogue.All, metric =>
        {
            Assert.Contains($"| `{metric.Name}` | {metric.Definition} |", manual, StringComparison.Ordinal);
            bool needsAnotherStock = metric.Name is "z_above_reference" or "mean_z_ratio" or "mean_landings";
            Assert.Equal(
                !needsAnotherStock,
                run.Html.Contains($"title=\"{Escaping.Html(metric.Definition)}\"", StringComparison.Ordinal)
            );
        });
    }

    [Fact]
    public async Task A_report_on_two_thousand_rules_is_small_and_has_error_curves()
    {
        const string Sweep =
            "sweep: {rule: {type: catch_rate, max_effort: 20, trigger: 0.4, limit: 0.1}, "
            + "grid: {rule.trigger: {from: 0.2, to: 0.6, steps: 40}, rule.max_effort: {from: 10, to: 30, steps: 50}}}";
        string scenario = scratch.Write(
            "sweep.yaml",
            Simulated.Text(Simulated.ProductionStock, "parameters: {process_sd: 0.2}", Sweep, years: 5, replicates: 8)
        );
        await CommandResult.SucceedAsync("run", scenario, "--out", scratch["sweep"], "--outcomes", "none");
        Assert.InRange(new FileInfo(scratch["sweep/report.html"]).Length, 1, 300_000);
        Assert.Equal(1 + 2000 * MetricCatalogue.All.Count, File.ReadLines(scratch["sweep/tables/metrics.csv"]).Count());

        // Along the curve, a higher trigger trades Type I errors for Type II.
        string curve = File.ReadAllText(scratch["sweep/report.md"]).Split("**Errors and catch by trigger**")[1].Split("\n\n")[1];
        double[][] errors =
        [
            .. curve
                .Split('\n')
                .Skip(2)
                .Select(line =>
                    Regex
                        .Matches(line, @"([\d.]+)%")
                        .Select(found => JsonSerializer.Deserialize<double>(found.Groups[1].Value))
                        .ToArray()
                ),
        ];
        Assert.True(errors.Length == 20 && errors[0][0] > errors[^1][0] && errors[0][1] < errors[^1][1], curve);

        await CommandResult.SucceedAsync("report", scratch["sweep"], "--procedure", "sweep (trigger 0.2, max_effort 30)");
        Assert.Contains(
            "With “sweep (trigger 0.2, max_effort 30)”",
            File.ReadAllText(scratch["sweep/report.md"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Comparing_runs_says_whether_their_futures_differ()
    {
        async Task<string> CompareAsync(string name, string from, string to, params string[] options)
        {
            string scenario = scratch.Write(
                $"{name}.yaml",
                File.ReadAllText(run.Scenario).Replace(from, to, StringComparison.Ordinal)
            );
            await CommandResult.SucceedAsync(["run", scenario, "--out", scratch[name], "--outcomes", "none", .. options]);
            return (await CommandResult.SucceedAsync("report", run.Folder, scratch[name], "--out", scratch["compared"])).Output;
        }

        Assert.Matches(
            "met the same futures.*The clearest is in .* with “=1\\+1” in “rule”",
            await CompareAsync("rule", "catch_per_year: 170", "catch_per_year: 60")
        );
        Assert.Contains(
            "| assessed | assessed | Risk (points) | 0 | The same in every future |",
            File.ReadAllText(scratch["compared/comparison.md"]),
            StringComparison.Ordinal
        );
        Assert.Matches(
            "The futures of “results” and “model” differ. These operating models are not the same in both: “a\\|b",
            await CompareAsync("model", "r: 0.3", "r: 0.2")
        );
        Assert.Contains(
            "Their seeds differ",
            await CompareAsync("seed", "years", "years", "--seed", "9"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Wrong_folders_and_names_are_refused()
    {
        string fit = WriteFit("fit", converged: true);
        (string[] Arguments, string Message)[] cases =
        [
            ([scratch["absent"]], "there is no run.json here"),
            ([run.Folder, fit], "Compare runs with runs"),
            ([run.Folder, run.Folder], "named twice"),
            ([run.Folder, "--out", fit], "holds other results"),
            ([run.Folder, "--out", scratch["out"], "--procedure", "asessed"], "Did you mean 'assessed'?"),
        ];
        foreach ((string[] arguments, string message) in cases)
        {
            CommandResult result = await CommandResult.RunAsync(["report", .. arguments]);
            Assert.Equal(2, result.ExitCode);
            Assert.Contains(message, result.Error, StringComparison.Ordinal);
        }

        Assert.False(Directory.Exists(scratch["absent"]));
    }

    [Fact]
    public async Task A_fit_that_did_not_converge_is_marked_in_its_report_and_in_a_comparison()
    {
        Assert.Equal(
            [$"Warning: {SectionPages.NotConverged}", "First.", "Second."],
            Report.Write(WriteFit("bad", converged: false))
        );
        Assert.Contains("| msy | 13.5 |", File.ReadAllText(scratch["bad/report.md"]), StringComparison.Ordinal);
        CommandResult compared = await CommandResult.SucceedAsync("report", WriteFit("good", converged: true), scratch["bad"]);
        Assert.Contains("bad: This fit did not converge", compared.Output, StringComparison.Ordinal);
        Assert.Contains(
            "| msy | 13.5 (10 to 20) | 13.5 (10 to 20) |",
            File.ReadAllText(scratch["good/comparison.md"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Failed_assessments_are_reported_first_and_estimates_are_drawn_against_the_truth()
    {
        StudyDescription study = MadeUp.Study(years: 1, replicates: 100, procedures: 2) with { MonthlyOutcomes = true };
        using (var folder = new ResultsFolder(scratch["failing"]))
        {
            var store = new RunStore(
                folder,
                Described(ResultKind.Run) with
                {
                    Study = study,
                    BatchSize = new BatchSize(100, 2),
                },
                new RunOrigin(),
                overwrite: false
            );
            store.Commit(
                EncodedBatch.Of(
                    MadeUp.Record(
                        study,
                        store.Batches[0],
                        (procedure, replicate, t) =>
                            t > 0 ? MadeUp.Month()
                            : procedure == 1 && replicate < 7 ? MadeUp.Month() with { EstimatorStatus = EstimatorStatus.Failed }
                            : MadeUp.Month() with { EstimatorStatus = EstimatorStatus.Converged },
                        estimate: 1.25
                    )
                )
            );
            store.Finish();
        }

        Assert.Matches(
            "^Warning: Inside the simulations, 7 of 200 assessments failed, under 1 procedure. The rate is highest, "
                + "7.0%, for “p1”",
            Report.Write(scratch["failing"])[0]
        );
        Assert.Contains(
            "| p1 | 7.0% (± 2.6) | 0.25 | 0.25 |",
            File.ReadAllText(scratch["failing/report.md"]),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Estimates from the first futures: 93",
            File.ReadAllText(scratch["failing/report.html"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task One_future_of_one_year_in_mixed_units_is_reported_with_its_caveats()
    {
        string yaml = File.ReadAllText(run.Scenario)
            .Replace("years: 6", "years: 1", StringComparison.Ordinal)
            .Replace("weight: 0.5", "units: {catch: kg}", StringComparison.Ordinal);
        CommandResult result = await CommandResult.SucceedAsync(
            "run",
            scratch.Write("one.yaml", yaml),
            "--out",
            scratch["one"],
            "--replicates",
            "1"
        );
        Assert.Matches("no Monte Carlo error can be given(?s:.*)different units", result.Output);
        Assert.DoesNotMatch("NaN|Infinity|∞", File.ReadAllText(scratch["one/report.md"]));
    }

    [Fact]
    public void Any_chart_is_drawn_as_well_formed_SVG()
    {
        double[] odd = [double.NaN, double.PositiveInfinity, 0, 1e-300, 1e300];
        Gen<double[]> values = Gen.Frequency((8, Gen.Double[-3, 3]), (1, Gen.Int[0, 4].Select(place => odd[place]))).Array[0, 6];
        Gen<Layer> layers = Gen.Select(Gen.Enum<Mark>(), values, values, values, (mark, x, y, z) =>
            new Layer(mark, "<&", x, y, z)
        );
        Gen.Select(layers.Array[0, 3], Gen.Bool, Gen.Bool)
            .SampleSeeded(300, drawn =>
            {
                string svg = ChartPlot
                    .Draw(new Chart("\"", "x", "<y>", drawn.Item1) { LogY = drawn.Item2, Kobe = drawn.Item3 && !drawn.Item2 })
                    .Svg.ToString();
                Assert.Contains(XDocument.Parse(svg).Descendants(), element => element.Value == "<y>");
                Assert.DoesNotMatch("NaN|Infinity", svg);
            });
    }

    public void Dispose() => scratch.Dispose();

    private static Manifest Described(ResultKind kind) =>
        new()
        {
            Kind = kind,
            Name = "Made up",
            Seed = 1,
            Complete = true,
            Scenario = new JsonObject(),
            Inputs = new Dictionary<string, string>(),
        };

    private string WriteFit(string name, bool converged)
    {
        Manifest manifest = Described(ResultKind.Fit) with { Converged = converged };
        Section[] sections =
        [
            new("Summary", "First.\n\nSecond.")
            {
                Tables =
                [
                    new TextTable(
                        "Estimates",
                        ["Name", "Median"],
                        [
                            ["msy", "13.5"],
                        ]
                    ),
                ],
            },
        ];
        scratch.Write($"{name}/run.json", JsonSerializer.Serialize(manifest, Manifest.Json));
        scratch.Write($"{name}/sections.json", JsonSerializer.Serialize(sections, Manifest.Json));
        scratch.Write($"{name}/estimates.csv", "name,estimate,q025,q975\nmsy,13.5,10,20\n");
        return scratch[name];
    }
}
