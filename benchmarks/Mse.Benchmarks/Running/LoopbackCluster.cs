namespace Mse.Benchmarks;

/// <summary>A coordinator that computes nothing and its worker processes, under mutual TLS on a free loopback port.</summary>
internal sealed class LoopbackCluster : IDisposable
{
    private readonly string[] scenario;

    public LoopbackCluster(string folder, string[] scenario, int workers)
    {
        this.scenario = scenario;
        Certificates = Path.Combine(folder, "certificates");
        Results = Path.Combine(folder, "results");
        Tools.Run("dotnet", Tools.Cli, "certificates", "--out", Certificates);
        Coordinator = Coordinate("127.0.0.1:0");
        Address = Coordinator.ReadUntil("can join at").Split(' ')[^1];
        while (Workers.Count < workers)
            AddWorker();
    }

    public string Certificates { get; }

    public string Results { get; }

    public string Address { get; }

    public WatchedRun Coordinator { get; private set; }

    public List<WatchedRun> Workers { get; } = [];

    public void AddWorker() =>
        Workers.Add(new WatchedRun("worker", "--join", Address, "--workers", "1", "--certificates", Certificates));

    public void RestartCoordinator()
    {
        Coordinator.Dispose();
        Coordinator = Coordinate(Address);
    }

    public void Dispose()
    {
        Workers.ForEach(worker => worker.Dispose());
        Coordinator.Dispose();
    }

    private WatchedRun Coordinate(string address) =>
        new(["run", .. scenario, "--out", Results, "--workers", "0", "--listen", address, "--certificates", Certificates]);
}
