using Mse.Results;
using Mse.Simulation;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

/// <summary>Which advice is scored as a cut, and what a slope rule does with zeros and silence.</summary>
public sealed class CutTests
{
    private const string Low = "parameters: {process_sd: 0.15, start_b_bmsy: 0.7}";
    private const string Perfect = "estimator: {type: perfect}";

    [Theory]
    [InlineData($"{Perfect}, rule: {{type: hockey_stick, limit: 0.1}}, limits: {{cap: 20}}")]
    [InlineData($"{Perfect}, rule: {{type: hockey_stick, limit: 0.1}}, limits: {{max_increase: 0}}, initial: 20")]
    [InlineData($"{Perfect}, rule: {{type: hockey_stick, limit: 0.1}}, limits: {{max_increase: 0.05}}, initial: 15")]
    [InlineData($"{Perfect}, rule: {{type: hockey_stick, limit: 0.1}}, limits: {{floor: 97, cap: 100}}")]
    public void Advice_that_the_limits_would_have_given_anyway_is_no_cut(string procedure) => AssertNeverCuts(procedure);

    [ProgramFact("python3")]
    public void A_program_that_names_a_cut_must_make_one()
    {
        static string Cutting(double share) =>
            $"{Perfect}, initial: 100, rule: {{type: program, control: "
            + "catch_per_year, command: [python3, -c, \"import json, sys\\n"
            + "for line in sys.stdin: print(json.dumps({'advice': [{'zone': "
            + "'target', 'value': 100} if one['estimate']['ssb_ratio'] >= 0.8 else "
            + Invariant($"{{'zone': 'trigger', 'value': {100 * (1 - share)}}} for ")
            + Invariant($"one in json.loads(line)['replicates']]}}), flush=True)\"]}}");
        AssertNeverCuts(Cutting(0));
        AssertNeverCuts(Cutting(0.001));
        Assert.InRange(Scores(Cutting(0.7))[0, 0, "miss_rate"].Value, 0, 0.25);
    }

    [Fact]
    public void A_survey_of_zero_is_a_steep_fall()
    {
        const string Rule =
            "only: {rule: {type: index_slope, control: catch_per_year, series: survey, months: 36, gain: 0.2}, initial: 100}";
        string text = Text(
            ProductionStock,
            "observation: {history: history.csv, series: {survey: {measures: biomass, q: 1}}}",
            Rule
        );
        using Simulated run = From(text, null, ("history.csv", "year,survey\n2016,500\n2017,500\n2018,0\n"));
        Near.Relative(100 * (1 + 0.2 * Math.Log(0.01) / 2), run.Outcomes().Yearly("advised_catch")[0], 1e-12);
    }

    [Fact]
    public async Task An_old_slope_does_not_act_for_ever_and_the_report_says_so()
    {
        const string Rule = "only: {rule: {type: index_slope, control: catch_per_year, series: survey, months: 24}, initial: 60}";
        using var scratch = new Scratch();
        string path = scratch.Write(
            "s.yaml",
            Text(ProductionStock, "observation: {series: {survey: {measures: biomass, until: 2020}}}", Rule, 10)
        );
        using Simulated run = Load(path);
        double[] advice = run.Outcomes().Yearly("advised_catch");
        Near.Relative(60 * (1 + Math.Log(560.0 / 500)), advice[2], 1e-12);
        Assert.Single(advice[3..].Distinct());
        Assert.Contains(
            "kept its last advice",
            (await CommandResult.SucceedAsync("run", path, "--out", scratch["out"])).Output,
            StringComparison.Ordinal
        );
    }

    private static Scoreboard Scores(string procedure)
    {
        using Simulated run = From(
            Text(ProductionStock, Low, $"only: {{{procedure}}}", 10, 20),
            new StudyOptions { AllowExec = true }
        );
        return run.Scores();
    }

    private static void AssertNeverCuts(string procedure)
    {
        Scoreboard scores = Scores(procedure);
        Assert.Equal((1, 0), (scores[0, 0, "miss_rate"].Value, scores[0, 0, "type_2"].Value));
    }
}
