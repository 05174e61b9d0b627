using System.Text;

namespace Mse.Core;

/// <summary>The keys beside `file:` that settle what a table leaves open. Null means that the file must show it.</summary>
internal sealed record TableOptions
{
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

    public static TableOptions Read(Node source) => !source.IsMap ? None : new TableOptions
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
        DecimalMark = source.Optional("decimal")?.Choice("point", "comma") switch { "point" => '.', "comma" => ',', _ => null },
        DayFirst = source.Optional("date_order")?.Choice("day_first", "month_first") is { } order ? order == "day_first" : null,
        HeaderRow = source.Optional("header_row")?.Integer(1),
        Missing = [.. (source.Optional("missing")?.OneOrMore() ?? []).Select(code => code.Text())],
    };
}
