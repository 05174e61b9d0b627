using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Mse.Simulation;

/// <summary>
/// A HOST:PORT that may be used. Reading one touches no network, and refuses any but loopback without certificates.
/// </summary>
internal sealed class ClusterEndpoint
{
    private readonly string host;
    private readonly string option;
    private readonly int port;
    private readonly IPAddress? literal;

    private ClusterEndpoint(string host, int port, string option)
    {
        this.host = host;
        this.port = port;
        this.option = option;
        literal =
            host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
            : IPAddress.TryParse(host, out IPAddress? address) ? address
            : null;
    }

    /// <param name="text">As typed. An IPv6 address stands in brackets.</param>
    /// <param name="option">The option that gave it, for messages.</param>
    /// <param name="secured">Whether certificates were given, which other machines can share.</param>
    /// <param name="anyPort">Whether port 0, which picks a free one, makes sense here.</param>
    public static ClusterEndpoint Parse(string text, string option, bool secured, bool anyPort)
    {
        int colon = text.LastIndexOf(':');
        string host = colon < 0 ? "" : text[..colon];
        if (
            Uri.CheckHostName(host) == UriHostNameType.Unknown
            || (host.Contains(':') && host[0] != '[')
            || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port)
            || (port == 0 && !anyPort)
        )
        {
            throw new InputException($"{option}: expected HOST:PORT, such as 127.0.0.1:7400, found '{text}'.");
        }

        var endpoint = new ClusterEndpoint(host, port, option);
        if (IPAddress.Any.Equals(endpoint.literal) || IPAddress.IPv6Any.Equals(endpoint.literal))
            throw new InputException(
                $"{option}: other machines cannot connect to '{host}'. Give the name or address by which they reach this one."
            );
        if (!secured && !(endpoint.literal is { } address && IPAddress.IsLoopback(address)))
        {
            throw new InputException(
                $"{option}: '{host}' is not a loopback address, so mutual TLS is required. "
                    + "Run 'mse certificates --out DIR' once, and give that folder "
                    + "to the run and to every worker with --certificates DIR."
            );
        }

        return endpoint;
    }

    /// <summary>Nodes know each other by address, so that one may be given a name and another a number.</summary>
    public IPEndPoint Resolve()
    {
        if (literal is not null)
            return new IPEndPoint(literal, port);
        try
        {
            IPAddress? address = Dns.GetHostAddresses(host)
                .Where(found => !IPAddress.IsLoopback(found) && !found.IsIPv6LinkLocal)
                .OrderBy(found => found.AddressFamily)
                .ThenBy(found => found.ToString(), StringComparer.Ordinal)
                .FirstOrDefault();
            return new IPEndPoint(
                address
                    ?? throw new RunException(
                        $"{option}: '{host}' has no address that another machine could reach. Give its IP address instead."
                    ),
                port
            );
        }
        catch (SocketException error)
        {
            throw new RunException(
                $"{option}: cannot find the host '{host}' ({error.Message}). Check the name, or give its IP address.",
                error
            );
        }
    }
}
