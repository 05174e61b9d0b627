using System.Diagnostics;

namespace Mse.Tests;

/// <summary>The folders of `../shared/faults/files` that are about users' programs.</summary>
public sealed class ProgramFaultTests
{
    [SharedProgramFact("python3")]
    public async Task A_script_that_is_named_by_its_full_path_is_hashed()
    {
        using var folder = new FaultFolder("files/resume-absolute-script");
        string scenario = System.Text.RegularExpressions.Regex.Replace(
            File.ReadAllText(folder["s.yaml"]),
            @"[^\s,\[]*rule\.py",
            folder["rule.py"]
        );
        string[] run = ["run", folder.Write("s.yaml", scenario), "--allow-exec", "--out", folder["out"]];
        await CommandResult.SucceedAsync(run);
        folder.Write("rule.py", File.ReadAllText(folder["rule.py"]).Replace("600", "1200", StringComparison.Ordinal));
        Assert.Contains(
            "a run made before 'rule.py' changed",
            (await CommandResult.RunAsync(run)).Error,
            StringComparison.Ordinal
        );
        await CommandResult.SucceedAsync([.. run, "--overwrite"]);
        Assert.Equal(100, MeanCatch(folder["out"]), 1e-6);
    }

    [SharedProgramFact("python3")]
    public async Task A_stop_ends_the_program_at_once()
    {
        using var folder = new FaultFolder("files/sigterm-waits-for-program");
        const string Announce = "import os\nopen('id.tmp', 'w').write(str(os.getpid()))\nos.rename('id.tmp', 'id')\n";
        folder.Write("rule.py", Announce + File.ReadAllText(folder["rule.py"]));
        using var run = new MseProcess(folder[""], "run", "s.yaml", "--allow-exec", "--out", "out", "--workers", "1");
        await run.WhenAsync(() => File.Exists(folder["id"]), run.AskToStop);

        // A stop that waited would be forced, with 143 and no word.
        Assert.Equal(1, await run.ExitCodeAsync());
        Assert.Contains("The finished batches are stored", run.Text, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => Process.GetProcessById(int.Parse(File.ReadAllText(folder["id"]), null)));
    }

    [SharedProgramFact("python3")]
    public async Task Files_of_one_name_keep_their_places_on_a_worker()
    {
        using var folder = new FaultFolder("files/worker-same-file-names");
        Assert.Equal((0, 0), await OnWorkerAsync(folder));
        Assert.Equal(100, MeanCatch(folder["out"]), 1e-6);
    }

    [SharedProgramFact("python3")]
    public async Task A_worker_uses_its_own_interpreter_and_fails_when_the_run_does()
    {
        using var folder = new FaultFolder("files/worker-venv");
        using Process making = Process.Start("python3", ["-m", "venv", "--without-pip", folder["venv"]]);
        await making.WaitForExitAsync();
        Assert.Equal((1, 1), await OnWorkerAsync(folder));

        File.WriteAllText(
            Path.Combine(Directory.GetDirectories(folder["venv/lib"]).Single(), "site-packages/mypkg.py"),
            "QUOTA = 600\n"
        );
        Assert.Equal((0, 0), await OnWorkerAsync(folder));
        Assert.Equal(50, MeanCatch(folder["out"]), 1e-6);
    }

    private static async Task<(int Run, int Worker)> OnWorkerAsync(FaultFolder folder)
    {
        using var run = new MseProcess(
            folder[""],
            "run",
            "s.yaml",
            "--allow-exec",
            "--out",
            "out",
            "--listen",
            "127.0.0.1:0",
            "--workers",
            "0"
        );
        string address = (await run.LineAsync("can join at")).Split(' ')[^1];
        using var worker = new MseProcess(folder["elsewhere"], "worker", "--join", address, "--allow-exec", "--workers", "1");
        return (await run.ExitCodeAsync(), await worker.ExitCodeAsync());
    }

    private static double MeanCatch(string folder)
    {
        Table metrics = Table.Read(Path.Combine(folder, "tables/metrics.csv"), new InputFiles());
        return metrics.NumbersWithGaps("value", Interval.Any)[Array.IndexOf(metrics.Texts("metric"), "mean_catch")];
    }
}
