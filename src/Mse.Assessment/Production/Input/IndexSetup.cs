namespace Mse.Assessment;

/// <summary>An index in one period, with its own catchability and error.</summary>
/// <param name="Index">Its key under `indices`.</param>
/// <param name="Name">The same, or with the period's first year added, as in `cpue_2007`.</param>
/// <param name="Block">Its entry, for the keys that say where its data are.</param>
/// <param name="Q">Its catchability.</param>
/// <param name="Error">Its estimated or fixed error.</param>
internal sealed record IndexSetup(string Index, string Name, Node Block, ParameterSpec Q, ErrorSetup Error)
{
    public const int NoEnd = 9999;

    public int From { get; init; } = 1;

    public int To { get; init; } = NoEnd;

    public IReadOnlyList<int> LeftOut { get; init; } = [];

    /// <summary>An sd that is added, as a variance, to the error and to any supplied standard error.</summary>
    public double FixedSd { get; init; }

    public bool Covers(int year) => year >= From && year <= To && !LeftOut.Contains(year);

    public static IndexSetup[] Read(string index, Node block)
    {
        IndexSetup whole = Refine(
            new IndexSetup(index, index, block, new ParameterSpec("q", Interval.Positive), ErrorSetup.Estimated()),
            block
        ) with
        {
            LeftOut = [.. (block.Optional("leave_out")?.OneOrMore() ?? []).SelectMany(ReadYears)],
        };
        if (block.Optional("periods") is not { } list)
            return [whole];
        IndexSetup[] periods =
        [
            .. list.Items()
                .Select(period => Refine(whole, period) with { Name = Invariant($"{index}_{period["from"].Integer(1, NoEnd)}") }),
        ];
        if (periods.Length == 0)
            throw list.Error("the list is empty. Give periods such as {from: 1976, to: 2002}, or remove the key.");
        for (int i = 1; i < periods.Length; i++)
        {
            if (periods[i].From <= periods[i - 1].To)
                throw list.Items()[i]
                    .Error(
                        "this period starts before the last one ends. List periods in order, and give each but the last its 'to'."
                    );
        }

        return periods;
    }

    /// <summary>Reads the optional `from` and `to` of a block.</summary>
    public static (int From, int To) ReadSpan(Node block, int from = 1, int to = NoEnd)
    {
        from = block.Optional("from")?.Integer(1, NoEnd) ?? from;
        return (from, block.Optional("to")?.Integer(from, NoEnd) ?? to);
    }

    private static IndexSetup Refine(IndexSetup setup, Node block)
    {
        (int from, int to) = ReadSpan(block, setup.From, setup.To);
        return setup with
        {
            Q = block.Optional("q") is { } q ? new ParameterSpec("q", Interval.Positive).Read(q) : setup.Q,
            Error = ErrorSetup.ReadObservation(block) ?? setup.Error,
            FixedSd = block.Optional("fixed_sd")?.Number(Interval.NonNegative) ?? setup.FixedSd,
            From = from,
            To = to,
        };
    }

    private static IEnumerable<int> ReadYears(Node item)
    {
        int from = (item.IsMap ? item["from"] : item).Integer(1, NoEnd);
        return Enumerable.Range(from, item.IsMap ? item["to"].Integer(from, NoEnd) - from + 1 : 1);
    }
}
