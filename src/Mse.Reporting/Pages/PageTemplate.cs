using System.Globalization;
using System.Reflection;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;

namespace Mse.Reporting;

internal enum PageFormat
{
    Html,
    Markdown,
}

/// <summary>
/// A Scriban template. Whatever it writes is escaped for its format, a misspelt name is an error, and it can read no file.
/// </summary>
internal sealed class PageTemplate
{
    private const int MaxLoopSteps = 5_000_000;
    private const int MaxCharacters = 200_000_000;

    private static readonly Lazy<PageTemplate> Html = new(() =>
        new PageTemplate(BuiltInText(PageFormat.Html), "report.html.sbn", PageFormat.Html)
    );
    private static readonly Lazy<PageTemplate> Markdown = new(() =>
        new PageTemplate(BuiltInText(PageFormat.Markdown), "report.md.sbn", PageFormat.Markdown)
    );

    private readonly Template template;

    private PageTemplate(string text, string path, PageFormat format)
    {
        template = Template.Parse(text, path);
        Path = path;
        Format = format;
        if (template.HasErrors)
            throw new InputException([
                .. template.Messages.Select(message => Place(message.Span).Describe(message.Message)).Take(5),
            ]);
    }

    public string Path { get; }

    public PageFormat Format { get; }

    public static PageTemplate BuiltIn(PageFormat format) => (format == PageFormat.Html ? Html : Markdown).Value;

    public static string BuiltInText(PageFormat format) =>
        format == PageFormat.Html ? WithSections("report.html.sbn") : Resources.Text("report.md.sbn");

    /// <summary>Another page of ours, which draws sections as the report does.</summary>
    public static PageTemplate Named(string name) => new(WithSections(name), name, PageFormat.Html);

    /// <summary>
    /// A file is a template of Markdown if `md` is among its extensions, as in `brief.md.sbn`, and otherwise of HTML.
    /// </summary>
    public static PageTemplate Read(string path)
    {
        bool markdown = System
            .IO.Path.GetFileName(path)
            .ToUpperInvariant()
            .Split('.', '-')
            .Skip(1)
            .Any(part => part is "MD" or "MARKDOWN");
        string text = TextFile.Decode(new InputFiles().Read(path), path);
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException(
                new Location(path),
                "this template is empty. 'mse report --print-template html' prints one to start from."
            );
        return new PageTemplate(text, path, markdown ? PageFormat.Markdown : PageFormat.Html);
    }

    /// <summary>The template sees the page's public properties.</summary>
    public string Render(object page)
    {
        var globals = new ScriptObject
        {
            ["style"] = new Markup(Resources.Text("report.css")),
            ["script"] = new Markup(Resources.Text("report.js")),
        };
        foreach (PropertyInfo property in page.GetType().GetProperties())
            globals[StandardMemberRenamer.Rename(property)] = property.GetValue(page);
        globals.Import("percent", (double? share) => Percent(share ?? double.NaN));
        globals.Import("number", (double? value) => Number(value ?? double.NaN));
        globals.Import("say", (string english) => Language.Current.Translate(english));
        var context = new EscapingContext(Format == PageFormat.Html ? Escaping.Html : Escaping.Markdown, globals);
        try
        {
            return template.Render(context);
        }
        catch (ScriptRuntimeException error)
        {
            string message = error.OriginalMessage.Contains("TemplateLoader", StringComparison.Ordinal)
                ? "a template cannot read other files. Put their text in the template itself."
                : error.OriginalMessage;
            throw new InputException(Place(error.Span), message);
        }
    }

    private static string WithSections(string name) => Resources.Text("sections.html.sbn") + Resources.Text(name);

    private Location Place(SourceSpan span) => new(Path, span.Start.Line + 1);

    private sealed class EscapingContext : TemplateContext
    {
        private readonly Func<string, string> escape;

        public EscapingContext(Func<string, string> escape, ScriptObject globals)
        {
            this.escape = escape;
            StrictVariables = true;
            EnableRelaxedMemberAccess = false;
            EnableRelaxedTargetAccess = false;
            EnableRelaxedIndexerAccess = false;
            LoopLimit = MaxLoopSteps;
            LimitToString = MaxCharacters;
            OutputLimit = MaxCharacters;
            AutoIndent = false;
            NewLine = "\n";
            OnStringLimit = ScriptLimitBehavior.Throw;
            OnOutputLimit = ScriptLimitBehavior.Throw;
            TryGetVariable = (TemplateContext _, SourceSpan span, ScriptVariable variable, out object? _) =>
                throw Unknown(span, variable.Name, globals.Keys);
            TryGetMember = (TemplateContext _, SourceSpan span, object target, string member, out object? _) =>
                throw Unknown(span, member, GetMemberAccessor(target).GetMembers(this, span, target));
            PushCulture(CultureInfo.InvariantCulture);
            PushGlobal(globals);
        }

        // Every expression's value is written through here, and the template's own text is not.
        public override TemplateContext Write(SourceSpan span, object? textAsObject) =>
            Write(
                textAsObject is Markup
                    ? textAsObject.ToString()!
                    : escape(textAsObject as string ?? ObjectToString(textAsObject) ?? "")
            );

        private static ScriptRuntimeException Unknown(SourceSpan span, string name, IEnumerable<string> known) =>
            new(span, $"there is no '{name}' here. {Spelling.Suggest(name, known)}");
    }
}
