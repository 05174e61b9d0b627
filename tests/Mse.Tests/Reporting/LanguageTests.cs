using System.Text.RegularExpressions;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Tests;

[Collection(nameof(ReportedRun))]
public sealed class LanguageTests(ReportedRun run) : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Translated => [.. Language.Codes.Skip(1)];

    [Theory]
    [MemberData(nameof(Translated))]
    public void Every_language_has_every_sentence_with_the_same_placeholders(string code)
    {
        IReadOnlyDictionary<string, string> own = Language.Named(code).Sentences;
        Assert.True(SourceSentences.All.Count > 700);
        Assert.True(
            SourceSentences.All.All(own.ContainsKey),
            $"{code}.po lacks:\n{string.Join('\n', SourceSentences.All.Except(own.Keys))}"
        );
        Assert.Empty(own.Keys.Except(SourceSentences.All));
        Assert.All(own, pair => Assert.Equal(Sentence.Placeholders(pair.Key), Sentence.Placeholders(pair.Value)));
    }

    [Theory]
    [InlineData("en", "12,345.6 5.2% <0.1%")]
    [InlineData("es", "12.345,6 5,2\u00a0% <0,1\u00a0%")]
    [InlineData("fr", "12\u202f345,6 5,2\u00a0% <0,1\u00a0%")]
    [InlineData("pt", "12.345,6 5,2% <0,1%")]
    [InlineData("nl", "12.345,6 5,2% <0,1%")]
    public void Numbers_take_the_languages_form(string code, string expected)
    {
        using IDisposable language = Language.Named(code).Use();
        Assert.Equal(expected, $"{Numerals.Number(12345.6, 6)} {Numerals.Percent(0.052)} {Numerals.Percent(1e-5)}");
    }

    [Theory]
    [MemberData(nameof(Translated))]
    public async Task A_report_and_a_comparison_keep_no_English_and_their_tables_stay_the_same(string code)
    {
        await CommandResult.SucceedAsync("report", run.Folder, "--out", scratch["out"], "--language", code);
        scratch.CopyFrom(run.Folder, "copy");
        await CommandResult.SucceedAsync("report", run.Folder, scratch["copy"], "--out", scratch["out"], "--language", code);
        Assert.Contains($"<html lang=\"{code}\">", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
        AssertTranslated(code, scratch["out/report.md"]);
        AssertTranslated(code, scratch["out/comparison.md"]);
        Assert.All(Directory.GetFiles(Path.Combine(run.Folder, "tables")), table =>
            Assert.Equal(File.ReadAllText(table), File.ReadAllText(scratch[$"out/tables/{Path.GetFileName(table)}"]))
        );
    }

    [Fact]
    public async Task A_scenarios_language_holds_for_its_run_its_tuning_and_its_advice()
    {
        const string Procedure =
            "only: "
                + "{rule: {type: catch_rate, max_effort: 20, trigger: 0.4, limit: 0.1}, tune: {rule.max_effort: {from: 10, to: 30}}}";
        string yaml = Simulated.Text(
            Simulated.ProductionStock,
            "parameters: {process_sd: 0.1}",
            Procedure,
            years: 3,
            replicates: 20
        );
        string scenario = scratch.Write(
            "fr.yaml",
            yaml + "\nreport: {language: fr}\nobjectives: {maximise: mean_catch, limits: {risk_mean: {max: 0.5}}}\n"
        );
        await CommandResult.SucceedAsync("tune", scenario, "--out", scratch["tuned"], "--rounds", "2");
        string data = scratch.Write("data.csv", "month,catch,effort,other\n2019-01,10,20,1\n2019-03,9,20,1\n");
        await CommandResult.SucceedAsync("advise", scenario, "--data", data, "--out", scratch["advice"]);
        Assert.All(
            [scratch["tuned/report.md"], scratch["tuned/tuning.md"], Directory.GetFiles(scratch["advice"], "*.md").Single()],
            page => AssertTranslated("fr", page)
        );
        Assert.Equal("fr", Manifest.Read(scratch["tuned"]).Study!.Language);
        Assert.Contains(
            "Mean catch",
            (await CommandResult.SucceedAsync("report", scratch["tuned"], "--language", "en")).Output,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(
        "\uFEFF# Mine\r\nmsgid \"Rule\"\r\nmsgstr \"<b>\"\r\n\"\\\"Regel\\\"\"\r\n\r\nmsgid \"Risk\"\r\nmsgstr \"\"\r\n",
        null
    )]
    [InlineData(
        "msgid \"{count} months\"\nmsgstr \"{anzahl} Monate\"",
        "de.po:2: the translation must have the same placeholders"
    )]
    [InlineData("msgid \"Rule\"\nmsgstr Regel", "de.po:2: expected msgid or msgstr")]
    [InlineData("msgid \"Rule\"\nmsgid \"Risk\"\nmsgstr \"Risiko\"", "de.po:1: each msgid needs one msgstr")]
    [InlineData("msgid \"1,234.5\"\nmsgstr \"1234,5\"", "de.po:2: write this number")]
    [InlineData("", "de.po: this file has no translation")]
    public async Task A_translator_can_try_a_file_of_their_own(string text, string? message)
    {
        CommandResult result = await CommandResult.RunAsync(
            "report",
            run.Folder,
            "--out",
            scratch["out"],
            "--language",
            scratch.Write("de.po", text)
        );
        Assert.Equal(message is null ? 0 : 2, result.ExitCode);
        Assert.Contains(
            message ?? "<span>&lt;b&gt;&quot;Regel&quot;</span>",
            message is null ? File.ReadAllText(scratch["out/report.html"]) : result.Error,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => scratch.Dispose();

    // The parameters under Assumptions stay as they were stored, and so do messages on a scenario's keys.
    private static void AssertTranslated(string code, string path)
    {
        Language language = Language.Named(code);
        string page = File.ReadAllText(path);
        Assert.Contains(
            language.Sentences.Single(pair => pair.Key.Contains("native speaker", StringComparison.Ordinal)).Value,
            page,
            StringComparison.Ordinal
        );
        string[] exempt = [language.Translate("Assumptions"), language.Translate("Settings")];
        IEnumerable<string> lines = page.Split("\n## ")
            .Where(section => !exempt.Contains(section.Split('\n')[0]))
            .SelectMany(section => section.Split('\n'));
        string forAnalyst = language.Translate("For the analyst, in English: {message}")[..12];
        Assert.DoesNotContain(lines, line =>
            !line.Contains(forAnalyst, StringComparison.Ordinal)
            && Regex.IsMatch(line, @"\b(the|and|with|months?|years?|catch(?!,))\b")
        );
    }
}
