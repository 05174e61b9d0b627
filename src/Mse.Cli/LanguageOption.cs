using System.CommandLine;
using Mse.Reporting;

namespace Mse.Cli;

internal sealed class LanguageOption : Option<string>
{
    public LanguageOption()
        : base("--language")
    {
        Description =
            $"The page's language, in place of the scenario's: {string.Join(", ", Language.Codes)}, or a .po file of your own.";
        HelpName = "CODE";
    }

    /// <summary>Null if it is not given.</summary>
    public Language? Read(ParseResult parsed) => parsed.GetValue(this) is { } name ? Language.NamedOrRead(name) : null;
}
