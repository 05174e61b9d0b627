using System.Net;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>The guards of a cluster. None of these tests opens a socket or resolves a name.</summary>
public sealed class ClusterAccessTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("192.0.2.1:7400")]
    [InlineData("[2001:db8::1]:7400")]
    [InlineData("node.invalid:7400")]
    [InlineData("localhost.invalid:7400")]
    [InlineData("127.0.0.1.invalid:7400")]
    public void Off_loopback_an_address_needs_certificates(string address)
    {
        Assert.Contains(
            "mutual TLS is required",
            Assert.Throws<InputException>(() => ClusterEndpoint.Parse(address, "--join", secured: false, anyPort: false)).Message,
            StringComparison.Ordinal
        );
        Assert.Null(Record.Exception(() => ClusterEndpoint.Parse(address, "--join", secured: true, anyPort: false)));
    }

    [Theory]
    [InlineData("127.0.0.1:7400", "127.0.0.1:7400")]
    [InlineData("LocalHost:7400", "127.0.0.1:7400")]
    [InlineData("[::1]:7400", "[::1]:7400")]
    public void Loopback_needs_none(string address, string expected) =>
        Assert.Equal(
            IPEndPoint.Parse(expected),
            ClusterEndpoint.Parse(address, "--join", secured: false, anyPort: false).Resolve()
        );

    [Theory]
    [InlineData("7400")]
    [InlineData("127.0.0.1")]
    [InlineData(":7400")]
    [InlineData("127.0.0.1:0")]
    [InlineData("127.0.0.1:70000")]
    [InlineData("::1:7400")]
    [InlineData("a b:7400")]
    [InlineData("0.0.0.0:7400")]
    [InlineData("[::]:7400")]
    public void What_is_no_address_to_join_is_refused(string address) =>
        Assert.StartsWith(
            "--join: ",
            Assert.Throws<InputException>(() => ClusterEndpoint.Parse(address, "--join", secured: true, anyPort: false)).Message,
            StringComparison.Ordinal
        );

    // Were the guard to fail, the missing scenario or the bad --bind would still stop these before the network.
    [Theory]
    [InlineData("run missing.yaml --out missing --listen node.invalid:7400")]
    [InlineData("worker --join node.invalid:7400 --bind nonsense")]
    public async Task The_commands_apply_the_guard_first(string command)
    {
        CommandResult result = await CommandResult.RunAsync(command.Split(' '));
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("mutual TLS is required", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Certificates_are_private_never_replaced_and_trust_only_their_own()
    {
        await CommandResult.SucceedAsync("certificates", "--out", scratch["ours"]);
        await CommandResult.SucceedAsync("certificates", "--out", scratch["other"], "--days", "2");
        string[] before = FolderContents.Of(scratch["ours"]);
        Assert.Equal(2, (await CommandResult.RunAsync("certificates", "--out", scratch["ours"])).ExitCode);
        Assert.Equal(before, FolderContents.Of(scratch["ours"]));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(scratch["ours/node.key"]));

        ClusterCertificates ours = ClusterCertificates.Load(scratch["ours"]);
        ClusterCertificates other = ClusterCertificates.Load(scratch["other"]);
        Assert.Equal((true, false, false), (ours.Trusts(ours.Node), ours.Trusts(other.Node), ours.Trusts(null)));
    }

    [Theory]
    [InlineData("authority.pem", "not signed by")]
    [InlineData("node.key", "damaged")]
    public void A_folder_of_mixed_certificates_is_refused(string swapped, string expected)
    {
        foreach (string name in (string[])["ours", "other"])
            ClusterCertificates.Create(scratch[name], DateTimeOffset.UtcNow.AddDays(1));
        File.Copy(scratch[$"other/{swapped}"], scratch[$"ours/{swapped}"], overwrite: true);
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => ClusterCertificates.Load(scratch["ours"])).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Expired_or_missing_certificates_are_refused()
    {
        ClusterCertificates.Create(scratch["old"], DateTimeOffset.UtcNow.AddHours(-1));
        Assert.Contains(
            "expired on",
            Assert.Throws<InputException>(() => ClusterCertificates.Load(scratch["old"])).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "there is no node.pem",
            Assert.Throws<InputException>(() => ClusterCertificates.Load(scratch["none"])).Message,
            StringComparison.Ordinal
        );
    }
}
