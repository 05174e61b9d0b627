using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

public sealed class RunCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task One_worker_two_workers_and_an_extended_run_give_the_same_bytes()
    {
        string scenario = WriteScenario(scratch, replicates: 300, years: 2);
        await CommandResult.SucceedAsync("run", scenario, "--out", scratch["one"], "--workers", "1");
        await CommandResult.SucceedAsync("run", scenario, "--out", scratch["two"], "--workers", "2");
        await CommandResult.SucceedAsync("run", scenario, "--out", scratch["extended"], "--replicates", "150");
        Assert.Contains(
            "Keeping",
            (await CommandResult.SucceedAsync("run", scenario, "--out", scratch["extended"])).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(FolderContents.Of(scratch["one"]), FolderContents.Of(scratch["two"]));
        Assert.Equal(FolderContents.Of(scratch["one"]), FolderContents.Of(scratch["extended"]));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 2)]
    [InlineData(8, 1)]
    public async Task Rows_are_bit_identical_for_any_batch_size(int replicates, int procedures)
    {
        string seabob = Repository.PathTo("scenarios/suriname-seabob.yaml");
        Assert.Equal(
            await RowsAsync(seabob, new BatchSize(100, 100)),
            await RowsAsync(seabob, new BatchSize(replicates, procedures))
        );
    }

    [Fact]
    public async Task Adding_a_procedure_changes_no_row_of_the_others()
    {
        string seabob = Repository.PathTo("scenarios/suriname-seabob.yaml");
        string added = File.ReadAllText(seabob)
            .Replace(
                "\nprocedures:\n",
                "\nprocedures:\n  newcomer: {rule: {type: constant_effort, effort: 100}}\n",
                StringComparison.Ordinal
            );
        string[] before = await RowsAsync(seabob, new BatchSize(4, 100));
        string[] after = await RowsAsync(scratch.Write("added.yaml", added), new BatchSize(4, 100));
        Assert.True(after.Length > before.Length);
        Assert.Equal(before, after.Where(row => !row.Contains("newcomer", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_changed_scenario_or_draw_is_refused_until_overwritten_and_a_comment_is_no_change()
    {
        string scenario = WriteScenario(scratch, replicates: 4, years: 2);
        string text = File.ReadAllText(scenario);
        string draws = File.ReadAllText(scratch["draws.csv"]);
        string[] command = ["run", scenario, "--out", scratch["out"]];
        async Task AssertRefusedAsync(string expected, params string[] options)
        {
            CommandResult result = await CommandResult.RunAsync([.. command, .. options]);
            Assert.Equal(2, result.ExitCode);
            Assert.Contains(expected, result.Error, StringComparison.Ordinal);
        }

        await CommandResult.SucceedAsync(command);
        File.WriteAllText(scenario, "# A note.\n" + text.Replace("replicates: 4", "replicates: 6", StringComparison.Ordinal));
        await CommandResult.SucceedAsync(command);
        await AssertRefusedAsync("add --replicates 6", "--replicates", "5");
        await AssertRefusedAsync("add --seed 1", "--seed", "2");
        await AssertRefusedAsync("use --outcomes monthly", "--outcomes", "none");
        scratch.Write("draws.csv", draws.Replace("0.7", "0.71", StringComparison.Ordinal));
        await AssertRefusedAsync("'draws.csv' changed");
        File.WriteAllText(scenario, text.Replace("trigger: 620", "trigger: 630", StringComparison.Ordinal));
        await AssertRefusedAsync("'procedures.rule.rule.trigger' changed");

        await CommandResult.SucceedAsync([.. command, "--overwrite", "--outcomes", "none"]);
        Assert.DoesNotContain(FolderContents.Of(scratch["out"]), file => file.StartsWith("outcomes", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Every_file_of_a_run_is_known_to_its_folder()
    {
        await CommandResult.SucceedAsync("run", WriteScenario(scratch, replicates: 4, years: 2), "--out", scratch["out"]);
        using (var folder = new ResultsFolder(scratch["out"]))
            folder.Clear(ResultKind.Fit, new Replacing(Overwrite: true, []));
        Assert.Empty(FolderContents.Of(scratch["out"]));
    }

    [Fact]
    public async Task A_template_shapes_the_report_and_is_never_replaced_by_it()
    {
        string[] command = ["run", WriteScenario(scratch, replicates: 4, years: 2), "--out", scratch["out"], "--template"];
        Assert.EndsWith(
            "report.html",
            (await CommandResult.SucceedAsync([.. command, scratch.Write("mine.sbn", "{{ 6 * 7 }}")])).Output.TrimEnd(),
            StringComparison.Ordinal
        );
        Assert.Equal("42", File.ReadAllText(scratch["out/report.html"]));
        Assert.Equal(2, (await CommandResult.RunAsync([.. command, scratch["out/report.html"]])).ExitCode);
        Assert.Equal("42", File.ReadAllText(scratch["out/report.html"]));
    }

    [Theory]
    [InlineData("--template missing.sbn", "missing.sbn")]
    [InlineData("--workers 0", "--listen")]
    [InlineData("--workers many", "from 0 to")]
    [InlineData("--replicates 0", "from 1 to")]
    [InlineData("--outcomes yearly", "monthly")]
    [InlineData("--certificates tls", "--listen")]
    public async Task A_bad_option_is_refused_before_the_folder_is_made(string option, string expected)
    {
        CommandResult result = await CommandResult.RunAsync([
            "run",
            WriteScenario(scratch, replicates: 4, years: 2),
            "--out",
            scratch["out"],
            .. option.Split(' '),
        ]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    internal static string WriteScenario(Scratch scratch, int replicates, int years)
    {
        scratch.Write("draws.csv", "k,r\n42000,0.7\n39000,0.8\n45000,0.6\n");
        return scratch.Write(
            "scenario.yaml",
            Invariant(
                $$$"""
                format: 1
                replicates: {{{replicates}}}
                start: 2023-01
                years: {{{years}}}
                operating_models:
                  base:
                    type: production
                    draws: {file: draws.csv}
                    parameters: {shape: 2, q: 0.026, process_variance: 0.02, start_b_bmsy: 0.7}
                    observation: {catch_rate_scale: 1000}
                procedures:
                  rule:
                    rule: {type: catch_rate, max_effort: 600, min_effort: 0, trigger: 620, limit: 400, smoothing: 0.75, recovery: 0.15, lag: 2}
                  steady:
                    rule: {type: constant_effort, effort: 500}
                """
            )
        );
    }

    /// <summary>Every stored row of every part as text, with numbers as their bits, sorted.</summary>
    private async Task<string[]> RowsAsync(string scenario, BatchSize size)
    {
        using Study study = Study.Load(scenario, new StudyOptions { Replicates = 9 }, new InputFiles(), default);
        using var folder = new ResultsFolder(scratch["rows"]);
        await new BatchRunner(study.Manifest, size, study.Run).RunAsync(folder, new RunSettings { Overwrite = true }, default);
        StoredRun run = StoredRun.Open(folder.Path);
        static object? Cell(Array column, int row) =>
            column is double[] numbers ? BitConverter.DoubleToInt64Bits(numbers[row]) : column.GetValue(row);
        return
        [
            .. (
                from batch in run.Batches
                from part in ResultsFolder.PartNames
                let frame = run.Read(batch, part)
                from row in Enumerable.Range(0, frame?.RowCount ?? 0)
                select string.Join(' ', frame.Columns.Values.Select(column => Cell(column, row)))
            ).Order(StringComparer.Ordinal),
        ];
    }
}
