using System.Text;

namespace Mse.Core;

/// <summary>The keys beside `file:` that settle what a table leaves open. Null means that the file must show it.</summary>
internal sealed record TableOptions
{
    /// <summary>How every message says where a setting goes.</summary>
    public const string Beside = " beside 'file'";

    public static TableOptions None { get; } = new();

    /// <summary>A worksheet's name, or its place from 1.</summary>
    public string? Sheet { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public bool? DayFirst { get; init; }

    /// <summary>The line that holds the headings.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>The user's own codes for a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>The path as it was written, if it stands alone, with no `file` for a setting to go beside.</summary>
    public string? BarePath { get; init; }

    /// <summary>Does some reading. An error that offers a setting for a bare path also shows how to give one.</summary>
    public T Explaining<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
            when (BarePath is not null && error.Errors is [string message] && message.Contains(Beside, StringComparison.Ordinal))
        {
            throw new InputException($"{message} To give settings, write the path as {{file: {BarePath}, ...}}.");
        }
    }

    public static TableOptions Read(Node source) =>
        !source.IsMap
            ? new TableOptions { BarePath = source.IsList ? null : source.Text() }
            : new TableOptions
            {
                Sheet = source.Optional("sheet")?.Text(),
                Encoding = source.Optional("encoding") is { } name ? TextFile.ReadEncoding(name) : null,
                Separator = source.Optional("separator")?.Choice("comma", "semicolon", "tab", "space") switch
                {
                    "comma" => ',',
                    "semicolon" => ';',
                    "tab" => '\t',
                    "space" => ' ',
                    _ => null,
                },
                DecimalMark = source.Optional("decimal")?.Choice("point", "comma") switch
                {
                    "point" => '.',
                    "comma" => ',',
                    _ => null,
                },
                DayFirst = source.Optional("date_order")?.Choice("day_first", "month_first") is { } order
                    ? order == "day_first"
                    : null,
                HeaderRow = source.Optional("header_row")?.Integer(1),
                Missing = [.. (source.Optional("missing")?.OneOrMore() ?? []).Select(code => code.Text())],
            };
}
