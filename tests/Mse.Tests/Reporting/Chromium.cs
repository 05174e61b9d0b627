using PuppeteerSharp;

namespace Mse.Tests;

internal static class Chromium
{
    public static Task<IBrowser> LaunchAsync(Scratch scratch) =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Repository.FindProgram("chromium"),
                UserDataDir = scratch["profile"],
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
