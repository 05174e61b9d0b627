namespace Mse.Core;

/// <summary>
/// A part of a report as plain data, so that a model can say what to show without knowing how it is drawn or stored.
/// </summary>
internal sealed record Section(string Title, string Text)
{
    public IReadOnlyList<TextTable> Tables { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];
}

internal sealed record TextTable(
    string Title,
    IReadOnlyList<string> Headings,
    IReadOnlyList<IReadOnlyList<string>> Rows,
    string Caption = ""
);
