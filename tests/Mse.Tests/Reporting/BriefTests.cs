using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using MathNet.Numerics.Statistics;
using Mse.Results;

namespace Mse.Tests;

/// <summary>What a manager is told first, on a stock whose answers are known.</summary>
public sealed class BriefTests : IDisposable
{
    // MSY is 120 a year, from a stock of 500. A catch of 150 takes it under 250 within ten years.
    private const string Stock = "type: production, parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0, start_b_bmsy: 1}";
    private const string Rules =
        "greedy: {label: Take more, rule: {type: constant_catch, catch_per_year: 150}}, "
        + "low: {rule: {type: constant_catch, catch_per_year: 60}}, fair: "
        + "{label: Fair share, rule: {type: constant_catch, catch_per_year: 90}}";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(
        "",
        "5% or less, “Fair share” gives the highest catch (mean catch: 90 t a year; risk: 0.0%). "
            + "The cost is 40% less in mean catch than with “Take more”"
    )]
    [InlineData("report: {per: month}", "(mean catch: 7.5 t a month;")]
    [InlineData(
        "objectives: {maximise: mean_catch, limits: {mean_catch: {max: 6}}}",
        "“low” is the only rule that meets every objective (mean catch: 60 t a year;"
    )]
    [InlineData(
        "objectives: {limits: {mean_catch: {min: 20}}}",
        "No rule meets every objective, and “Take more” comes nearest (mean catch: 150 t a year, "
            + "where the objective is at least 240 t a year)."
    )]
    [InlineData(
        "objectives: {maximise: mean_catch}",
        "“Fair share” would be safer (risk: 0.0%), at a cost of 40% in mean catch."
    )]
    [InlineData(
        "objectives: {maximise: final_ssb_ratio, limits: {mean_catch: {min: 1}}}",
        "That costs nothing in final stock or in risk:"
    )]
    [InlineData(
        "objectives: {limits: {mean_catch: {max: 8}}}",
        "than with “Take more”, which fails the objectives (mean catch: 150 t a year,"
    )]
    public async Task The_verdict_names_the_best_rule_and_its_cost(string keys, string expected)
    {
        string output = await RunAsync(keys);
        Assert.Contains(expected, output, StringComparison.Ordinal);
        Assert.Contains(expected, File.ReadAllText(scratch["out/report.md"]), StringComparison.Ordinal);
        Assert.Matches(@"\nFair share +(. \w+ +)?(90|7\.5) .*0\.0%", output);
    }

    [Fact]
    public async Task A_rule_that_knows_the_truth_is_only_a_benchmark() =>
        Assert.Matches(
            "practicable rules .* “Fair share” gives(?s:.*)\nTake more.*\noracle +120 ",
            await RunAsync("", Rules + ", oracle: {estimator: {type: perfect}, rule: {type: constant_f, f_per_year: 0.24}}")
        );

    [Fact]
    public async Task Objectives_do_not_make_a_benchmark_the_best_and_the_best_stays_in_the_table()
    {
        const string Oracle = ", oracle: {estimator: {type: perfect}, rule: {type: constant_f, f_per_year: 0.24}}";
        const string Verdict = "Leaving benchmarks aside: “Fair share” does best";
        Assert.Contains(
            Verdict,
            await RunAsync("objectives: {limits: {risk_mean: {max: 0.05}}}", Rules + Oracle),
            StringComparison.Ordinal
        );
        Assert.Matches(
            "\nFair share .*\nlow .*\nTake more .*\n\r?\n",
            (await CommandResult.SucceedAsync("report", scratch["out"], "--procedure", "low")).Output
        );
    }

    [Fact]
    public async Task A_period_is_given_its_years_and_a_rule_that_fails_is_not_marked_as_the_best()
    {
        const string Keys = "periods: {late: {from: 2025, to: 2028}}\nobjectives: {limits: {\"mean_catch[late]\": {min: 99}}}";
        Assert.Contains("A score marked (late) covers only 2025 to 2028.", await RunAsync(Keys), StringComparison.Ordinal);
        Assert.DoesNotContain("words best", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_tie_does_not_claim_the_highest_catch_over_a_benchmark()
    {
        const string Others =
            ", twin: {rule: {type: constant_catch, catch_per_year: 90}}, "
            + "oracle: {estimator: {type: perfect}, rule: {type: constant_f, f_per_year: 0.24}}";
        Assert.Matches("Leaving benchmarks aside: Of the rules .* told apart from “twin”", await RunAsync("", Rules + Others));
    }

    [Fact]
    public async Task A_model_in_which_the_best_rule_fails_is_named_on_top() =>
        Assert.Contains(
            "Warning: If operating model “Slow growth” is true, “Fair share” leaves the stock under its limit",
            await RunAsync("", otherModels: "slow: {extends: base, label: Slow growth, role: robustness, parameters: {r: 0.1}}"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("kg of tails", 1e5, "9,000 tonnes of tails a year")]
    [InlineData("kg", 1, "90 kg a year")]
    [InlineData("thousand tonnes", 0.01, "900 tonnes a year")]
    public async Task Catch_is_shown_in_a_sensible_unit(string unit, double scale, string expected)
    {
        string scenario = Scenario("", Invariant($"only: {{rule: {{type: constant_catch, catch_per_year: {90 * scale}}}}}"))
            .Replace("k: 1000", Invariant($"k: {1000 * scale}"), StringComparison.Ordinal)
            .Replace("biomass: t", $"biomass: {unit}", StringComparison.Ordinal);
        Assert.Contains(
            expected,
            (await CommandResult.SucceedAsync("run", scratch.Write("s.yaml", scenario), "--out", scratch["out"])).Output,
            StringComparison.Ordinal
        );
        Near.Relative(7.5 * scale, RunResults.Open(scratch["out"]).Metric("base", "only", "mean_catch").Value, 1e-9);
    }

    [Fact]
    public async Task The_yearly_table_has_the_quantiles_of_the_monthly_outcomes()
    {
        string scenario = Simulated.Text(
            Simulated.ProductionStock,
            "parameters: {process_sd: 0.2}",
            "a: {rule: {type: constant_effort, effort: 20}}, b: {rule: {type: constant_effort, effort: 9}}",
            years: 3,
            replicates: 150
        );
        await CommandResult.SucceedAsync("run", scratch.Write("s.yaml", scenario), "--out", scratch["out"]);
        using Simulated run = Simulated.Load(scratch["s.yaml"]);
        var table = Table.Read(scratch["out/tables/yearly.csv"], new InputFiles());
        Assert.Equal(2 * 3 * 6, table.Texts("procedure").Length);
        foreach ((int row, string quantity) in table.Texts("quantity").Index())
        {
            double[] months = run.Outcomes(table.Texts("procedure")[row] == "a" ? 0 : 1)
                .Doubles(quantity == "f_ratio" ? "year_f_ratio" : quantity);
            int year = (int)table.Numbers("year", Interval.Any)[row] - run.Study.Description.FirstMonth.Year;
            double[] years =
            [
                .. months
                    .Chunk(36)
                    .Select(future => future.Chunk(12).ElementAt(year).Sum() / (quantity is "catch" or "effort" or "f" ? 1 : 12)),
            ];
            foreach ((string column, double probability) in new[] { ("q05", 0.05), ("median", 0.5), ("q75", 0.75) })
                Near.Relative(
                    years.QuantileCustom(probability, QuantileDefinition.R7),
                    table.Numbers(column, Interval.Any)[row],
                    1e-12
                );
        }
    }

    [Fact]
    public void The_weighted_set_counts_each_model_by_its_weight()
    {
        double[] low = [.. Enumerable.Range(1, 100).Select(value => (double)value)];
        double[] high = [.. Enumerable.Range(1001, 10).Select(value => (double)value)];
        Assert.Equal([51, 1006], Mixture.Quantiles([(low, 0.8), (high, 0.2)], 0.405, 0.91));
    }

    [Fact]
    public async Task The_picture_overlays_the_rules_with_their_values_and_is_linked_as_a_file()
    {
        await RunAsync("");
        string[] linked =
        [
            .. Regex
                .Matches(File.ReadAllText(scratch["out/report.md"]), @"^!\[.*\]\((.+)\)$", RegexOptions.Multiline)
                .Select(link => scratch[$"out/{link.Groups[1].Value}"]),
        ];
        Assert.Equal(Directory.GetFiles(scratch["out/charts"]).Order(), linked.Order());
        Assert.All(linked, file => Assert.Equal("svg", XDocument.Load(file).Root!.Name.LocalName));
        Assert.Contains(XDocument.Load(linked[1]).Descendants(), element => element.Value == "Fair share");
        string values = Regex.Matches(File.ReadAllText(scratch["out/report.html"]), "data-values='(.*?)'")[1].Groups[1].Value;
        string[][] stops =
        [
            .. JsonSerializer
                .Deserialize<JsonElement[][]>(values)!
                .Select(stop => Array.ConvertAll(stop, part => part.ToString())),
        ];
        Assert.Equal(["Fair share", "low", "Take more"], stops[0]);
        Assert.Equal(["2020", "90", "60", "150"], stops[1][2..]);

        // Charts that the report no longer has go, and a user's own files stay.
        scratch.Write("out/charts/report-mine.svg", "mine");
        await CommandResult.SucceedAsync("run", scratch["s.yaml"], "--out", scratch["out"], "--overwrite", "--outcomes", "none");
        Assert.Equal(
            [scratch["out/charts/report-mine.svg"]],
            Directory
                .GetFiles(scratch["out/charts"])
                .Where(file => file.Contains("kobe", StringComparison.Ordinal) || file.Contains("mine", StringComparison.Ordinal))
        );
        Assert.False(File.Exists(scratch["out/tables/yearly.csv"]));
    }

    [Fact]
    public async Task Labels_follow_grids_and_factorials_and_change_no_future()
    {
        const string Grid = "grid: {label: Quota, rule: {type: constant_catch}, grid: {rule.catch_per_year: [10, 20]}}";
        const string Cells =
            "cells: "
            + "{extends: base, label: Growth, factorial: {r: {slow: {label: slower, parameters: {r: 0.3}}, fast: {parameters: {r: 0.6}}}}}";
        await RunAsync("", Grid, Cells);
        StudyDescription study = Manifest.Read(scratch["out"]).Study!;
        Assert.Equal([null, "Growth (slower)", "Growth (r fast)"], study.OperatingModels.Select(model => model.Label));
        Assert.Equal(
            ["Quota (catch_per_year 10)", "Quota (catch_per_year 20)"],
            study.Procedures.Select(procedure => procedure.Label)
        );
        Assert.Contains(
            "cells (r slow),grid (catch_per_year 10),",
            File.ReadAllText(scratch["out/tables/metrics.csv"]),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "“Cupo (catch_per_year 20)”",
            await RunAsync(
                "report: {language: pt}",
                Grid.Replace("Quota", "Cupo", StringComparison.Ordinal),
                Cells.Replace("Growth", "Crescimento", StringComparison.Ordinal)
            )
        );
        Assert.Equal(
            study.OperatingModels.Select(model => model.Futures),
            Manifest.Read(scratch["out"]).Study!.OperatingModels.Select(model => model.Futures)
        );
    }

    [Theory]
    [InlineData("", "a: {label: low, rule: {type: constant_effort, effort: 1}}, " + Rules, "both 'a' and 'low' as 'low'")]
    [InlineData("", "a: {label: ' ', rule: {type: constant_effort, effort: 1}}", "label")]
    [InlineData("report: {language: de}", Rules, "report.language")]
    public void A_label_or_language_that_cannot_serve_is_refused(string keys, string rules, string message) =>
        Assert.Contains(message, Simulated.ErrorOf(Scenario(keys, rules)), StringComparison.Ordinal);

    [Fact]
    public async Task A_report_on_fifty_models_and_twelve_assessed_rules_is_under_two_megabytes()
    {
        IEnumerable<string> models = Enumerable
            .Range(1, 49)
            .Select(model =>
                Invariant($"m{model}: {{extends: base, parameters: {{r: {0.2 + model / 100.0}, process_sd: 0.2}}}}")
            );
        const string Twelve =
            "grid: "
            + "{estimator: {type: shortcut, sd: 0.2}, rule: {type: hockey_stick, limit: 0.2}, grid: {rule.trigger: {from: 0.4, to: 1.5, steps: 12}}}";
        await RunAsync(
            "periods: {short: {from: 2020, to: 2022}, long: {from: 2023, to: 2026}}",
            Twelve,
            string.Join(", ", models)
        );
        Assert.InRange(new FileInfo(scratch["out/report.html"]).Length, 1, 2_000_000);
    }

    [Fact]
    public async Task A_yearly_fisherys_advice_has_a_row_a_year()
    {
        string scenario = scratch.Write("s.yaml", Scenario("", Rules));
        string data = scratch.Write("data.csv", "year,catch\n2020,88\n2021,91\n");
        await CommandResult.SucceedAsync("advise", scenario, "--procedure", "fair", "--data", data, "--out", scratch["advice"]);
        string page = File.ReadAllText(scratch["advice/advice-2022-01.md"]);
        Assert.Contains("The allowance for 2022 is 90 t a year.", page, StringComparison.Ordinal);
        Assert.Contains(
            "| 2020 | target | 90 | 88 |\n| 2021 | target | 90 | 91 |\n| 2022 | target | 90 | – |\n",
            page,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => scratch.Dispose();

    private static string Scenario(string keys, string rules, string otherModels = "") =>
        $"format: 1\nstart: 2020-01\nyears: 9\nreplicates: 30\n{keys}\n"
        + $"operating_models: {{base: {{{Stock}, units: {{biomass: t}}}}, {otherModels}}}\nprocedures: {{{rules}}}\n";

    private async Task<string> RunAsync(string keys, string rules = Rules, string otherModels = "") =>
        (
            await CommandResult.SucceedAsync(
                "run",
                scratch.Write("s.yaml", Scenario(keys, rules, otherModels)),
                "--out",
                scratch["out"]
            )
        ).Output.ReplaceLineEndings("\n");
}
