using Mse.Hcr;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Reads the keys of a scenario that say how it is scored: `stock_zones` and `periods`.</summary>
internal static class ScoringReader
{
    private const int MostPeriods = 12;

    public static StockZones ReadZones(Node block)
    {
        var zones = new StockZones(ReadLevel(block.Optional("limit"), 0.5), ReadLevel(block.Optional("trigger"), 0.8));
        if (zones.Limit.Basis == zones.Trigger.Basis)
            Ramp.CheckOrder(block, zones.Limit.Value, zones.Trigger.Value);
        return zones;
    }

    public static List<Period> ReadPeriods(Node block, Month start, int years)
    {
        if (block.Entries().Count > MostPeriods)
            throw block.Error(Invariant($"there are more periods than the limit of {MostPeriods}."));
        int last = start.Year + years - 1;
        List<Period> periods = [];
        foreach ((string name, Node span) in block.Entries())
        {
            if (name.Length == 0 || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-'))
                span.Report($"'{name}' cannot name a period. Use letters, digits, _ and -.");
            if (periods.Exists(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
                span.Report("two periods differ only in their letter case. Rename one.");
            int from = span["from"].Integer(start.Year, last);
            periods.Add(new Period(name, from, span["to"].Integer(from, last)));
        }

        return periods;
    }

    private static StockLevel ReadLevel(Node? level, double otherwise)
    {
        if (level is not { IsMap: true })
            return new StockLevel(level?.Number(new Interval(0, 10, OpenLower: true)) ?? otherwise, LevelBasis.Reference);
        Node? ssb = level.Optional("ssb");
        Node? unfished = level.Optional("unfished");
        if (ssb is null == unfished is null)
            level.Report("write a share of the reference SSB, {ssb: 107000} or {unfished: 0.4}.");
        return ssb is not null
            ? new StockLevel(ssb.Number(Interval.Positive), LevelBasis.Ssb)
            : new StockLevel(unfished?.Number(new Interval(0, 1, OpenLower: true)) ?? double.NaN, LevelBasis.Unfished);
    }
}
