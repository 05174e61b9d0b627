using Mse.Results;

namespace Mse.Simulation;

/// <summary>A procedure of the scenario, whose numbers a meeting may change. A grid starts at its first point.</summary>
internal sealed class StartingRule
{
    private readonly Scenario scenario;
    private readonly Node block;
    private readonly Setting[] ranges;

    public StartingRule(Scenario scenario, string name, Node written)
    {
        this.scenario = scenario;
        Name = name;
        List<OrderedDictionary<string, Node>> points = written.Peek("grid") is { } grid
            ? Grid.Points(grid)
            :
            [
                [],
            ];
        block = points[0]
            .Aggregate(written.Without("grid").Without("tune"), (partial, axis) => partial.With(axis.Key, axis.Value));
        Dictionary<string, (double From, double To)> stated = [];
        foreach (string path in points[0].Keys)
        {
            double[] values = [.. points.Select(point => point[path].Number(Interval.Any))];
            stated[path] = (values.Min(), values.Max());
        }

        foreach (TuningAxis axis in written.Peek("tune") is { } tune ? TuningSpace.Read(tune) : [])
            stated[axis.Path] = (axis.From, axis.To);
        Node read = Afresh(block);
        Procedure procedure = scenario.ProcedureReader.ReadOne(name, read);
        ranges = SettingFinder.Of(procedure, read, stated);
        AsWritten = new ChosenRule(this, new Dictionary<string, double>(), read, procedure, ranges);
    }

    public string Name { get; }

    public ChosenRule AsWritten { get; }

    /// <summary>Throws an <see cref="InputException"/> if that is no procedure.</summary>
    public ChosenRule With(IReadOnlyDictionary<string, double> changes, string name, string? label)
    {
        Node changed = changes.Aggregate(block, (partial, change) =>
            double.IsNaN(change.Value)
                ? partial.Without(change.Key.Replace(Setting.TimesMsy, "", StringComparison.Ordinal))
                : partial.With(change.Key, block.WithNumber(change.Value))
        );
        Node read = Afresh(label is null ? changed : Labels.With(changed, label));
        Procedure procedure = Read(name, read);
        Dictionary<string, Setting> now = SettingFinder
            .Values(procedure, read, ranges.Select(range => range.Path))
            .ToDictionary(setting => setting.Path);
        Setting[] settings = Array.ConvertAll(ranges, range =>
            range with
            {
                Value = now.GetValueOrDefault(range.Path)?.Value ?? double.NaN,
                Level = now.GetValueOrDefault(range.Path)?.Level ?? double.NaN,
                IsChanged = changes.ContainsKey(range.Path),
            }
        );
        return new ChosenRule(this, changes, read, procedure, settings);
    }

    private Procedure Read(string name, Node read)
    {
        try
        {
            return scenario.ProcedureReader.ReadOne(name, read);
        }
        catch (InputException bad)
        {
            string file = read.Location.Describe("");
            throw new InputException([.. bad.Errors.Select(error => error.Replace(file, "", StringComparison.Ordinal))]);
        }
    }

    // With errors of its own, so that a refused setting leaves the scenario whole.
    private Node Afresh(Node written)
    {
        var context = new InputContext(scenario.Files);
        return new Node(context, new Location(scenario.File)).From(written.ToPortableJson(), context);
    }
}

/// <summary>A rule that a meeting has tried or pinned.</summary>
/// <param name="Start">What it started as.</param>
/// <param name="Changes">The meeting's numbers, by path. NaN removes a key.</param>
/// <param name="Block">As a scenario would state it.</param>
/// <param name="Procedure">As it was read.</param>
/// <param name="Settings">All its numbers.</param>
internal sealed record ChosenRule(
    StartingRule Start,
    IReadOnlyDictionary<string, double> Changes,
    Node Block,
    Procedure Procedure,
    IReadOnlyList<Setting> Settings
)
{
    /// <summary>The same for two rules that differ only in name.</summary>
    public string Identity { get; } =
        string.Join(' ', Settings.Select(setting => Invariant($"{setting.Value:R}")).Append(Start.Name));

    /// <summary>A pinned rule's place in the palette.</summary>
    public int Colour { get; init; }

    public string Name => Procedure.Name;

    public string Label => Procedure.Description.Label ?? Name;
}
