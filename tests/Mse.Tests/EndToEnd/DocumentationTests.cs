using System.Text.RegularExpressions;

namespace Mse.Tests;

/// <summary>Runs the manual. A block after `&lt;!-- file: NAME --&gt;` is written to that file first.</summary>
public sealed partial class DocumentationTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Pages => [.. AllPages];

    public static TheoryData<string> PagesWithSamples =>
        [.. AllPages.Where(page => Blocks(page).Any(block => Commands(block).Any() || IsWholeFile(block)))];

    private static IEnumerable<string> AllPages =>
        Directory
            .GetFiles(Repository.PathTo("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Append("README.md");

    [Theory]
    [MemberData(nameof(PagesWithSamples))]
    public async Task Commands_run_and_samples_pass_the_check(string page)
    {
        scratch.CopyFrom(Repository.PathTo("scenarios"), "scenarios");
        foreach (Match block in Blocks(page))
        {
            if (block.Groups["file"].Success)
                scratch.Write(block.Groups["file"].Value, block.Groups["text"].Value);
            else if (IsWholeFile(block))
                await CommandResult.SucceedAsync("check", scratch.Write("scenarios/sample.yaml", block.Groups["text"].Value));
            foreach (string[] command in Commands(block))
            {
                using var mse = new MseProcess(scratch.Root, command);
                await mse.SucceedAsync();
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string page) =>
        Assert.All(Link().Matches(File.ReadAllText(Repository.PathTo(page))), link =>
            Assert.True(
                Path.Exists(Repository.PathTo(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))),
                link.Value
            )
        );

    [Fact]
    public void Every_public_type_is_in_the_manual()
    {
        string manual = File.ReadAllText(Repository.PathTo("docs/own-rules.md"));
        Type[] types =
        [
            .. new[]
            {
                typeof(Month),
                typeof(Results.RunResults),
                typeof(Reporting.Report),
                typeof(Simulation.Evaluation),
                typeof(Assessment.StockAssessment),
            }.SelectMany(known => known.Assembly.GetExportedTypes()),
        ];
        Assert.All(types, type => Assert.Matches($"`{type.Name}[.`]", manual));
    }

    public void Dispose() => scratch.Dispose();

    private static MatchCollection Blocks(string page) => Block().Matches(File.ReadAllText(Repository.PathTo(page)));

    private static bool IsWholeFile(Match block) =>
        block.Groups["kind"].Value == "yaml" && block.Groups["text"].Value.StartsWith("format: 1", StringComparison.Ordinal);

    private static IEnumerable<string[]> Commands(Match block) =>
        block
            .Groups["text"]
            .Value.Split('\n')
            .Where(line => block.Groups["kind"].Value == "sh" && line.StartsWith("mse ", StringComparison.Ordinal))
            .Select(line => line.Split(" #")[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]);

    [GeneratedRegex(
        @"(?:<!-- file: (?<file>\S+) -->\n)?^```(?<kind>\w*)\n(?<text>.*?)^```",
        RegexOptions.Singleline | RegexOptions.Multiline
    )]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#\s]+)")]
    private static partial Regex Link();
}
