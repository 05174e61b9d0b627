using Mse.Results;

namespace Mse.Tests;

/// <summary>Real processes, stopped and killed. The `durability` and `cluster` benchmarks do the same at length.</summary>
public sealed class InterruptionTests(InterruptionTests.UnbrokenRun unbroken)
    : IClassFixture<InterruptionTests.UnbrokenRun>,
        IDisposable
{
    private readonly Scratch scratch = new();

    private string Out => scratch["out"];

    private int Committed => Journal.Read(Out).Count;

    public void Dispose() => scratch.Dispose();

    [LinuxFact]
    public async Task A_run_that_is_stopped_and_then_killed_resumes_to_the_bytes_of_an_unbroken_one()
    {
        using (MseProcess stopped = Run("--workers", "1"))
        {
            await stopped.WhenAsync(() => Committed >= 1, stopped.AskToStop);
            Assert.Equal(1, await stopped.ExitCodeAsync());
            Assert.Contains("Repeat the command to carry on", stopped.Text, StringComparison.Ordinal);
            Assert.Empty(Directory.GetFiles(Out, ".mse.*"));
        }

        using (MseProcess killed = Run("--workers", "1"))
        {
            int before = Committed;
            await killed.WhenAsync(() => Committed > before, killed.Kill);
        }

        Assert.False(Manifest.Read(Out).Complete);
        Assert.Empty(Directory.GetFiles(Out, "report.*"));
        Assert.Contains(
            "Keeping",
            (await CommandResult.SucceedAsync("run", unbroken.Scenario, "--out", Out)).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(unbroken.Contents, FolderContents.Of(Out));
    }

    [Fact]
    public async Task A_cluster_under_TLS_outlives_its_workers_and_its_coordinator_and_equals_a_local_run()
    {
        await CommandResult.SucceedAsync("certificates", "--out", scratch["tls"]);
        MseProcess Coordinate(string address) => Run("--workers", "0", "--listen", address, "--certificates", scratch["tls"]);
        using MseProcess first = Coordinate("127.0.0.1:0");
        string address = (await first.LineAsync("can join at")).Split(' ')[^1];

        // The scenario is named by a relative path, which leads nowhere from the workers' folder.
        MseProcess Work() =>
            new(scratch["elsewhere"], "worker", "--join", address, "--workers", "1", "--certificates", scratch["tls"]);
        using (
            MseProcess one = Work(),
                two = Work()
        )
        {
            await first.WhenAsync(() => Committed >= 1, () => Array.ForEach([one, two], worker => worker.Kill()));
            await first.LineAsync("was lost");
        }

        CommandResult second = await CommandResult.RunAsync("run", unbroken.Scenario, "--out", Out);
        Assert.Equal((1, true), (second.ExitCode, second.Error.Contains("another run is writing", StringComparison.Ordinal)));

        int before = Committed;
        using MseProcess late = Work();
        await first.WhenAsync(() => Committed > before, first.Kill);
        using MseProcess restarted = Coordinate(address);
        await Task.WhenAll(restarted.SucceedAsync(), late.SucceedAsync());
        Assert.Contains("join again", late.Text, StringComparison.Ordinal);
        Assert.Equal(unbroken.Contents, FolderContents.Of(Out));
    }

    private MseProcess Run(params string[] options) =>
        new(Path.GetDirectoryName(unbroken.Scenario)!, ["run", Path.GetFileName(unbroken.Scenario), "--out", Out, .. options]);

    /// <summary>Over thirty batches, so that a run is far from its end when its first few are stored.</summary>
    public sealed class UnbrokenRun : IAsyncLifetime, IDisposable
    {
        private readonly Scratch scratch = new();

        public string Scenario => scratch["scenario.yaml"];

        public IReadOnlyList<string> Contents { get; private set; } = [];

        public async Task InitializeAsync()
        {
            RunCommandTests.WriteScenario(scratch, replicates: 4000, years: 20);
            await CommandResult.SucceedAsync("run", Scenario, "--out", scratch["out"]);
            Assert.True(StoredRun.Open(scratch["out"]).Batches.Count >= 24, "These tests need more batches.");
            Contents = FolderContents.Of(scratch["out"]);
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => scratch.Dispose();
    }
}
