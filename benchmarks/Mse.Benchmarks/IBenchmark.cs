namespace Mse.Benchmarks;

/// <summary>A measurement beside its peer. The program finds every class that implements this.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <param name="scratch">An empty folder for its files.</param>
    IEnumerable<Measurement> Run(string scratch);
}

/// <summary>
/// One row of the table. <paramref name="Met"/> is null where there is no target, or the peer is not installed.
/// </summary>
internal sealed record Measurement(string What, string Ours, string Peer, string Ratio, string Target, bool? Met);
