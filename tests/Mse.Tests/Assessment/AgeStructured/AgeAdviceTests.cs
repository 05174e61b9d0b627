using System.Text.Json.Nodes;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>Real advice from the assessment by age, and set-ups whose parts do not belong together.</summary>
public sealed class AgeAdviceTests : IDisposable
{
    private const string Spring = "spring[1],spring[2],spring[3],spring[4],spring[5]";
    private const string Estimator = "type: age_structured, assessment: assessment.yaml";

    private readonly Scratch scratch = new();

    public AgeAdviceTests() =>
        AgeCase.WriteTo(scratch, "optimiser: {draws: 10}, interim: {catch: {2026: 25000}}, forecast: {f_per_year: 0.3}");

    [Fact]
    public async Task Last_years_catch_and_this_springs_survey_give_next_years_advice()
    {
        AssessmentFile file = AssessmentFile.Load(scratch["assessment.yaml"], new InputFiles());
        Frame options = file
            .Model.Tables(Fitter.Fit(file.Model, file.Settings))
            .Single(table => table.Name == "catch-options")
            .Table;
        JsonNode advice = await AdviseAsync($"year,{Spring}\n2026,397.1,84.41,102.2,76.66,109");
        JsonNode decision = advice["decisions"]!.AsArray().Single()!;
        Assert.Equal(("2025-12", "2027-01"), ((string?)decision["catch_through"], (string?)decision["from"]));
        Near.Relative(options.Doubles("catch")[1], (double)decision["advice"]!, 1e-3);
        Assert.StartsWith(
            "The catch from 2026-01 on is not in the data",
            (string?)advice["warnings"]!.AsArray().Single(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("year,catch\n2026,25", "The data have a catch of 25 a year")]
    [InlineData("year,catch\n2026,25000000", "The data have a catch of 25,000,000 a year")]
    [InlineData("year,catch,acoustic\n2026,25000,73", "'acoustic' has a value of 73")]
    [InlineData(
        "year,catch,spring[2],spring[3],spring[4],spring[5],spring[6]\n2026,25000,397,84,102,76,109",
        "ages that its history lacks: 6"
    )]
    [InlineData($"year,catch,{Spring}\n2026,25000,397,,102,76,109", "taken as missing: 2")]
    public async Task Data_in_another_unit_or_under_other_ages_draw_a_warning(string data, string warning) =>
        Assert.Contains((await AdviseAsync(data))["warnings"]!.AsArray(), found =>
            ((string)found!).Contains(warning, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("observation: {series: {catch_at_age: {until: 2026}}}", Estimator, "gets no 'catch_at_age' after 2026")]
    [InlineData("", "type: age_structured, assessment: renamed.yaml", "gets no new values of its survey 'echo'")]
    [InlineData("", "type: age_structured, assessment: scaled.yaml", "'acoustic' with a series that is 0.001 times as high")]
    [InlineData("", Estimator, "another level (SPR 40% at mean recruits)")]
    [InlineData(
        "reference: {basis: stated, f_per_year: 0.3, ssb: 50000}",
        Estimator + ", reference: {f_per_year: 0.3, ssb: 40000}",
        "(a stated SSB of 40,000)"
    )]
    public async Task An_estimator_that_does_not_go_with_its_operating_model_draws_a_warning(
        string model,
        string estimator,
        string warning
    )
    {
        string assessment = File.ReadAllText(scratch["assessment.yaml"]);
        string[] indices = File.ReadAllLines(scratch["data/age-structured-indices.csv"]);
        scratch.Write("renamed.csv", string.Join('\n', ["year,echo", .. indices[1..]]));
        scratch.Write(
            "scaled.csv",
            string.Join('\n', [indices[0], .. indices[1..].Select(line => line.EndsWith(',') ? line : line + "e3")])
        );
        foreach (string name in (string[])["renamed", "scaled"])
            scratch.Write(
                $"{name}.yaml",
                assessment
                    .Replace("data/age-structured-indices", name, StringComparison.Ordinal)
                    .Replace("acoustic", name == "renamed" ? "echo" : "acoustic", StringComparison.Ordinal)
            );
        CommandResult checkedUp = await CommandResult.SucceedAsync("check", Scenario(model, estimator));
        Assert.Contains(warning, checkedUp.Output + checkedUp.Error);
    }

    [Fact]
    public void Stated_levels_hold_even_if_the_stock_cannot_sustain_their_F()
    {
        using Simulated run = Simulated.Load(Scenario("reference: {basis: stated, f_per_year: 5, ssb: 50000}", "type: perfect"));
        Assert.All(run.Values("ssb_msy"), ssb => Near.Relative(50000, ssb, 1e-9));
        Assert.All(run.Values("msy"), yield => Assert.InRange(12 * yield, 50000, 1e8));
    }

    public void Dispose() => scratch.Dispose();

    private string Scenario(string model = "", string estimator = Estimator) =>
        scratch.Write(
            "scenario.yaml",
            $$$"""
            format: 1
            start: 2027-01
            years: 5
            replicates: 2
            interim: {catch: {2026: 25000}}
            operating_models: {base: {fit: assessment.yaml, {{{model}}} } }
            procedures:
              only:
                estimator: { {{{estimator}}} }
                rule: {type: ices, f_target_per_year: 0.3, trigger: 10000, limit: 1}
                {{{(estimator == "type: perfect" ? "" : "fallback: close")}}}
            """
        );

    private async Task<JsonNode> AdviseAsync(string data)
    {
        await CommandResult.SucceedAsync(
            "advise",
            Scenario(),
            "--data",
            scratch.Write("new.csv", data),
            "--out",
            scratch["advice"]
        );
        return JsonNode.Parse(File.ReadAllText(Directory.GetFiles(scratch["advice"], "*.json").Single()))!;
    }
}
