namespace Mse.Operating;

/// <summary>The keys of `fleets:` that say when each fleet fishes, how well, and how far it strays from its share.</summary>
internal sealed class FleetSet
{
    private readonly IAgeSource source;
    private readonly Timeline timeline;
    private readonly FleetUse[] uses;
    private readonly OwnKeys[] own;
    private readonly Parameter? commonQ;

    // Whether effort is a multiple of an assessment's recent effort. Each fleet's is then one of its own.
    private readonly bool isRelative;

    public FleetSet(Node block, IAgeSource source, StockContext context)
    {
        this.source = source;
        timeline = context.Timeline;
        ParameterTable table = context.Parameters;
        Node[] blocks = [.. source.Fleets.Select(block.Block)];
        own = [.. blocks.Select((fleet, place) => new OwnKeys(fleet, source.Fleets[place], table))];
        double[]?[] stated = Array.ConvertAll(blocks, fleet =>
            fleet.Optional("monthly_pattern") is { } list ? MonthlyPattern.Read(list) : null
        );
        uses =
        [
            .. source.Uses.Select(use =>
                use with
                {
                    Seasons = [.. use.Seasons.Select((season, fleet) => stated[fleet] ?? season)],
                }
            ),
        ];
        double[] pattern = Rows.Mean(uses.Select(use => FleetMix.Pattern(use.Shares, use.Seasons))).Times(context.FishingPattern);
        if (pattern.Sum() == 0)
            throw block.Error("no fleet's season falls in the months of 'fleet.monthly_pattern'. Change one of them.");
        Pattern = pattern.Times(1 / pattern.Average());
        int withQ = own.Count(fleet => fleet.Q.Varies || !double.IsNaN(fleet.Q.Fixed));
        isRelative = withQ == 0 && table.IsOffered("q");
        if (withQ > 0)
            table.Refuse("q", "each fleet has a 'q' of its own. Remove this one, or theirs.");
        if (withQ == 0)
            commonQ = table.Declare("q", Interval.Positive, double.NaN);
        else if (withQ < own.Length)
            block.Report(
                "some fleets have a 'q' and others none, so their efforts do not add up. Give each its own, or give one 'q' under 'parameters'."
            );
    }

    public IReadOnlyList<string> Names => source.Fleets;

    /// <summary>All fleets' F by calendar month, with a mean of 1.</summary>
    public double[] Pattern { get; }

    public bool KnowsStartF => source.KnowsStartF;

    public IEnumerable<Assumption> Assumptions =>
        Names.Select(
            (name, fleet) =>
                new Assumption(
                    $"fleet {name}",
                    $"{Figures.Percent(Enumerable.Range(0, uses.Length).Average(use => Mix(use).Shares[fleet]))} of the F"
                        + (source.Areas.Count > 1 ? $", in area {source.Areas[source.Layout.FleetAreas[fleet]]}" : "")
                        + (
                            FishingSeason.IsEven(uses[0].Seasons[fleet])
                                ? ""
                                : $", by month {string.Join(", ", uses[0].Seasons[fleet].Select(weight => Figures.Number(weight, 2)))}"
                        ),
                    source.Record is null ? "stated" : "the assessment's last years"
                )
        );

    /// <summary>Whether a procedure's terms keep a fleet in port.</summary>
    public bool IsStopped(FleetRules rules, int fleet) =>
        rules.Allocation.TryGetValue(Names[fleet], out double share) ? share == 0 : IsClosed(rules, fleet) || Rest(rules) == 0;

    /// <summary>The fleets that usually fish, but only in months that are closed.</summary>
    public IEnumerable<string> WithoutOpenMonth(int closedMonths) =>
        Names.Where(
            (_, fleet) =>
                uses[0].Shares[fleet] > 0
                && new FishingSeason(uses[0].Seasons[fleet].Times(Pattern), 1).Shares(closedMonths).Sum() == 0
        );

