using System.Text.Json.Nodes;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>The stresses that a meeting may try, and the events that they stand for.</summary>
internal static class Stresses
{
    public static StressKind[] FeltBy(IReadOnlyList<OperatingModel> models) =>
        [
            .. Enum.GetValues<StressKind>()
                .Where(kind =>
                    kind == StressKind.Catchability
                    || models.All(model => model.Dynamics.Stock.Pressures.Contains(Words.Of(kind)))
                ),
        ];

    /// <summary>Where the controls start. These sizes are assumed, and are there to be changed.</summary>
    public static Stress Usual(StressKind kind, Scenario scenario) =>
        kind switch
        {
            StressKind.Recruitment => new(
                kind,
                70,
                scenario.Start.Year + Math.Min(2, scenario.Years - 1),
                Math.Min(2, scenario.Years)
            ),
            StressKind.Catchability => new(kind, 3, scenario.Start.Year, scenario.Years),
            _ => new(kind, 25, scenario.Start.Year, scenario.Years),
        };

    public static Interval Percents(StressKind kind) =>
        kind switch
        {
            StressKind.Recruitment => new(0, 100),
            StressKind.NaturalMortality => new(0, 300),
            StressKind.Catchability => new(0, 20),
            _ => new(0, 90),
        };

    /// <summary>A year of the run is known by the calendar year in which it begins.</summary>
    public static JsonObject[] Events(Stress stress, Scenario scenario)
    {
        int before = stress.FirstYear - scenario.Start.Year;
        int years = Math.Min(stress.Years, scenario.Years - before);
        Month first = scenario.Start + 12 * before;
        bool rises = stress.Kind is StressKind.NaturalMortality or StressKind.Catchability;
        double factor = Math.Round(1 + (rises ? stress.Percent : -stress.Percent) / 100, 12);
        JsonObject Multiply() => new() { [Words.Of(stress.Kind)] = factor };
        JsonObject From(Month month) => new() { ["from"] = month.ToString(), ["multiply"] = Multiply() };
        if (stress.Kind == StressKind.Catchability)
            return [.. Enumerable.Range(0, years).Select(year => From(first + 12 * year))];
        JsonObject only = From(first);
        only.Insert(1, "to", (first + (12 * years - 1)).ToString());
        return [only];
    }

    /// <summary>The model that the scenario would have, if its `events` ended with these.</summary>
    public static OperatingModel Under(Stress stress, OperatingModel model, Scenario scenario)
    {
        Node events = model.Block.From(new JsonArray(Events(stress, scenario)), model.Block.Context);
        Node block = OperatingModelReader.WithEvents(model.Block, events);
        var dynamics = new OperatingDynamics(block, scenario.Start, 12 * scenario.Years, scenario.Root["start"]);
        return model with { Block = block, Dynamics = dynamics };
    }
}
