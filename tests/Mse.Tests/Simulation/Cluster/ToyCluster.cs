using System.Collections.Concurrent;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>A coordinator with no workers of its own, in the test's process and on a free loopback port.</summary>
internal sealed class ToyCluster : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<string> notices = [];
    private readonly List<Task> tasks = [];

    public ToyCluster(ToyStudy study, string folder, ClusterCertificates? certificates = null)
    {
        var host = new ClusterHost(
            ClusterEndpoint.Parse("127.0.0.1:0", "--listen", secured: false, anyPort: true),
            certificates ?? Usual,
            Bundle
        );
        tasks.Add(
            Run = Task.Run(() =>
                study.RunAsync(
                    folder,
                    new RunSettings
                    {
                        Workers = 0,
                        Host = host,
                        Notify = notices.Enqueue,
                    },
                    stop.Token
                )
            )
        );
    }

    /// <summary>Larger than several of Akka's frames.</summary>
    public static StudyBundle Bundle { get; } =
        new(
            "toy.yaml",
            10,
            -7,
            true,
            new Dictionary<string, byte[]>
            {
                ["toy.yaml"] = [],
                ["data/drǽws.csv"] = [.. Enumerable.Range(0, 700_000).Select(place => (byte)(place % 251))],
            }
        );

    public static ClusterCertificates Usual { get; } = ClusterCertificates.OfThisUser();

    public Task Run { get; }

    public async Task<string> AddressAsync() => (await NoticeAsync("can join at")).Split(' ')[^1];

    public async Task<string> NoticeAsync(string part)
    {
        string? Find() => notices.FirstOrDefault(notice => notice.Contains(part, StringComparison.Ordinal));
        await Patience.UntilAsync(
            () => Find() is not null || Run.IsCompleted,
            () => $"No '{part}' among: {string.Join('\n', notices)}"
        );
        if (Find() is null)
            await Run;
        return Find() ?? throw new InvalidOperationException($"The run ended with no '{part}'.");
    }

    public bool Said(string part) => notices.Any(notice => notice.Contains(part, StringComparison.Ordinal));

    public async Task WorkAsync(
        Func<StudyBundle, BatchFunction> load,
        Func<WorkerSettings, WorkerSettings>? change = null,
        CancellationToken cancellation = default
    )
    {
        ClusterEndpoint coordinator = ClusterEndpoint.Parse(await AddressAsync(), "--join", secured: false, anyPort: false);
        var settings = new WorkerSettings(coordinator, Usual, _ => { }) { Workers = 2, Wait = Patience.Limit };
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop.Token, cancellation);
        Task work = new WorkerProcess(change?.Invoke(settings) ?? settings, (bundle, _) => load(bundle)).RunAsync(either.Token);
        lock (tasks)
            tasks.Add(work);
        await work.WaitAsync(Patience.Limit, CancellationToken.None);
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(tasks).WaitAsync(Patience.Limit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }
}
