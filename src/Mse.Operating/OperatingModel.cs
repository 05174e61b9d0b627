namespace Mse.Operating;

/// <summary>One possible truth: a stock, the events that befall it, its fleet and how it is observed.</summary>
internal sealed class OperatingModel
{
    private readonly FleetModel fleet;
    private readonly List<Assumption> events;

    public OperatingModel(Node block, Month start, int months)
    {
        Timeline = new Timeline(start, months);
        if (block.Optional("start") is { } own && own.Month() != start)
            own.Report($"this stock's last state belongs to {own.Month()}, but the scenario starts in {start}. Set the scenario's 'start: {own.Month()}'.");
        Type = block["type"].Choice(Registry<StockReader>.All.Keys);
        Parameters = ParameterTable.Read(block);
        Node observation = block.Block("observation"), units = block.Block("units");
        var context = new StockContext(Parameters, Timeline, observation.Optional("catch_rate_scale")?.Number(Interval.Positive) ?? 1);
        Stock = Registry<StockReader>.All[Type](block, context);
        events = Timeline.ReadEvents(block.Optional("events"), Stock.Pressures);
        fleet = new FleetModel(block.Block("fleet"), Parameters);
        Reference = new ReferenceBasis(block.Block("reference"), Stock.Bases, Parameters);
        Observation = new ObservationModel(observation, Stock, context);
        string? biomass = units.Optional("biomass")?.Text();
        Units = new Units(
            biomass ?? Stock.Units.Biomass,
            units.Optional("catch")?.Text() ?? (Stock.Units.Catch == Stock.Units.Biomass ? biomass : null) ?? Stock.Units.Catch,
            units.Optional("effort")?.Text() ?? Stock.Units.Effort,
            units.Optional("catch_rate")?.Text() ?? Stock.Units.CatchRate);
    }

    public string Type { get; }

    public Timeline Timeline { get; }

    public ParameterTable Parameters { get; }

    public IStockModel Stock { get; }

    public ReferenceBasis Reference { get; }

    public ObservationModel Observation { get; }

    public Units Units { get; }

    public IReadOnlyList<Assumption> Assumptions => [.. Parameters.Assumptions, .. fleet.Assumptions, .. events, .. Observation.Assumptions];

    public DrawOrder DrawOrder(int seed) => new(seed, Parameters.Draws?.Count ?? 0);

    /// <summary>Draws all of a replicate that no procedure can change.</summary>
    public Future Condition(Draw draw)
    {
        IStockDraw stock = Stock.Condition(draw);
        ObservationDraw observation = Observation.Condition(draw, Timeline);
        return new Future(draw, stock, fleet.Condition(draw, Timeline, stock.Catchability, Stock.MaxF, observation.ReportedShare), observation);
    }

    /// <summary>The noise-free catch rate of a stock that has not yet been stepped.</summary>
    public double StartingCatchRate(Future future, IStocks stocks, int lane)
    {
        double f = Math.Max(future.Stock.StartF, 1e-9);
        return Observation.CatchRateScale * future.Observation.Systematic * stocks.CatchAt(lane, 0, f) / (f / future.Stock.Catchability);
    }
}

/// <summary>One replicate of one operating model, which every procedure meets.</summary>
internal sealed record Future(Draw Draw, IStockDraw Stock, FleetDraw Fleet, ObservationDraw Observation);
