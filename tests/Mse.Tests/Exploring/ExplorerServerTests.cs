using System.Net;
using System.Text;
using Mse.Cli;
using Mse.Reporting;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>Who is let in, on a server of the test's own on 127.0.0.1.</summary>
public sealed class ExplorerServerTests : IAsyncLifetime, IDisposable
{
    private const string Change = """{"kind": "setting", "key": "rule.max_effort", "text": "9"}""";

    private readonly Scratch scratch = new();
    private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false });
    private readonly StringWriter faults = new();
    private readonly Explored page;
    private readonly ExplorerServer server;

    public ExplorerServerTests()
    {
        page = new Explored(scratch.Write("scenario.yaml", Explored.Stock), new StudyOptions { Replicates = 2 });
        server = new ExplorerServer(new ExplorerSite(page.Explorer, Language.English, faults));
    }

    private Uri Address => new(server.Address);

    [Fact]
    public async Task Every_route_needs_the_key()
    {
        Assert.Matches(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", server.Address);
        string key = Address.Segments[1];
        foreach (string route in (string[])["", "page.js", "page.css", "view", "explored.yaml", "explored.html"])
        {
            Assert.Equal(HttpStatusCode.OK, await SendAsync(route));
            foreach (string wrong in (string[])["/", "//", $"/{key[1..]}", $"/{new string('0', 32)}/", $"/x/{key}"])
                Assert.Equal(
                    HttpStatusCode.Forbidden,
                    await SendAsync(Address.GetLeftPart(UriPartial.Authority) + wrong + route)
                );
        }

        Assert.Equal(HttpStatusCode.Forbidden, await SendAsync("/change", Change));
        Assert.Equal(0, page.Choices.Revision);
    }

    [Theory]
    [InlineData("Host", "example.test:{port}")]
    [InlineData("Host", "localhost:{port}")]
    [InlineData("Host", "127.0.0.1:1")]
    [InlineData("Origin", "http://example.test")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "https://127.0.0.1:{port}")]
    [InlineData("Origin", "null")]
    public async Task A_foreign_Host_or_Origin_is_refused_even_with_the_key(string header, string value)
    {
        (string, string) foreign = (header, value.Replace("{port}", Invariant($"{Address.Port}"), StringComparison.Ordinal));
        Assert.Equal(HttpStatusCode.Forbidden, await SendAsync("view", header: foreign));
        Assert.Equal(HttpStatusCode.Forbidden, await SendAsync("change", Change, foreign));
        Assert.Equal(0, page.Choices.Revision);
        Assert.Equal(HttpStatusCode.OK, await SendAsync("change", Change, ("Origin", Address.GetLeftPart(UriPartial.Authority))));
        Assert.Equal(9, page["rule.max_effort"].Value);
    }

    [Theory]
    [InlineData("""{"kind": "setting", "key": "rule.command", "text": "1"}""")]
    [InlineData("""{"kind": "setting", "key": "rule.type", "text": "program"}""")]
    [InlineData("""{"kind": "setting", "key": null}""")]
    [InlineData("""{"kind": "language", "text": "mine.po"}""")]
    [InlineData("""{"kind": "start", "text": "scenario.yaml"}""")]
    [InlineData("""{"kind": "view", "text": "other"}""")]
    [InlineData("""{"kind": "stress_years", "text": "2"}""")]
    [InlineData("""{"kind": "replicates", "text": "1000000"}""")]
    [InlineData("""{"kind": 3}""")]
    [InlineData("{}")]
    [InlineData("null")]
    [InlineData("kind=pin")]
    public async Task What_no_control_could_send_is_refused_and_changes_nothing(string body)
    {
        Assert.Equal(HttpStatusCode.BadRequest, await SendAsync("change", body));
        Assert.Equal(0, page.Choices.Revision);
        Assert.Empty(faults.ToString());
    }

    [Fact]
    public async Task No_file_is_served_and_a_request_has_a_size_limit()
    {
        Assert.Equal(HttpStatusCode.NotFound, await SendAsync("scenario.yaml"));
        Assert.Equal(HttpStatusCode.NotFound, await SendAsync("change"));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await SendAsync("change", Change + new string(' ', 4096)));
        using var form = new StringContent(Change);
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, (await client.PostAsync(new Uri(Address, "change"), form)).StatusCode);
        Assert.Equal(0, page.Choices.Revision);
    }

    [Fact]
    public async Task The_address_that_a_browser_is_started_with_works_once()
    {
        using HttpResponseMessage first = await client.GetAsync(new Uri(server.TicketAddress));
        Assert.Equal(Address, new Uri(Address, first.Headers.Location!));
        Assert.Equal(HttpStatusCode.Forbidden, await SendAsync(server.TicketAddress));
    }

    [Fact]
    public void Only_the_command_line_depends_on_AspNet()
    {
        static bool Depends(string file) =>
            System
                .Reflection.Assembly.LoadFrom(file)
                .GetReferencedAssemblies()
                .Any(name => name.Name!.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal));
        Assert.Equal(
            ["Mse.Cli.dll"],
            Directory.GetFiles(AppContext.BaseDirectory, "Mse.*.dll").Where(Depends).Select(Path.GetFileName)
        );
        Assert.Equal(
            ["Mse.Cli.csproj"],
            Directory
                .GetFiles(Repository.PathTo("src"), "*.csproj", SearchOption.AllDirectories)
                .Where(project => File.ReadAllText(project).Contains("AspNetCore", StringComparison.Ordinal))
                .Select(Path.GetFileName)
        );
    }

    public Task InitializeAsync() => server.StartAsync(CancellationToken.None);

    public async Task DisposeAsync()
    {
        await server.DisposeAsync();
        await page.DisposeAsync();
    }

    public void Dispose()
    {
        client.Dispose();
        faults.Dispose();
        scratch.Dispose();
    }

    // The connection is to the test's own server, whatever a header says.
    private async Task<HttpStatusCode> SendAsync(string route, string? body = null, (string Name, string Value)? header = null)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(Address, route));
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        if (header is var (name, value))
            request.Headers.TryAddWithoutValidation(name, value);
        using HttpResponseMessage response = await client.SendAsync(request);
        return response.StatusCode;
    }
}
