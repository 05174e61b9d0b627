using System.Text.Json.Nodes;
using CsCheck;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

public sealed class RunStoreTests : IDisposable
{
    private static readonly RunSettings One = new() { Workers = 1 };
    private static readonly RunSettings Overwrite = new() { Overwrite = true };

    private readonly Scratch scratch = new();

    private string Out => scratch["out"];

    public static TheoryData<string, string> Changes =>
        new()
        {
            { "seed", "add --seed 1" },
            { "version", "a run by Mse 1." },
            { "name", "another scenario, 'toy'" },
            { "field", "'procedures.a.lag' changed" },
            { "order", "'procedures (order of entries)' changed" },
            { "input", "'draws.csv' changed" },
            { "outcomes", "use --outcomes monthly" },
            { "fewer", "add --replicates 10" },
        };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_checksum_is_CRC_32C() => Assert.Equal(new Checksum(9, 0xE3069283), Checksum.Of("123456789"u8));

    [Fact]
    public void Batches_cover_each_model_replicate_and_procedure_once_and_their_names_sort_in_batch_order() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 12], Gen.Int[1, 4])
            .SampleSeeded(100, sizes =>
            {
                (int replicates, int perBatch, int procedures) = sizes;
                IReadOnlyList<Batch> batches = new ToyStudy(replicates) { Size = new(perBatch, procedures) }.Batches;
                (int, int, int)[] cells =
                [
                    .. from batch in batches
                    from replicate in Enumerable.Range(batch.FirstReplicate, batch.Replicates)
                    from procedure in Enumerable.Range(batch.FirstProcedure, batch.Procedures)
                    select (batch.OperatingModel, replicate, procedure),
                ];
                Assert.Equal(
                    Enumerable.Range(0, 6 * replicates).Select(cell => (cell / 3 / replicates, cell / 3 % replicates, cell % 3)),
                    cells.Order()
                );
                Assert.Equal(batches, batches.OrderBy(batch => EncodedPart.PathOf(batch, "scores"), StringComparer.Ordinal));
            });

    [Fact]
    public async Task An_interrupted_run_is_not_readable_and_resumes_to_the_bytes_of_an_unbroken_one()
    {
        await InterruptAsync(committed: 5);
        Assert.False(Manifest.Read(Out).Complete);
        Assert.Contains(
            "not finished (5 of 12 batches",
            Assert.Throws<InputException>(() => StoredRun.Open(Out)).Message,
            StringComparison.Ordinal
        );
        var resumed = new ToyStudy();
        await resumed.RunAsync(Out);
        Assert.Equal(7, resumed.Started.Count);
        await AssertEqualsUnbrokenAsync(10);
    }

    [Fact]
    public async Task More_replicates_extend_a_run_and_only_the_short_batches_are_computed_again()
    {
        await new ToyStudy(10).RunAsync(Out);
        var longer = new ToyStudy(16) { Size = new(5, 3) };
        await longer.RunAsync(Out);
        Assert.Equal([8, 12], longer.Started.Select(batch => batch.FirstReplicate).Distinct().Order());
        await AssertEqualsUnbrokenAsync(16);
    }

    [Theory]
    [InlineData("flipped")]
    [InlineData("cut")]
    [InlineData("deleted")]
    [InlineData("swapped")]
    public async Task A_damaged_part_is_refused_on_reading_and_computed_again(string damage)
    {
        await new ToyStudy().RunAsync(Out);
        Batch batch = new ToyStudy().Batches[2];
        string part = Path.Combine(Out, EncodedPart.PathOf(batch, "scores"));
        byte[] bytes = File.ReadAllBytes(part);
        if (damage == "flipped")
            File.WriteAllBytes(part, [.. bytes[..40], (byte)(bytes[40] ^ 1), .. bytes[41..]]);
        else if (damage == "cut")
            File.WriteAllBytes(part, bytes[..^1]);
        else if (damage == "deleted")
            File.Delete(part);
        else
            File.Copy(Path.Combine(Out, EncodedPart.PathOf(batch with { OperatingModel = 1 }, "scores")), part, overwrite: true);
        Assert.Contains(
            "missing or damaged",
            Assert.Throws<InputException>(() => StoredRun.Open(Out).Read(batch, "scores")).Message,
            StringComparison.Ordinal
        );

        var again = new ToyStudy();
        List<string> notices = [];
        await again.RunAsync(Out, One with { Notify = notices.Add });
        Assert.Equal([batch], again.Started);
        Assert.Contains("1 of 12 batches", notices[0], StringComparison.Ordinal);
        await AssertEqualsUnbrokenAsync(10);
    }

    [Fact]
    public async Task A_torn_or_altered_line_of_the_journal_costs_only_its_batch()
    {
        await new ToyStudy().RunAsync(Out);
        string journal = Path.Combine(Out, Journal.FileName);
        File.WriteAllText(journal, "2" + File.ReadAllText(journal)[1..^5]);
        Assert.Contains("10 of 12", Assert.Throws<InputException>(() => StoredRun.Open(Out)).Message, StringComparison.Ordinal);
        var again = new ToyStudy();
        await again.RunAsync(Out, One);
        Assert.Equal([again.Batches[0], again.Batches[^1]], again.Started);
        await AssertEqualsUnbrokenAsync(10);
    }

    [Fact]
    public async Task The_old_report_is_gone_before_the_first_new_batch()
    {
        await new ToyStudy().RunAsync(Out);
        using (var folder = new ResultsFolder(Out))
            folder.Publish("report", [("report.html", [1]), ("tables/metrics.csv", [2])], new Replacing(Overwrite: false, []));
        string[] stale = [scratch["out/report.html"], scratch["out/tables/metrics.csv"]];
        await new ToyStudy(20)
        {
            Before = (_, _) => Assert.False(stale.Any(File.Exists) || Manifest.Read(Out).Complete),
        }.RunAsync(Out);
        Assert.Equal(20, StoredRun.Open(Out).Study.Replicates);
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public async Task Another_runs_folder_is_left_alone_with_the_cause_and_the_fix(string change, string expected)
    {
        await new ToyStudy().RunAsync(Out);
        scratch.Write("out/report.html", "kept");
        string[] before = FolderContents.Of(Out);
        var other = new ToyStudy(change == "fewer" ? 9 : 10)
        {
            Change = manifest =>
                change switch
                {
                    "seed" => manifest with { Seed = 2 },
                    "version" => manifest with { Version = "99.0.0" },
                    "name" => manifest with { Name = "other" },
                    "field" => manifest with { Scenario = JsonNode.Parse("""{"procedures": {"a": {"lag": 2}, "b": 2}}""") },
                    "order" => manifest with { Scenario = JsonNode.Parse("""{"procedures": {"b": 2, "a": {"lag": 1}}}""") },
                    "input" => manifest with { Inputs = new Dictionary<string, string>(manifest.Inputs) { ["draws.csv"] = "3" } },
                    "outcomes" => manifest with { Study = manifest.Study! with { MonthlyOutcomes = false } },
                    _ => manifest,
                },
        };
        string message = (await Assert.ThrowsAsync<InputException>(() => other.RunAsync(Out))).Message;
        Assert.Contains(expected, message, StringComparison.Ordinal);
        Assert.Contains("--overwrite", message, StringComparison.Ordinal);
        Assert.Equal(before, FolderContents.Of(Out));
    }

    [Fact]
    public async Task Editing_the_scenarios_comments_does_not_stop_a_resume_but_library_code_does()
    {
        await new ToyStudy().RunAsync(Out);
        var edited = new ToyStudy
        {
            Change = manifest =>
                manifest with
                {
                    Inputs = new Dictionary<string, string>(manifest.Inputs) { ["toy.yaml"] = "3" },
                },
        };
        await edited.RunAsync(Out, One with { Origin = new RunOrigin { ScenarioPath = "scenarios/toy.yaml" } });
        Assert.Empty(edited.Started);
        InputException refusal = await Assert.ThrowsAsync<InputException>(() =>
            edited.RunAsync(Out, One with { Origin = new RunOrigin { UsesLibraryCode = true } })
        );
        Assert.Contains("C# rules", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Overwriting_removes_only_our_files_and_never_an_input()
    {
        await new ToyStudy(20).RunAsync(Out);
        string[] theirs =
        [
            .. "notes.txt draws.parquet tables/mine.csv outcomes/part-0.parquet"
                .Split(' ')
                .Select(name => scratch.Write($"out/{name}", "mine")),
        ];
        await new ToyStudy().RunAsync(Out, Overwrite);
        Assert.All(theirs, file => Assert.Equal("mine", File.ReadAllText(file)));
        Array.ForEach(theirs, File.Delete);
        await AssertEqualsUnbrokenAsync(10);

        scratch.Write(
            "fit/run.json",
            System.Text.Encoding.UTF8.GetString((new ToyStudy().Manifest with { Kind = ResultKind.Fit }).ToBytes())
        );
        string draws = scratch.Write("fit/draws.parquet", "draws");
        await Assert.ThrowsAsync<InputException>(() =>
            new ToyStudy().RunAsync(scratch["fit"], Overwrite with { Origin = new RunOrigin { InputPaths = [draws] } })
        );
        Assert.True(File.Exists(draws));
        await new ToyStudy().RunAsync(scratch["fit"], Overwrite);
        Assert.False(File.Exists(draws));
    }

    [Fact]
    public async Task Overwriting_carries_on_an_unfinished_run_and_replaces_a_finished_or_unreadable_one()
    {
        await InterruptAsync(committed: 5);
        ToyStudy resumed = new();
        ToyStudy repeated = new();
        await resumed.RunAsync(Out, Overwrite);
        await repeated.RunAsync(Out, Overwrite);
        Assert.Equal((7, 12), (resumed.Started.Count, repeated.Started.Count));
        scratch.Write("out/run.json", "{");
        Assert.Contains(
            "--overwrite",
            (await Assert.ThrowsAsync<InputException>(() => new ToyStudy().RunAsync(Out))).Message,
            StringComparison.Ordinal
        );
        await new ToyStudy().RunAsync(Out, Overwrite);
        await AssertEqualsUnbrokenAsync(10);
    }

    [Fact]
    public void A_second_run_cannot_take_a_folder_until_the_first_lets_go()
    {
        using (new ResultsFolder(Out))
            Assert.Contains(
                "another run is writing",
                Assert.Throws<RunException>(() => new ResultsFolder(Out)).Message,
                StringComparison.Ordinal
            );
        new ResultsFolder(Out).Dispose();
        Assert.Empty(Directory.GetFileSystemEntries(Out));
    }

    [LinuxFact]
    public async Task A_full_disk_says_what_to_do_and_the_run_resumes()
    {
        await InterruptAsync(committed: 5);
        string journal = Path.Combine(Out, Journal.FileName);
        var filling = new ToyStudy
        {
            // The device that answers every write with "no space left".
            Before = (batch, _) =>
            {
                if (batch != new ToyStudy().Batches[5])
                    return;
                File.Move(journal, scratch["journal"]);
                File.CreateSymbolicLink(journal, "/dev/full");
            },
        };
        Assert.Contains(
            "is full. Free some space",
            (await Assert.ThrowsAsync<RunException>(() => filling.RunAsync(Out, One))).Message,
            StringComparison.Ordinal
        );
        File.Move(scratch["journal"], journal, overwrite: true);
        Assert.False(Manifest.Read(Out).Complete);
        await new ToyStudy().RunAsync(Out);
        await AssertEqualsUnbrokenAsync(10);
    }

    private async Task InterruptAsync(int committed)
    {
        Batch fatal = new ToyStudy().Batches[committed];
        var study = new ToyStudy
        {
            Before = (batch, _) =>
            {
                if (batch != fatal)
                    return;
                Patience
                    .UntilAsync(() => Journal.Read(Out).Count == committed, () => "The writer never caught up.")
                    .GetAwaiter()
                    .GetResult();
                throw new RunException("interrupted");
            },
        };
        await Assert.ThrowsAsync<RunException>(() => study.RunAsync(Out, One));
    }

    private async Task AssertEqualsUnbrokenAsync(int replicates)
    {
        await new ToyStudy(replicates).RunAsync(scratch["unbroken"], One);
        Assert.Equal(FolderContents.Of(scratch["unbroken"]), FolderContents.Of(Out));
        StoredRun run = StoredRun.Open(Out);
        int[] keys = [.. run.Batches.SelectMany(batch => run.Read(batch, "scores")!.Integers("key"))];
        Assert.Equal((6 * replicates, 6 * replicates), (keys.Length, keys.Distinct().Count()));
        Assert.Null(run.Read(run.Batches[0], "replicates"));
    }
}

/// <summary>A test of signals or devices that only Linux has.</summary>
public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}
