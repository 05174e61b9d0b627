using System.Diagnostics;
using System.Runtime.Versioning;

namespace Mse.Tests;

/// <summary>The one rule for writing: an input is never replaced, and nor is a user's file without --overwrite.</summary>
public sealed class WritingTests : IDisposable
{
    private const string Assessment =
        "format: 1\ntype: production\nmethod: maximum_likelihood\ndata: data.csv\nindices: {survey: {}}\n"
        + "diagnostics: {peels: 0, profiles: []}";

    private const string Stock = "{type: production, parameters: {k: 1000, r: 0.4, process_sd: 0.1, start_b_bmsy: 1}}";

    private readonly Scratch scratch = new();

    public WritingTests()
    {
        scratch.Write("data.csv", ProductionFiles.Data);
        scratch.Write("assessment.yaml", Assessment);
        WriteScenario(Stock);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("report.md")]
    [InlineData("report.html")]
    [InlineData("tables/metrics.csv")]
    public async Task A_report_elsewhere_replaces_its_own_files_and_not_the_users(string name)
    {
        await RunAsync();
        string[] report = ["report", scratch["out"], "--out", scratch["paper"]];
        string mine = scratch.Write($"paper/{name}", "mine");
        Assert.Equal(2, (await CommandResult.RunAsync(report)).ExitCode);
        Assert.Equal([mine], Directory.GetFiles(scratch["paper"], "*", SearchOption.AllDirectories));
        Assert.Equal("mine", File.ReadAllText(mine));

        await CommandResult.SucceedAsync([.. report, "--overwrite"]);
        await RunAsync("--replicates", "5");
        await CommandResult.SucceedAsync(report);
        Assert.Equal(File.ReadAllBytes(scratch[$"out/{name}"]), File.ReadAllBytes(mine));
    }

