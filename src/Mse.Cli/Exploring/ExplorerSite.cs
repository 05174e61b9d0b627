using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Cli;

/// <summary>The explorer's routes. A request names a control and its value, and never a file or a program.</summary>
/// <param name="explorer">It holds the choices.</param>
/// <param name="first">The language that it starts in, which may be a user's own.</param>
/// <param name="error">Told of a fault in Mse itself.</param>
internal sealed class ExplorerSite(Explorer explorer, Language first, TextWriter error)
{
    private const string Html = "text/html";

    // A page asks again at once, so that a browser never gives up on a quiet meeting.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(25);

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    // Pages are drawn one at a time, and an answer once, however many ask.
    private readonly Lock drawing = new();
    private (Answer? Answer, string Language, int Id, string Html) drawn = (null, "", -1, "");
    private readonly Exploration opening = explorer.State;
    private string? downloaded;

    /// <summary>The scenario of the choices as they stand, unless it has been downloaded or nothing was chosen.</summary>
    public string? Unkept()
    {
        string now = Draw(explorer.State, Scenario);
        return now == downloaded || now == Draw(opening, Scenario) ? null : now;
    }

    public async Task ServeAsync(string path, HttpContext context)
    {
        try
        {
            await RouteAsync(path, context);
        }
        catch (Exception bad) when (bad is InputException or JsonException or BadHttpRequestException)
        {
            context.Response.StatusCode = (bad as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest;
            await SendAsync(context, "text/plain", bad.Message);
        }
        catch (Exception fault) when (!context.RequestAborted.IsCancellationRequested)
        {
            error.WriteLine(CommandLine.OwnFault(fault));
            throw;
        }
    }

    private static Task SendAsync(HttpContext context, string type, string text)
    {
        context.Response.ContentType = $"{type}; charset=utf-8";
        return context.Response.WriteAsync(text, context.RequestAborted);
    }

    private static Task AttachAsync(HttpContext context, string type, string text)
    {
        context.Response.Headers.ContentDisposition = "attachment";
        return SendAsync(context, type, text);
    }

    private static int Whole(HttpContext context, string name) =>
        int.TryParse(context.Request.Query[name], CultureInfo.InvariantCulture, out int value) ? value : -1;

    private Task RouteAsync(string path, HttpContext context) =>
        (context.Request.Method, path) switch
        {
            ("GET", "") => SendAsync(context, Html, Draw(explorer.State, state => ExplorerPage.Shell(state.Question.Choices))),
            ("GET", "page.css") => SendAsync(context, "text/css", ExplorerPage.Style),
            ("GET", "page.js") => SendAsync(context, "text/javascript", ExplorerPage.Script),
            ("GET", "view") => ViewAsync(context),
            ("POST", "change") => ChangeAsync(context),
            ("GET", "explored.yaml") => AttachAsync(context, "application/yaml", Download()),
            ("GET", "explored.html") => ReportAsync(context),
            _ => throw new BadHttpRequestException("There is no such page.", StatusCodes.Status404NotFound),
        };

    private Language Named(string code) => code == first.Code ? first : Language.Named(code);

    private T Draw<T>(Exploration state, Func<Exploration, T> draw)
    {
        lock (drawing)
        {
            using IDisposable language = Named(state.Question.Choices.Language).Use();
            return draw(state);
        }
    }

    private async Task ChangeAsync(HttpContext context)
    {
        if (!context.Request.HasJsonContentType())
            throw new BadHttpRequestException("Send JSON.", StatusCodes.Status415UnsupportedMediaType);
        SentChange sent = await JsonSerializer.DeserializeAsync<SentChange>(context.Request.Body, Json, context.RequestAborted)
            ?? throw new InputException("there is no change.");
        if (!Enum.IsDefined(sent.Kind))
            throw new InputException("there is no such control.");
        await SendAsync(context, "application/json", Invariant($"{explorer.Apply(Read(sent))}"));
    }

    // A slider's number is the same in every language.
    private Change Read(SentChange sent)
    {
        bool isLanguage = sent.Kind == ChangeKind.Language;
        using IDisposable language = Named(isLanguage ? sent.Text : explorer.State.Question.Choices.Language).Use();
        if (isLanguage)
            return new Change(sent.Kind, sent.Text, MeetingWords.TrialLabel);
        if (sent.IsSlid && double.TryParse(sent.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double slid))
            return new Change(sent.Kind, sent.Key, Numerals.Editable(slid)) { Number = slid };
        return new Change(sent.Kind, sent.Key, sent.Text) { Number = Numerals.Read(sent.Text) };
    }

    private async Task ViewAsync(HttpContext context)
    {
        Exploration state = explorer.State;
        if (state.Version == Whole(context, "after"))
            await state
                .Next.WaitAsync(LongestWait, context.RequestAborted)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        context.RequestAborted.ThrowIfCancellationRequested();
        PageView view = Draw(explorer.State, latest => View(latest, Whole(context, "answer")));
        await SendAsync(context, "application/json", JsonSerializer.Serialize(view, Json));
    }

    private PageView View(Exploration state, int answerShown)
    {
        Choices choices = state.Question.Choices;
        if (state.Answer is { } answer && (!ReferenceEquals(drawn.Answer, answer) || drawn.Language != choices.Language))
            drawn = (answer, choices.Language, drawn.Id + 1, ExplorerPage.Of(answer));
        return new PageView(
            state.Version,
            choices.Revision,
            choices.Language,
            ExplorerPage.Controls(choices, state.Answer, explorer.ChangedFiles())
        )
        {
            AnswerId = drawn.Id,
            Answer = drawn.Id == answerShown ? null : drawn.Html,
            IsAnswered = state.IsAnswered,
            IsFinal = state.Answer?.IsFinal == true,
        };
    }

    private string Download() => Draw(explorer.State, state =>
        {
            downloaded = Scenario(state);
            return explorer.ChangedFiles() is [_, ..] changed
                ? $"# {MeetingWords.FilesChanged(changed).ReplaceLineEndings(" ")}\n{downloaded}"
                : downloaded;
        });

    private string Scenario(Exploration state)
    {
        Choices choices = state.Question.Choices;
        return ExploredScenario.Yaml(
            explorer.Scenario,
            state.Question,
            MeetingWords.Title(choices),
            MeetingWords.Description(choices)
        );
    }

    // It waits for all the futures, so that it is the report of the scenario that is downloaded beside it.
    private async Task ReportAsync(HttpContext context)
    {
        Exploration state = explorer.State;
        for (; !state.IsAnswered || !state.Answer!.IsFinal; state = explorer.State)
            await state.Next.WaitAsync(context.RequestAborted);
        if (state.Answer.Failure is { } failure)
            throw new BadHttpRequestException(failure, StatusCodes.Status409Conflict);
        await AttachAsync(context, Html, Draw(state, answered => ExplorerPage.Report(answered.Answer!)));
    }

    private sealed record SentChange(ChangeKind Kind, string Key = "", string Text = "", bool IsSlid = false);

    private sealed record PageView(int Version, int Revision, string Language, string Controls)
    {
        public int AnswerId { get; init; }

        /// <summary>Null if the page has it already.</summary>
        public string? Answer { get; init; }

        public bool IsAnswered { get; init; }

        public bool IsFinal { get; init; }
    }
}
