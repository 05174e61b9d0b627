using Mse.Simulation;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

public class ProgramRuleTests
{
    private static readonly string Example = Repository.PathTo("scenarios/own-rule.yaml");
    private static readonly StudyOptions Allowed = new() { AllowExec = true, Replicates = 12 };

    [ProgramFact("Rscript")]
    public void The_R_example_gives_the_outcomes_of_the_built_in_rule()
    {
        using Simulated run = Load(Example, Allowed);
        Frame builtIn = run.Outcomes(0);
        Frame inR = run.Outcomes(1);
        Assert.Contains("trigger", builtIn.Texts("rule_zone"));

        // A program's cut counts from 5%. On this ramp from 0.3 to 0.8, that is an estimate under 0.775.
        double[] estimates = builtIn.Doubles("estimated_ssb_ratio");
        int[] januaries = [.. Enumerable.Range(0, builtIn.RowCount).Where(row => row % 12 == 0 && row % 180 > 0)];
        Assert.Equal(
            januaries.Select(row => estimates[row - 1] > 0.775 ? "target" : builtIn.Texts("rule_zone")[row]),
            januaries.Select(row => inR.Texts("rule_zone")[row])
        );
        Assert.Equal(builtIn.Doubles("catch"), inR.Doubles("catch"));
        Assert.Equal(builtIn.Doubles("ssb"), inR.Doubles("ssb"));
    }

    [ProgramFact("python3")]
    public void The_Python_example_keeps_a_state_for_each_replicate()
    {
        using Simulated run = Load(Example, Allowed);
        Frame outcomes = run.Outcomes(2);
        double[] estimates = outcomes.Doubles("estimated_ssb_ratio");
        int[] januaries = [.. Enumerable.Range(0, outcomes.RowCount).Where(row => row % 12 == 0 && row % 180 >= 24)];
        double[] expected = [.. januaries.Select(row => estimates[row - 1] < 0.8 && estimates[row - 13] < 0.8 ? 37.5 : 75)];
        Assert.Equal(2, expected.Distinct().Count());
        Assert.Equal(expected, januaries.Select(row => outcomes.Doubles("advised_catch")[row]));
    }

    [Fact]
    public void No_program_starts_without_leave() =>
        Assert.Contains("--allow-exec", Assert.Throws<InputException>(() => Load(Example)).Message);

    [ProgramFact("python3")]
    public void A_child_that_hangs_crashes_or_talks_nonsense_is_explained()
    {
        Assert.Contains("gave no answer in 0.5 s", FailureOf("import time; time.sleep(60)", 0.5));
        Assert.Matches("(?s)exit code 1.*ZeroDivisionError", FailureOf("input(); 1 / 0"));
        Assert.Contains("answered 'hello'", FailureOf("input(); print('hello')"));
        Assert.Contains("0 answers for 1 replicates", FailureOf("import json; input(); print(json.dumps({'advice': []}))"));
        Assert.Contains(
            "advised -1",
            FailureOf("import json; input(); print(json.dumps({'advice': [{'value': -1, 'zone': 'target'}]}))")
        );
    }

    [Fact]
    public void A_program_that_is_not_installed_is_named() =>
        Assert.Contains("'mse-no-such-program' is installed", FailureOf("", program: "mse-no-such-program"));

    private static string FailureOf(string script, double seconds = 60, string program = "python3")
    {
        string rule = Invariant(
            $"{{type: program, control: catch_per_year, timeout_seconds: {seconds}, command: [{program}, -c, \"{script} \"]}}"
        );
        using Simulated run = From(Text(ProductionStock, "", $"own: {{rule: {rule}}}"), new StudyOptions { AllowExec = true });
        return Assert.Throws<RunException>(() => run.Outcomes()).Message;
    }
}
