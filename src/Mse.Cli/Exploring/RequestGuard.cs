using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Mse.Cli;

/// <summary>Lets in only the user who was given the address, from the page itself.</summary>
internal sealed class RequestGuard
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private int ticketUses;

    /// <summary>The first step of every path.</summary>
    public string Key { get; } = NewSecret();

    /// <summary>Leads to the key once. A browser is started with this, since other users can read its command line.</summary>
    public string Ticket { get; } = NewSecret();

    /// <summary>The rest of the path, or null if the request has been answered here.</summary>
    public string? Admit(HttpContext context)
    {
        IHeaderDictionary reply = context.Response.Headers;
        reply.ContentSecurityPolicy = Policy;
        reply.XContentTypeOptions = "nosniff";
        reply.CacheControl = "no-store";
        reply["Referrer-Policy"] = "same-origin";
        reply["Cross-Origin-Resource-Policy"] = "same-origin";
        string[] steps = (context.Request.Path.Value ?? "").Split('/', 3);
        bool isOurs = steps.Length > 1 && IsFromHere(context);
        bool hasKey = isOurs && Matches(steps[1], Key);
        if (hasKey && steps.Length == 3)
            return steps[2];
        if (hasKey || (isOurs && Matches(steps[1], Ticket) && Interlocked.Exchange(ref ticketUses, 1) == 0))
            context.Response.Redirect($"/{Key}/");
        else
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return null;
    }

    // Another name for this address is how a foreign page would reach it.
    private static bool IsFromHere(HttpContext context)
    {
        string host = Invariant($"{IPAddress.Loopback}:{context.Connection.LocalPort}");
        IHeaderDictionary headers = context.Request.Headers;
        return headers.Host == host && (headers.Origin.Count == 0 || headers.Origin == $"http://{host}");
    }

    private static bool Matches(string given, string secret) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(secret));

    private static string NewSecret() => RandomNumberGenerator.GetHexString(32, lowercase: true);
}
