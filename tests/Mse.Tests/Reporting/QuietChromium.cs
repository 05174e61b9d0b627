using PuppeteerSharp;

namespace Mse.Tests;

/// <summary>A browser with a profile of its own, that asks nothing of the network.</summary>
internal static class QuietChromium
{
    public static Task<IBrowser> LaunchAsync(string? program, string profile) =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = program,
                UserDataDir = profile,
                Timeout = 120_000,
                DefaultViewport = new ViewPortOptions { Width = 1366, Height = 768 },
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
                ],
            }
        );
}
