namespace Mse.Reporting;

/// <summary>A reader's choices. Empty lists leave the choice to the report.</summary>
internal sealed record ReportOptions
{
    public IReadOnlyList<PageTemplate> Templates { get; init; } = [];

    /// <summary>Those to show in detail.</summary>
    public IReadOnlyList<string> Procedures { get; init; } = [];

    public IReadOnlyList<string> OperatingModels { get; init; } = [];

    /// <summary>Whether files that Mse did not write, or that were changed since, may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>In place of the scenario's.</summary>
    public Language? Language { get; init; }

    /// <summary>In place of the scenario's.</summary>
    public ReportStep? Per { get; init; }

    /// <summary>
    /// Each procedure's place in the palette, on a page that is redrawn as its rules change.
    /// Such a page has one view, and its first table gives Monte Carlo errors.
    /// </summary>
    public IReadOnlyList<int>? LiveColours { get; init; }

    public Language LanguageOf(StudyDescription? study) => Language ?? Language.Named(study?.Language);

    public PageTemplate Template(PageFormat format) =>
        Templates.LastOrDefault(template => template.Format == format) ?? PageTemplate.BuiltIn(format);
}
