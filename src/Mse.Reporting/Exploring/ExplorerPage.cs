namespace Mse.Reporting;

/// <summary>The page of `mse explore`, and the parts of it that are redrawn. All is in the language in use.</summary>
internal static class ExplorerPage
{
    private static readonly PageTemplate ShellTemplate = PageTemplate.Named("explorer.html.sbn");
    private static readonly PageTemplate ControlsTemplate = PageTemplate.Named("explorer-controls.html.sbn");
    private static readonly PageTemplate AnswerTemplate = PageTemplate.Named("explorer-answer.html.sbn");

    public static string Style => Resources.Text("report.css") + Resources.Text("explorer.css");

    public static string Script => Resources.Text("report.js") + Resources.Text("explorer.js");

    public static string Shell(Choices choices) => ShellTemplate.Render(new ControlPanel(choices, null));

    public static string Controls(Choices choices, Answer? answer, IReadOnlyList<string> changedFiles) =>
        ControlsTemplate.Render(new ControlPanel(choices, answer) { ChangedFiles = changedFiles });

    /// <summary>The report's brief, or else the future that is followed.</summary>
    public static string Of(Answer answer)
    {
        Choices choices = answer.Choices;
        var page = new AnswerPage
        {
            Warnings = MeetingWords.Departures(choices),
            Description = SectionPages.Paragraphs(choices.Study.Description),
        };
        if (answer.Run is null)
            return AnswerTemplate.Render(
                page with
                {
                    Warnings = [Say("The simulation stopped."), StoredWords.InEnglish(answer.Failure!)],
                }
            );
        var run = new RunView(
            answer.Run,
            new ReportOptions { LiveColours = choices.Colours, OperatingModels = choices.View is { } view ? [view] : [] }
        );
        page = page with { Warnings = [.. page.Warnings, .. RunWarnings.Of(run)] };
        return AnswerTemplate.Render(
            answer.Followed is not null ? WithStory(page, new FutureStory(run, answer)) : WithBrief(page, run)
        );
    }

    /// <summary>The whole report, as `mse run` writes it. The answer must have futures.</summary>
    public static string Report(Answer answer)
    {
        ReportPage page = RunPage.Of(new RunView(answer.Run!, new ReportOptions())) with
        {
            Title = MeetingWords.Title(answer.Choices),
            Description = SectionPages.Paragraphs(MeetingWords.Description(answer.Choices)),
        };
        return PageTemplate.BuiltIn(PageFormat.Html).Render(page);
    }

    private static AnswerPage WithBrief(AnswerPage page, RunView run) =>
        page with
        {
            Summary = new RunVerdict(run).Text(),
            Sections = [Overview.Of(run), new FutureCharts(run).StockAndCatch(), DecisionSections.Decisions(run)],
        };

    private static AnswerPage WithStory(AnswerPage page, FutureStory story) =>
        page with
        {
            Summary = $"{story.Title}. {story.Counts}",
            Story = new StoryLinks(story.NextWith(row => row.Missed), story.NextWith(row => row.FalseAlarms)),
            Sections = [story.Section()],
        };

    private sealed record AnswerPage
    {
        public IReadOnlyList<string> Warnings { get; init; } = [];

        public string Summary { get; init; } = "";

        public StoryLinks? Story { get; init; }

        public IReadOnlyList<ReportSection> Sections { get; init; } = [];

        public IReadOnlyList<string> Description { get; init; } = [];

        /// <summary>There is one, so none is picked.</summary>
        public IReadOnlyList<string> Views { get; } = [];
    }

    /// <summary>The next futures with each error, or zero.</summary>
    private sealed record StoryLinks(int NextMiss, int NextFalseAlarm);
}