    public bool HasRetention(int fleet) => source.HasRetention(fleet);

    /// <summary>The place of the fleet that a key names.</summary>
    public int Find(Node name) => PlaceOf(name.Choice(Names));

    public FleetMix Mix(int use) => FleetMix.Of(uses[use].Shares, uses[use].Seasons, Pattern);

    public FleetSetDraw Condition(Draw draw, FleetMix mix)
    {
        double[] q = Array.ConvertAll(own, fleet => draw[commonQ ?? fleet.Q]);

        // A unit of the stock's effort is one of the fleets' efforts added up, at their usual shares.
        double together = commonQ is null ? 1 / mix.Shares.Zip(q, (share, one) => share / one).Sum() : q[0];
        double[] ownUnits = [.. mix.Shares.Select(share => share > 0 ? share * together : double.NaN)];
        return new FleetSetDraw(this, together, isRelative ? ownUnits : q)
        {
            EffortWeights = commonQ is null ? Array.ConvertAll(q, one => together / one) : null,
            Creep = own.Any(fleet => fleet.Creep.IsUsed) ? Array.ConvertAll(own, fleet => 1 + draw[fleet.Creep]) : null,
            Overrun = own.Any(fleet => fleet.Overshoot.IsUsed || fleet.Sd.IsUsed)
                ? [.. own.Select((fleet, place) => Overruns(draw, fleet, Names[place]))]
                : null,
        };
    }

    /// <summary>Why a procedure's terms cannot be put into force on this stock.</summary>
    public IEnumerable<string> Faults(FleetRules rules, int closedMonths)
    {
        string[] unknown =
        [
            .. rules.Allocation.Keys.Except(Names).Select(name => $"there is no fleet '{name}'. {Spelling.Suggest(name, Names)}"),
            .. rules
                .ClosedAreas.Except(source.Areas)
                .Select(name => $"there is no area '{name}'. {Spelling.Suggest(name, source.Areas)}"),
        ];
        if (unknown.Length > 0)
            return unknown;
        List<string> faults = [];
        if (rules.MinimumSize > 0 && source.WithoutLengths is { } reason)
            faults.Add($"no minimum size can be set, because {reason}");
        FleetMix mix = Mix(0);
        double[] open = new FishingSeason(Pattern, 1).Shares(closedMonths);
        foreach (int fleet in rules.Allocation.Where(entry => entry.Value > 0).Select(entry => PlaceOf(entry.Key)))
        {
            if (IsClosed(rules, fleet))
                faults.Add($"fleet '{Names[fleet]}' has a share, but its area is closed. Remove one of the two.");
            else if (open.Select((share, month) => share * mix.Activity[month][fleet]).Sum() == 0)
                faults.Add($"fleet '{Names[fleet]}' has a share, but no open month in its season. Remove its share.");
        }

        if (Rest(rules) > 0 && Enumerable.Range(0, uses.Length).Any(use => Others(Mix(use), rules).Length == 0))
            faults.Add(
                rules.Allocation.Count == 0
                    ? "every fleet that fishes is in a closed area. Open one."
                    : $"the shares leave {Figures.Percent(Rest(rules))}, and no other fleet fishes. Make them add up to 1."
            );
        return faults;
    }

