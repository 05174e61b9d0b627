namespace Mse.Operating;

/// <summary>
/// An operating model's `fleet:` block: when the fleet fishes, how well, and how far it strays from the advice.
/// </summary>
internal sealed class FleetModel(Node block, ParameterTable table, double[] pattern, double stockMaxF)
{
    private readonly Parameter effortSd = table.Declare("effort_sd", Interval.NonNegative, block.Optional("effort_sd"), 0);
    private readonly Parameter creep = table.Declare(
        "creep_per_year",
        new Interval(-0.5, 0.5),
        block.Optional("creep_per_year"),
        0
    );
    private readonly Parameter beta = table.Declare("hyperstability", new Interval(0, 3), block.Optional("hyperstability"), 1);
    private readonly Parameter overshoot = table.Declare("overshoot", new Interval(-1, 5), block.Optional("overshoot"), 0);
    private readonly Parameter implementationSd = table.Declare(
        "implementation_sd",
        Interval.NonNegative,
        block.Optional("implementation_sd"),
        0
    );

    public FishingSeason Season { get; } =
        new(
            pattern,
            Math.Min(stockMaxF, block.Optional("max_f_per_month")?.Number(Interval.Positive) ?? FishingSeason.Even.MaxF)
        );

    public IEnumerable<Assumption> Assumptions =>
        FishingSeason.IsEven(Season.Pattern)
            ? []
            :
            [
                new(
                    "fleet monthly_pattern",
                    string.Join(", ", Season.Pattern.Select(weight => Figures.Number(weight))),
                    "stated"
                ),
            ];

    public FleetDraw Condition(Draw draw, Timeline timeline, double catchability, double reportedShare)
    {
        RandomStream wishes = draw.Stream("effort");
        RandomStream errors = draw.Stream("implementation");
        double sd = draw[effortSd];
        double errorSd = draw[implementationSd];
        double bias = 1 + draw[overshoot];
        double yearly = 1 + draw[creep];

        // Weights start in January, and reach two years past the run, so that a month's share does not depend on where the run
        // ends.
        int skipped = timeline.Start.Number - 1;
        double[] weights = new double[skipped + timeline.Months + 24];
        for (int month = 0; month < weights.Length; month++)
            weights[month] = Season.Pattern[month % 12] * wishes.Multiplier(timeline.Start.Serial - skipped + month, sd);
        double[] efficiency = new double[timeline.Months];
        double[] overruns = new double[timeline.Months];
        for (int month = 0; month < timeline.Months; month++)
        {
            efficiency[month] = (yearly == 1 ? 1 : Math.Pow(yearly, month / 12.0)) * timeline[month].Catchability;
            overruns[month] = bias * errors.Multiplier(timeline.Start.Serial + month, errorSd);
        }

        return new FleetDraw(
            new FleetShares(weights, timeline),
            catchability,
            efficiency,
            overruns,
            draw[beta],
            Season.MaxF,
            reportedShare
        );
    }
}

/// <summary>
/// One replicate's fleet.
/// Arrays are by month of the timeline, and <paramref name="Efficiency"/> is what creep and events make of q.
/// </summary>
internal sealed record FleetDraw(
    FleetShares Shares,
    double Catchability,
    double[] Efficiency,
    double[] Overrun,
    double Hyperstability,
    double MaxF,
    double ReportedShare
);
