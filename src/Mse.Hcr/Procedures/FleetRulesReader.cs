namespace Mse.Hcr;

/// <summary>Reads a procedure's `allocation` and `quota`, and the `minimum_size` and `closed_areas` of its limits.</summary>
internal static class FleetRulesReader
{
    // Shares written to three places may add up to a little more than 1.
    private const double Rounding = 0.005;

    public static FleetRules Read(Node procedure, Control control, RuleContext context)
    {
        Node limits = procedure.Block("limits");
        Node? quota = procedure.Optional("quota");
        if (control != Control.CatchPerYear)
            quota?.Report("this rule sets no quota. Remove this key.");
        return new FleetRules
        {
            Allocation = procedure.Optional("allocation") is { } shares ? ReadShares(shares) : FleetRules.None.Allocation,
            MinimumSize = limits.Optional("minimum_size") is null
                ? 0
                : context.Number(limits, "minimum_size", Interval.NonNegative),
            ClosedAreas = [.. (limits.Optional("closed_areas")?.OneOrMore() ?? []).Select(area => area.Text())],
            LimitsLandings = quota?.Choice("catch", "landings") == "landings",
        };
    }

    private static Dictionary<string, double> ReadShares(Node block)
    {
        Dictionary<string, double> shares = block
            .Entries()
            .ToDictionary(fleet => fleet.Name, fleet => fleet.Value.Number(Interval.Share));
        double total = shares.Values.Sum();
        if (total > 1 + Rounding)
            block.Report(Invariant($"the shares add up to {total:G4}. They may add up to 1 at most."));
        return total > 1 ? shares.ToDictionary(fleet => fleet.Key, fleet => fleet.Value / total) : shares;
    }
}
