namespace Mse.Operating;

/// <summary>One possible truth: a stock, the events that befall it, its fleet and how it is observed.</summary>
internal sealed class OperatingDynamics
{
    private readonly FleetModel fleet;
    private readonly List<Assumption> events;

    /// <param name="block">Its keys.</param>
    /// <param name="start">The scenario's.</param>
    /// <param name="months">The length of the run, without any interim.</param>
    /// <param name="startKey">Where the scenario states its start.</param>
    public OperatingDynamics(Node block, Month start, int months, Node startKey)
    {
        StatedInterim = block.Optional("interim") is { } stated && !stated.Is("null") ? new Interim(stated) : null;
        Month first = FirstMonth(block.Optional("start")?.Month(), start, startKey);
        Timeline = new Timeline(first, start - first + months, start - first);
        Type = block["type"].Choice(Registry<StockReader>.All.Keys);
        Parameters = ParameterTable.Read(block);
        Node observation = block.Block("observation");
        Node units = block.Block("units");
        Node fleetBlock = block.Block("fleet");
        var context = new StockContext(
            Parameters,
            Timeline,
            observation.Optional("catch_rate_scale")?.Number(Interval.Positive) ?? 1
        )
        {
            FishingPattern = MonthlyPattern.Read(fleetBlock.Optional("monthly_pattern")),
            IsFitted = block.Peek("fit") is not null,
        };
        Stock = Registry<StockReader>.All[Type](block, context);
        context = context with { FishingPattern = Stock.Fleets?.Pattern ?? context.FishingPattern };
        events = Timeline.ReadEvents(block.Optional("events"), Stock.Pressures);
        fleet = new FleetModel(fleetBlock, Parameters, context.FishingPattern, Stock.MaxF);
        Interim = Timeline.InterimMonths > 0 ? new InterimFishing(StatedInterim!, context, Stock) : null;
        Reference = new ReferenceBasis(block.Block("reference"), Stock.Bases, Parameters);
        Observation = new ObservationModel(observation, Stock, context);
        string? biomass = units.Optional("biomass")?.Text();
        Units = new Units(
            biomass ?? Stock.Units.Biomass,
            units.Optional("catch")?.Text() ?? (Stock.Units.Catch == Stock.Units.Biomass ? biomass : null) ?? Stock.Units.Catch,
            units.Optional("effort")?.Text() ?? Stock.Units.Effort,
            units.Optional("catch_rate")?.Text() ?? Stock.Units.CatchRate
        );
    }

    public string Type { get; }

    public Timeline Timeline { get; }

    public ParameterTable Parameters { get; }

    public IStockModel Stock { get; }

    public ReferenceBasis Reference { get; }

    public ObservationModel Observation { get; }

    public Units Units { get; }

    public FishingSeason Season => fleet.Season;

    /// <summary>The block as it was written, even if this model has no use for it.</summary>
    public Interim? StatedInterim { get; }

    /// <summary>Null if the starting state belongs to the scenario's start.</summary>
    public InterimFishing? Interim { get; }

    public IReadOnlyList<Assumption> Assumptions =>
        [
            .. Parameters.Assumptions,
            .. fleet.Assumptions.Select(one => Stock.Fleets is null ? one : one with { Source = "all fleets together" }),
            .. Stock.Assumptions,
            .. Interim is null ? (Assumption[])[] : [Interim.Assumption],
            .. events,
            .. Observation.Assumptions,
        ];

    public DrawOrder DrawOrder(int seed) => new(seed, Parameters.Rows);

    /// <summary>Draws all of a replicate that no procedure can change.</summary>
    public Future Condition(Draw draw)
    {
        IStockDraw stock = Stock.Condition(draw);
        ObservationDraw observation = Observation.Condition(draw, Timeline);
        return new Future(
            draw,
            stock,
            fleet.Condition(draw, Timeline, stock.Catchability, observation.ReportedShare),
            observation
        );
    }

    /// <summary>The noise-free catch rate of a stock that has not yet been stepped.</summary>
    public double StartingCatchRate(Future future, IStocks stocks, int lane)
    {
        double f = Math.Max(future.Stock.StartF, 1e-9);
        return Observation.CatchRateScale
            * future.Observation.Systematic
            * stocks.CatchAt(lane, 0, f)
            / (f / future.Stock.Catchability);
    }

    /// <summary>The catch of a month before the first advice: the history's, or the interim's. NaN if it is not known.</summary>
    public double EarlierCatch(Month month, double[]? catchPerF) =>
        month - Timeline.Start < 0 ? Observation.History.CatchIn(month) : Interim?.ExpectedCatch(month, catchPerF) ?? double.NaN;

    /// <summary>
    /// The catch or the mean effort of the year before the first advice, or else of the history's last year.
    /// Null if it is not known.
    /// </summary>
    public double? LastYear(Control control)
    {
        if (control != Control.CatchPerYear || Interim is not { IsStatusQuo: false })
            return Observation.History.YearBefore(Timeline.Start, control);
        return Enumerable.Range(1, 12).Sum(back => EarlierCatch(Timeline.RunStart - back, null)) is >= 0 and double total
            ? total
            : null;
    }

    private Month FirstMonth(Month? own, Month start, Node startKey)
    {
        if (own is null && StatedInterim is { IsStatusQuo: true })
            throw StatedInterim.Error(
                "the status quo needs a month to start from. "
                    + "Give each operating model without a fit the 'start' of its own state."
            );
        Month first = own ?? (StatedInterim?.First is { } stated && stated - start < 0 ? stated : start);
        if (first - start > 0)
            throw startKey.Error(
                $"an operating model's last state belongs to {first}, which is after this. "
                    + $"Set the scenario's 'start: {first}', or later."
            );
        if (start - first > 12 * Limits.Years)
            throw startKey.Error(
                Invariant($"this is more than {Limits.Years} years after an operating model's last state, {first}.")
            );
        if (first == start || StatedInterim is not null)
            return first;
        throw startKey.Error(
            $"an operating model's last state belongs to {first}. Say what is caught until {start}, as in "
                + Invariant($"'interim: {{catch: {{{first.Year}: 3000}}}}' or 'interim: ")
                + Invariant($"{{f: status_quo}}', or set the scenario's 'start: {first}'.")
        );
    }
}

/// <summary>One replicate of one operating model, which every procedure meets.</summary>
internal sealed record Future(Draw Draw, IStockDraw Stock, FleetDraw Fleet, ObservationDraw Observation);
