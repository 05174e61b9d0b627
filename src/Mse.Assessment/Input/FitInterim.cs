namespace Mse.Assessment;

/// <summary>
/// An assessment's `interim:` block: whole years of fishing between the data and the first year of its projections.
/// </summary>
internal sealed class FitInterim(Node block)
{
    private readonly Interim interim = new(block);
    private readonly int statusQuoYears = block.Peek("f") is null ? 0 : block.Optional("years")?.Integer(1, 20) ?? 1;

    /// <summary>The catch of each year after the data, with NaN for the status quo.</summary>
    public double[] Catches(int lastYear)
    {
        if (interim.End is not { } stated)
            return [.. Enumerable.Repeat(double.NaN, statusQuoYears)];
        var first = new Month(lastYear + 1, 1);
        var end = new Month((stated - 1).Year + 1, 1);
        if (interim.First - first < 0)
            throw interim.Error(Invariant($"the data have a catch through {lastYear}. Start the interim in {lastYear + 1}."));
        interim.Require(first, end);
        return
        [
            .. Enumerable
                .Range(0, end - first)
                .Select(month => interim.CatchIn(first + month, first, end, _ => 1))
                .Chunk(12)
                .Select(year => year.Sum()),
        ];
    }

    public string Describe(int lastYear)
    {
        var first = new Month(lastYear + 1, 1);
        int years = Catches(lastYear).Length;
        string span = years == 1 ? Invariant($"{first.Year}") : Invariant($"{first.Year} to {lastYear + years}");
        return $"The interim, {span}, is assumed to have {interim.Describe(first, first + 12 * years)}.";
    }
}
