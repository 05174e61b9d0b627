using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Mse.Cli;

/// <summary>Serves a site on a free port of 127.0.0.1. No file or environment variable can change where it listens.</summary>
internal sealed class ExplorerServer : IAsyncDisposable
{
    private const int MaxBodyBytes = 4096;
    private const int MaxConnections = 64;

    private readonly RequestGuard guard = new();
    private readonly WebApplication application;

    public ExplorerServer(ExplorerSite site)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(options =>
            {
                options.Listen(IPAddress.Loopback, 0);
                options.AddServerHeader = false;
                options.Limits.MaxRequestBodySize = MaxBodyBytes;
                options.Limits.MaxConcurrentConnections = MaxConnections;
            });
        application = builder.Build();
        application.Run(context => guard.Admit(context) is { } path ? site.ServeAsync(path, context) : RefuseAsync(context));
    }

    /// <summary>The page's address, with its key. It is known once the server has started.</summary>
    public string Address => $"{application.Urls.Single()}/{guard.Key}/";

    /// <summary>An address that leads to the page once.</summary>
    public string TicketAddress => $"{application.Urls.Single()}/{guard.Ticket}";

    public Task StartAsync(CancellationToken cancellation) => application.StartAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await application.StopAsync(new CancellationToken(canceled: true));
        await application.DisposeAsync();
    }

    private static Task RefuseAsync(HttpContext context) =>
        context.Response.StatusCode == StatusCodes.Status403Forbidden
            ? context.Response.WriteAsync("Refused. Use the whole address that 'mse explore' printed.")
            : Task.CompletedTask;

    // Ctrl+C belongs to the command line, which stops the server itself.
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
