using System.Collections.Concurrent;

namespace Mse.Reporting;

/// <summary>A language's sentences, each under its English. One is in use at a time, in a task and all that it starts.</summary>
internal sealed class Language
{
    private static readonly AsyncLocal<Language?> InUse = new();
    private static readonly ConcurrentDictionary<string, Language> BuiltIn = [];

    private Language(string code, IReadOnlyDictionary<string, string> sentences)
    {
        Code = code;
        Sentences = sentences;
    }

    public static IReadOnlyList<string> Codes { get; } = ["en", "es", "fr", "pt", "nl"];

    public static Language English { get; } = new("en", new Dictionary<string, string>());

    public static Language Current => InUse.Value ?? English;

    public string Code { get; }

    public IReadOnlyDictionary<string, string> Sentences { get; }

    /// <summary>A built-in language. Null stands for English.</summary>
    public static Language Named(string? code) =>
        code is null or "en" ? English
        : Codes.Contains(code) ? BuiltIn.GetOrAdd(code, own => new Language(own, PoFile.Read(Resources.Text($"{own}.po"), own)))
        : throw new InputException($"there is no language '{code}'. Choose one of {string.Join(", ", Codes)}.");

    /// <summary>A built-in language, or a translator's own file, whose name gives the code.</summary>
    public static Language NamedOrRead(string name) =>
        name.EndsWith(".po", StringComparison.OrdinalIgnoreCase)
            ? new Language(
                Path.GetFileNameWithoutExtension(name),
                PoFile.Read(TextFile.Decode(new InputFiles().Read(name), name), name)
            )
            : Named(name);

    public string Translate(string english) => Sentences.GetValueOrDefault(english, english);

    /// <summary>Puts it in use until the result is disposed of.</summary>
    public IDisposable Use()
    {
        var before = new Restorer(InUse.Value);
        InUse.Value = this;
        return before;
    }

    private sealed class Restorer(Language? before) : IDisposable
    {
        public void Dispose() => InUse.Value = before;
    }
}