    [Theory]
    [InlineData("report.md")]
    [InlineData("comparison.md")]
    [InlineData("tuned.yaml")]
    public async Task Extending_a_run_does_not_remove_what_the_user_put_beside_it(string name)
    {
        await RunAsync();
        string mine = scratch.Write($"out/{name}", "mine");
        Assert.Equal(
            2,
            (await CommandResult.RunAsync("run", scratch["scenario.yaml"], "--out", scratch["out"], "--replicates", "5")).ExitCode
        );
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public async Task A_report_that_version_1_0_wrote_elsewhere_is_still_its_own()
    {
        await RunAsync();
        scratch.Write("paper/report.html", "<footer>Made by Mse 1.0.0.</footer>");
        scratch.Write("paper/report.md", "Its twin.");
        await CommandResult.SucceedAsync("report", scratch["out"], "--out", scratch["paper"]);
        Assert.Equal(File.ReadAllBytes(scratch["out/report.md"]), File.ReadAllBytes(scratch["paper/report.md"]));
    }

    [UnixFact]
    public async Task An_input_is_known_through_links_on_either_side()
    {
        await CommandResult.SucceedAsync("fit", scratch["assessment.yaml"], "--out", scratch["fit"]);
        Directory.CreateSymbolicLink(scratch["latest"], "fit");
        Directory.CreateDirectory(scratch["deep/er"]);
        Directory.CreateSymbolicLink(scratch["down"], "deep/er");
        Directory.CreateSymbolicLink(scratch["round"], "down/../../latest");
        foreach (
            (string input, string output) in ((string, string)[])
                [("latest", "fit"), ("fit", "latest"), ("round", "fit"), ("latest", "round")]
        )
        {
            CommandResult result = await CommandResult.RunAsync(
                "run",
                WriteScenario($"{{fit: {input}}}"),
                "--out",
                scratch[output],
                "--overwrite"
            );
            Assert.Contains("which is one of the inputs", result.Error, StringComparison.Ordinal);
            Assert.True(File.Exists(scratch["fit/draws.parquet"]));
        }
    }

    [UnixFact]
    public async Task A_fit_keeps_its_data_and_its_template_whatever_they_are_called()
    {
        scratch.Write("fit/estimates.csv", ProductionFiles.Data);
        File.Delete(scratch["data.csv"]);
        File.CreateSymbolicLink(scratch["data.csv"], "fit/estimates.csv");
        Assert.Equal(
            2,
            (await CommandResult.RunAsync("fit", scratch["assessment.yaml"], "--out", scratch["fit"], "--overwrite")).ExitCode
        );
        Assert.Equal(ProductionFiles.Data, File.ReadAllText(scratch["fit/estimates.csv"]));

        string template = scratch.Write("other/report.html", "{{ title }}");
        Assert.Equal(
            2,
            (
                await CommandResult.RunAsync(
                    "fit",
                    scratch["assessment.yaml"],
                    "--out",
                    scratch["other"],
                    "--overwrite",
                    "--template",
                    template
                )
            ).ExitCode
        );
        Assert.Equal("{{ title }}", File.ReadAllText(template));
    }

    [Fact]
    public async Task Overwriting_a_fit_keeps_the_users_copies_of_its_tables()
    {
        string[] fit = ["fit", scratch["assessment.yaml"], "--out", scratch["fit"], "--overwrite"];
        await CommandResult.SucceedAsync(fit);
        File.Copy(scratch["fit/tables/fit-status.csv"], scratch["fit/tables/fit-status-old.csv"]);
        await CommandResult.SucceedAsync(fit);
        await CommandResult.SucceedAsync("run", scratch["scenario.yaml"], "--out", scratch["fit"], "--overwrite");
        Assert.Equal([scratch["fit/tables/fit-status-old.csv"]], Directory.GetFiles(scratch["fit/tables"], "fit-*"));
    }

    [Fact]
    public async Task Simulated_data_do_not_replace_the_table_of_a_sensitivity_run()
    {
        string real = scratch.Write("made/data.csv", ProductionFiles.Data);
        const string More =
            "\nsensitivities: {other: {data: made/data.csv}}\nsimulate: "
            + "{truth: {r: 0.4, k: 900, 'q[survey]': 0.5, 'sd[survey]': 0.1}}";
        CommandResult result = await CommandResult.RunAsync(
            "simulate",
            scratch.Write("more.yaml", Assessment + More),
            "--out",
            scratch["made"],
            "--overwrite"
        );
        Assert.Contains("which is one of the inputs", result.Error, StringComparison.Ordinal);
        Assert.Equal(ProductionFiles.Data, File.ReadAllText(real));
    }

    [UnixFact]
    public async Task A_link_is_replaced_and_not_written_through()
    {
        string precious = scratch.Write("precious.txt", "mine");
        Directory.CreateDirectory(scratch["new"]);
        File.CreateSymbolicLink(scratch["new/skagerrak.yaml"], precious);
        Assert.Equal(2, (await CommandResult.RunAsync("init", "skagerrak", "--out", scratch["new"])).ExitCode);
        await CommandResult.SucceedAsync("init", "skagerrak", "--out", scratch["new"], "--overwrite");
        Assert.Equal("mine", File.ReadAllText(precious));
    }

    [Fact]
    public void Another_letter_case_is_the_same_file_exactly_where_the_disk_says_so() =>
        Assert.Equal(File.Exists(scratch["DATA.CSV"]), RealPath.Of(scratch["DATA.CSV"]) == RealPath.Of(scratch["data.csv"]));

    [ProgramFact("strace")]
    public async Task Every_part_and_the_journal_are_flushed_before_the_run_is_complete()
    {
        string[] run =
        [
            "dotnet",
            typeof(Cli.CommandLine).Assembly.Location,
            "run",
            scratch["scenario.yaml"],
            "--out",
            scratch["out"],
        ];
        string[] options = ["-f", "-y", "--seccomp-bpf", "-e", "trace=fsync,/^rename", "-o", scratch["trace"]];
        using Process traced = Process.Start(
            new ProcessStartInfo("strace", [.. options, .. run]) { RedirectStandardOutput = true }
        )!;
        await traced.StandardOutput.ReadToEndAsync();
        await traced.WaitForExitAsync();
        string[] calls = File.ReadAllLines(scratch["trace"]);
        string before = string.Join(
            '\n',
            calls[..Array.FindLastIndex(calls, call => call.Contains("/run.json\"", StringComparison.Ordinal))]
        );
        string[] parts = Directory.GetFiles(scratch["out"], "*.parquet", SearchOption.AllDirectories);
        Assert.NotEmpty(parts);
        Assert.All([.. parts, scratch["out/batches.log"], scratch["out/scores"]], path =>
            Assert.Contains($"<{path}>", before, StringComparison.Ordinal)
        );
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public async Task A_cache_in_a_shared_folder_is_private_and_one_that_was_open_is_not_used()
    {
        const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        const UnixFileMode Everyone = Owner | UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.OtherExecute;
        File.SetUnixFileMode(scratch.Root, Everyone);
        File.SetUnixFileMode(Directory.CreateDirectory(scratch[".mse-cache"]).FullName, Everyone);
        Directory.CreateDirectory(scratch["temporary"]);
        var environment = new Dictionary<string, string> { ["TMPDIR"] = scratch["temporary"], ["MSE_CACHE"] = "" };
        using var check = new MseProcess(scratch.Root, environment, "check", WriteScenario("{fit: assessment.yaml}"));
        await check.SucceedAsync();
        Assert.Empty(Directory.GetFileSystemEntries(scratch[".mse-cache"]));
        string cache = Directory.GetDirectories(scratch["temporary"], "mse-cache-*").Single();
        Assert.Equal(Owner, File.GetUnixFileMode(cache));
        Assert.Single(Directory.GetDirectories(cache));
    }

    [Fact]
    public async Task The_library_names_its_own_option()
    {
        await RunAsync();
        InputException refusal = await Assert.ThrowsAsync<InputException>(() =>
            Simulation.Evaluation.RunAsync(scratch["scenario.yaml"], scratch["out"], new() { Seed = 7 })
        );
        Assert.Matches("set Seed = 1.*set Overwrite = true", refusal.Message);
    }

    private string WriteScenario(string stock) =>
        scratch.Write(
            "scenario.yaml",
            $$"""
            format: 1
            start: 2010-01
            years: 2
            replicates: 3
            operating_models:
              base: {{stock}}
            procedures:
              steady:
                rule: {type: constant_f, f_per_year: 0.1}
            """
        );

    private Task<CommandResult> RunAsync(params string[] options) =>
        CommandResult.SucceedAsync(["run", scratch["scenario.yaml"], "--out", scratch["out"], .. options]);
}
