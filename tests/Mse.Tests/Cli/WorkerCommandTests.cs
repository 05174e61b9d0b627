using Mse.Results;

namespace Mse.Tests;

public sealed class WorkerCommandTests
{
    [ProgramFact("python3")]
    public async Task A_worker_starts_a_users_program_only_under_its_own_option_and_is_sent_the_script()
    {
        using var scratch = new Scratch();
        string trace = scratch["started"];
        scratch.Write(
            "rule.py",
            $"open(r'{trace}', 'w').close()\n" + File.ReadAllText(Repository.PathTo("scenarios/own-rule/strikes.py"))
        );
        string scenario = scratch.Write(
            "scenario.yaml",
            """
            format: 1
            replicates: 4
            start: 2027-01
            years: 3
            operating_models:
              base: {type: production, parameters: {k: 10000, r: 0.5, process_sd: 0.15, start_b_bmsy: 0.7}}
            procedures:
              mine:
                estimator: {type: perfect}
                rule: {type: program, command: [python3, rule.py], control: catch_per_year, settings: {trigger: 0.8, catch_per_year: 900}}
            """
        );
        using var coordinator = new MseProcess(
            scratch.Root,
            "run",
            scenario,
            "--out",
            "out",
            "--allow-exec",
            "--workers",
            "0",
            "--listen",
            "127.0.0.1:0"
        );
        string[] worker = ["worker", "--join", (await coordinator.LineAsync("can join at")).Split(' ')[^1], "--workers", "1"];
        File.Delete(scratch["rule.py"]);

        CommandResult refusal = await CommandResult.RunAsync(worker).WaitAsync(Patience.Limit);
        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains("--allow-exec", refusal.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(trace));

        await CommandResult.SucceedAsync([.. worker, "--allow-exec"]).WaitAsync(Patience.Limit);
        await Patience.UntilAsync(() => Journal.Read(scratch["out"]).Count == 1, () => coordinator.Text);
        Assert.True(File.Exists(trace));
    }
}
