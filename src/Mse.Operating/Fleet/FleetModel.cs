namespace Mse.Operating;

/// <summary>An operating model's `fleet:` block: when the fleet fishes, how well, and how far it strays from the advice.</summary>
internal sealed class FleetModel(Node block, ParameterTable table)
{
    private readonly double[] pattern = MonthlyPattern.Read(block.Optional("monthly_pattern"));
    private readonly Parameter effortSd = table.Declare("effort_sd", Interval.NonNegative, block.Optional("effort_sd"), 0);
    private readonly Parameter creep = table.Declare("creep_per_year", new Interval(-0.5, 0.5), block.Optional("creep_per_year"), 0);
    private readonly Parameter beta = table.Declare("hyperstability", new Interval(0, 3), block.Optional("hyperstability"), 1);
    private readonly Parameter overshoot = table.Declare("overshoot", new Interval(-1, 5), block.Optional("overshoot"), 0);
    private readonly Parameter implementationSd = table.Declare("implementation_sd", Interval.NonNegative, block.Optional("implementation_sd"), 0);
    private readonly double maxF = block.Optional("max_f_per_month")?.Number(Interval.Positive) ?? 3;

    public IEnumerable<Assumption> Assumptions =>
        pattern.All(weight => weight == pattern[0])
            ? [] : [new("fleet monthly_pattern", string.Join(", ", pattern.Select(weight => Figures.Number(weight))), "stated")];

    public FleetDraw Condition(Draw draw, Timeline timeline, double catchability, double stockMaxF, double reportedShare)
    {
        // Weights cover whole calendar years, so a month's share does not depend on where the run starts or ends.
        int skipped = timeline.Start.Number - 1;
        RandomStream wishes = draw.Stream("effort"), errors = draw.Stream("implementation");
        double sd = draw[effortSd], errorSd = draw[implementationSd], bias = 1 + draw[overshoot], yearly = 1 + draw[creep];
        double[] weights = new double[(skipped + timeline.Months + 11) / 12 * 12], catchabilities = new double[timeline.Months], overruns = new double[timeline.Months];
        for (int month = 0; month < weights.Length; month++)
            weights[month] = pattern[month % 12] * wishes.Multiplier(timeline.Start.Serial - skipped + month, sd);
        for (int month = 0; month < timeline.Months; month++)
        {
            catchabilities[month] = catchability * (yearly == 1 ? 1 : Math.Pow(yearly, month / 12.0)) * timeline[month].Catchability;
            overruns[month] = bias * errors.Multiplier(timeline.Start.Serial + month, errorSd);
        }

        return new FleetDraw(weights, skipped, catchabilities, overruns, draw[beta], Math.Min(maxF, stockMaxF), reportedShare);
    }
}

/// <summary>
/// One replicate's fleet. Arrays are by month of the run, but for the weights, which start <paramref name="Skipped"/> months earlier, in
/// January.
/// </summary>
internal sealed record FleetDraw(double[] Weights, int Skipped, double[] Catchability, double[] Overrun, double Hyperstability, double MaxF,
    double ReportedShare)
{
    private readonly Dictionary<(int Period, int Closed), double[]> shares = [];

    /// <summary>Each month's share of its calendar quarter or year. Bit m of <paramref name="closedMonths"/> gives month m + 1 no share.</summary>
    public double[] Shares(int period, int closedMonths)
    {
        if (shares.TryGetValue((period, closedMonths), out double[]? known)) return known;
        double[] open = [.. Weights.Select((weight, month) => (closedMonths >> month % 12 & 1) == 0 ? weight : 0)];
        double[] totals = [.. open.Chunk(period).Select(months => months.Sum())];
        return shares[(period, closedMonths)] = [.. open.Select((weight, month) => weight > 0 ? weight / totals[month / period] : 0).Skip(Skipped)];
    }
}