    /// <summary>The terms must have no <see cref="Faults"/>.</summary>
    public Regulation Regulate(FleetMix usual, FleetRules rules, Control control, double[]? effortWeights)
    {
        QuotaGroup Together(double share, int[] fleets) =>
            new(share, fleets, Array.ConvertAll(fleets, fleet => usual.Shares[fleet] / fleets.Sum(other => usual.Shares[other])));
        List<QuotaGroup> groups =
        [
            .. rules
                .Allocation.Where(entry => entry.Value > 0)
                .Select(entry => new QuotaGroup(entry.Value, [PlaceOf(entry.Key)], [1])),
        ];
        if (Rest(rules) > 0)
            groups.Add(Together(Rest(rules), Others(usual, rules)));

        // Shares of a quota are not shares of F, so an estimator's forecast keeps to the usual ones.
        bool allocatesQuota = control == Control.CatchPerYear && groups.Count > 1;
        int[] fishing = [.. groups.SelectMany(group => group.Fleets)];
        double[] shares = new double[Names.Count];
        foreach (
            QuotaGroup group in allocatesQuota && fishing.Any(fleet => usual.Shares[fleet] > 0) ? [Together(1, fishing)] : groups
        )
        {
            // A share of the effort is one of the fleets' efforts added up.
            double effortPerF =
                control == Control.EffortPerMonth
                    ? group.Fleets.Zip(group.Proportions).Sum(one => one.Second * (effortWeights?[one.First] ?? 1))
                    : 1;
            foreach ((int fleet, double proportion) in group.Fleets.Zip(group.Proportions))
                shares[fleet] = group.Share * proportion / effortPerF;
        }

        return new Regulation(usual with { Shares = shares })
        {
            MinimumSize = rules.MinimumSize,
            LimitsLandings = rules.LimitsLandings,
            Groups =
                control == Control.CatchPerYear && rules is not { Allocation.Count: 0, ClosedAreas.Count: 0 } ? [.. groups] : [],
        };
    }

    private static double Rest(FleetRules rules) => 1 - rules.Allocation.Values.Sum() is > 1e-9 and double rest ? rest : 0;

    private int PlaceOf(string name) => Names.Index().First(fleet => fleet.Item == name).Index;

    private bool IsClosed(FleetRules rules, int fleet) =>
        rules.ClosedAreas.Contains(source.Areas[source.Layout.FleetAreas[fleet]]);

    private int[] Others(FleetMix usual, FleetRules rules) =>
        [
            .. Enumerable
                .Range(0, Names.Count)
                .Where(fleet =>
                    usual.Shares[fleet] > 0 && !rules.Allocation.ContainsKey(Names[fleet]) && !IsClosed(rules, fleet)
                ),
        ];

    private double[] Overruns(Draw draw, OwnKeys fleet, string name)
    {
        RandomStream errors = draw.Stream($"implementation {name}");
        double bias = 1 + draw[fleet.Overshoot];
        double sd = draw[fleet.Sd];
        return [.. Enumerable.Range(timeline.Start.Serial, timeline.Months).Select(month => bias * errors.Multiplier(month, sd))];
    }

    private sealed class OwnKeys(Node block, string name, ParameterTable table)
    {
        public Parameter Q { get; } = table.Declare($"q_{name}", Interval.Positive, block.Optional("q"), double.NaN);

        public Parameter Creep { get; } =
            table.Declare($"creep_per_year_{name}", new Interval(-0.5, 0.5), block.Optional("creep_per_year"), 0);

        public Parameter Overshoot { get; } =
            table.Declare($"overshoot_{name}", new Interval(-1, 5), block.Optional("overshoot"), 0);

        public Parameter Sd { get; } =
            table.Declare($"implementation_sd_{name}", Interval.NonNegative, block.Optional("implementation_sd"), 0);
    }
}

/// <summary>One replicate's fleets.</summary>
/// <param name="Set">Their model.</param>
/// <param name="Catchability">F for a unit of their effort together. NaN without effort.</param>
/// <param name="OwnCatchability">By fleet.</param>
internal sealed record FleetSetDraw(FleetSet Set, double Catchability, double[] OwnCatchability)
{
    /// <summary>By fleet, what a year multiplies q by. Null if none creeps.</summary>
    public required double[]? Creep { get; init; }

    /// <summary>[fleet][month of the timeline]. Null if none strays.</summary>
    public required double[][]? Overrun { get; init; }

    /// <summary>By fleet, the stock's q over its own. Null where they are the same.</summary>
    public required double[]? EffortWeights { get; init; }

    public bool HasErrors => Creep is not null || Overrun is not null;
}
