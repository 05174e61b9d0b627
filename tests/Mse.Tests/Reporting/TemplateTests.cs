using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Tests;

[Collection(nameof(ReportedRun))]
public sealed class TemplateTests(ReportedRun run) : IDisposable
{
    private readonly Scratch scratch = new();

    private static string Manual => File.ReadAllText(Repository.PathTo("docs/reports.md"));

    [Fact]
    public async Task The_template_in_the_manual_replaces_the_Markdown_report_alone()
    {
        string template = scratch.Write(
            "brief.md.sbn",
            Regex.Match(Manual, "```scriban\n(.*?)```", RegexOptions.Singleline).Groups[1].Value
        );
        await CommandResult.SucceedAsync("report", run.Folder, "--out", scratch["out"], "--template", template);
        string risk = Figures.Percent(RunResults.Open(run.Folder).Metric("base", "assessed", "risk_mean").Value);
        Assert.Contains($"- assessed in base: {risk}\n", File.ReadAllText(scratch["out/report.md"]), StringComparison.Ordinal);
        Assert.Equal(run.Html, File.ReadAllText(scratch["out/report.html"]));
    }

    [Fact]
    public async Task The_printed_template_gives_the_built_in_report()
    {
        string template = scratch.Write(
            "mine.sbn",
            (await CommandResult.SucceedAsync("report", "--print-template", "html")).Output + "<!-- mine -->"
        );
        await CommandResult.SucceedAsync("report", run.Folder, "--out", scratch["out"], "--template", template);
        Assert.Equal(run.Html + "<!-- mine -->", File.ReadAllText(scratch["out/report.html"]));
    }

    [Theory]
    [InlineData("{{ title }}", "&lt;b&gt;")]
    [InlineData("{{ title | string.upcase }}{{ [title] }}", "&lt;B&gt;[&quot;&lt;b&gt;&quot;]")]
    [InlineData("{{ func bold(text) }}<b>{{ text }}</b>{{ end }}{{ bold title }}", "<b>&lt;b&gt;</b>")]
    [InlineData("{{ 0.123 | percent }} {{ 12345.6 | number }} {{ null | percent }}", "12.3% 12,300 –")]
    [InlineData("{{ for i in 1..2000 }}{{ end }}done", "done")]
    public void What_a_template_writes_is_escaped(string template, string expected) => Assert.Equal(expected, Render(template));

    [Fact]
    public void A_long_page_is_not_cut() => Assert.Equal(3_000_000, Render("{{ for i in 1..300000 }}0123456789{{ end }}").Length);

    [Theory]
    [InlineData("\n{{ titel }}", "page.sbn:2: there is no 'titel' here. Did you mean 'title'?")]
    [InlineData(
        "{{ for one in headlines }}\n\n{{ one.lable }}{{ end }}",
        "page.sbn:3: there is no 'lable' here. Did you mean 'label'?"
    )]
    [InlineData("{{ headlines[0]['lable'] }}", "page.sbn:1:")]
    [InlineData("{{ headlines.lenght }}", "page.sbn:1:")]
    [InlineData("{{ title | string.upcas }}", "Did you mean 'upcase'?")]
    [InlineData("\n", "this template is empty")]
    [InlineData("{{ if }}", "page.sbn:1:")]
    [InlineData("{{ include 'page.sbn' }}", "a template cannot read other files")]
    [InlineData("{{ include_join ['page.sbn'] ',' }}", "a template cannot read other files")]
    [InlineData("{{ headlines[0].get_type }}", "there is no 'get_type'")]
    [InlineData("{{ func again; again; end; again }}", "page.sbn:1:")]
    public void A_faulty_template_is_an_error_with_its_line(string template, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Render(template)).Message, StringComparison.Ordinal);

    [Fact]
    public async Task A_faulty_template_leaves_the_last_report_and_a_template_is_never_overwritten()
    {
        string last = scratch.Write("out/report.html", "{{ title }}");
        string faulty = scratch.Write("faulty.md", "{{ titel }}");
        Assert.Equal(
            2,
            (await CommandResult.RunAsync("report", run.Folder, "--out", scratch["out"], "--template", faulty)).ExitCode
        );
        Assert.Equal(
            2,
            (await CommandResult.RunAsync("report", run.Folder, "--out", scratch["out"], "--template", last)).ExitCode
        );
        Assert.Equal("{{ title }}", File.ReadAllText(last));
    }

    [Fact]
    public void The_manual_names_every_member_of_the_data_model()
    {
        Type[] types =
        [
            typeof(ReportPage),
            typeof(Headline),
            typeof(MetricResult),
            typeof(ReportSection),
            typeof(Panel),
            typeof(ReportTable),
            typeof(Column),
            typeof(Row),
            typeof(Cell),
            typeof(ReportChart),
            typeof(LegendEntry),
        ];
        string manual = Manual;
        Assert.All(types.SelectMany(type => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)), member =>
            Assert.Contains($"`{JsonNamingPolicy.SnakeCaseLower.ConvertName(member.Name)}`", manual, StringComparison.Ordinal)
        );
    }

    public void Dispose() => scratch.Dispose();

    private string Render(string template) =>
        PageTemplate
            .Read(scratch.Write("page.sbn", template))
            .Render(new ReportPage("page", "<b>") { Headlines = [new("a", "b", "c")] });
}
