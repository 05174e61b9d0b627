using System.Text;
using static Mse.Tests.TableSamples;

namespace Mse.Tests;

public sealed class YamlFileTests
{
    private const string Clean = "format: 1\nname: Sør\nrule:\n  m: -0.5\n  months: [1, 2]\n";

    [Theory]
    [InlineData("format: 1\r\nname: “Sør”\r\nrule:\r\n\u00a0\u00a0m:\u00a0\u22120.5\r\n  ‘months’: [1,2]\r\n", "utf-8")]
    [InlineData(
        "```yaml\n---\nformat: 1\nname:\tSør\u200b  # north\n\t\nrule: {<<: {m: 3, months: [1, 2]}, m: -0.5}\n```",
        "utf-8"
    )]
    [InlineData(Clean, "utf-16")]
    [InlineData(Clean, "windows-1252")]
    public void Every_form_gives_the_clean_result(string text, string name)
    {
        Encoding encoding = TextFile.ReadEncoding(Yaml.Parse(name));
        Assert.Equal(
            Load(Bytes(Clean)).ToJson()!.ToJsonString(),
            Load([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]).ToJson()!.ToJsonString()
        );
    }

    [Theory]
    [InlineData("rule:\n\tm: 1", "test.yaml:2: this line is indented with a tab")]
    [InlineData("rule: {m: 0,25}", "decimals with a point")]
    [InlineData("rule: [0,5, 1,5]", "'0,5' could be one number or two")]
    [InlineData("rule: {m:1}", "space after its colon")]
    [InlineData("rule: {name: “a, b”}", "straight quotes")]
    [InlineData("file: \"C:\\data\\catch.csv\"", "write paths with /")]
    [InlineData("m: 1\nm: 2", "given twice")]
    [InlineData("m: &a [*a]", "has no &a")]
    public void A_slip_is_named(string text, string message) => Refused(message, () => Yaml.Parse(text));

    [Fact]
    public void Limits_hold_however_they_are_reached()
    {
        static string Chain(int links, Func<int, FormattableString> value) =>
            "a0: &a0 x\n"
            + string.Concat(
                Enumerable.Range(1, links).Select(link => Invariant($"a{link}: &a{link} {Invariant(value(link - 1))}\n"))
            );
        Refused("limit of 32 levels", () => Yaml.Parse(new string('[', 100_000)));
        Refused("limit of 32 levels", () => Yaml.Parse(Chain(20, last => $"[[[*a{last}]]]")));
        Refused("more than 1000000 values", () => Yaml.Parse(Chain(20, last => $"[*a{last}, *a{last}, *a{last}, *a{last}]")));
        Refused("limit of 16 MB", () => Load(new byte[Limits.YamlBytes + 1]));
    }

    private static Node Load(byte[] bytes) =>
        YamlFile.Load("s.yaml", new InputFiles(new Dictionary<string, byte[]> { ["s.yaml"] = bytes }));
}
