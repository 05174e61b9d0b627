using System.Formats.Tar;

namespace Mse.Benchmarks;

/// <summary>Release 1 as a peer. It is built once from the history of this checkout, as the benchmarks themselves are.</summary>
internal static class ReleaseOne
{
    private const string Commit = "347eaa2";

    private static readonly Lazy<string> Built = new(Build);

    /// <summary>The root of its source, which has its own scenarios and peers.</summary>
    public static string Source => Built.Value;

    /// <summary>Its command line, to give to `dotnet`.</summary>
    public static string Cli => Path.Combine(Source, "published", "Mse.Cli.dll");

    /// <summary>Its own benchmarks, to give to `dotnet`.</summary>
    public static string Benchmarks => Path.Combine(Source, "published", "Mse.Benchmarks.dll");

    private static string Build()
    {
        string source = Path.GetFullPath("artifacts/release-1");
        string finished = Path.Combine(source, "finished");
        if (File.Exists(finished))
            return source;
        Directory.CreateDirectory(source);
        string archive = Path.Combine(source, "source.tar");
        Tools.Run("git", "archive", "--output", archive, Commit);
        TarFile.ExtractToDirectory(archive, source, overwriteFiles: true);
        Tools.Run(
            "dotnet",
            "publish",
            Path.Combine(source, "benchmarks", "Mse.Benchmarks"),
            "--use-current-runtime",
            "--no-self-contained",
            "-p:PublishReadyToRun=true",
            "--output",
            Path.Combine(source, "published")
        );
        File.WriteAllText(finished, Commit);
        return source;
    }
}
