using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Reads `operating_models`: resolves `extends`, `fit` and `factorial`, and builds each model.</summary>
internal sealed class OperatingModelReader(Node models, Scenario scenario, CancellationToken cancellation)
{
    // These say what a model is for, not what it is, and are not inherited.
    private static readonly string[] OwnKeys = ["label", "description", "role", "weight", "factorial"];

    private static readonly string[] KeysOfBases = ["ratio", "from", "to", "f_per_year", "ssb"];

    private readonly Dictionary<string, Node> resolved = [];
    private readonly Dictionary<string, FitVerdict?> verdicts = [];
    private readonly Dictionary<string, Month?> fitStarts = [];
    private readonly HashSet<string> resolving = [];

    public List<OperatingModel> ReadAll()
    {
        if (models.Entries().Count == 0)
            throw models.Error("there is no operating model. Add one.");
        List<OperatingModel> read = [];
        foreach ((string name, Node written) in models.Entries())
        {
            foreach ((string fullName, string cell, Node own) in written.Try(_ => Expand(name, written)) ?? [])
            {
                Node block = own.Peek("interim") is null && scenario.Interim is { } shared ? own.With("interim", shared) : own;
                if (scenario.Events is { } events)
                    block = WithEvents(block, events);
                if (read.Count == Limits.OperatingModels)
                    throw models.Error(Invariant($"there are more operating models than the limit of {Limits.OperatingModels}."));
                if (read.Exists(other => other.Name == fullName))
                    throw written.Error($"two operating models are named '{fullName}'. Rename one.");
                if (block.Try(_ => Read(fullName, name, cell, block)) is { } model)
                    read.Add(model);
                block.ReportUnknownKeys();
            }
        }

        if (models.Context.ErrorCount == 0 && !read.Exists(model => model.IsWeighed))
            models.Report("at least one operating model must have 'role: reference' and a weight above 0.");
        return read;
    }

    /// <summary>
    /// Lays a model's changes over another.
    /// Events add up, and a parameter's new source, a new interim or a new basis replaces the old.
    /// </summary>
    public static Node Extend(Node parent, Node changes)
    {
        foreach (string name in StatedParameters(changes))
            parent = parent.Without($"draws.columns.{name}");
        foreach (string name in changes.Peek("draws")?.Peek("columns")?.PeekKeys() ?? [])
            parent = parent.Without($"parameters.{name}");
        if (changes.Peek("interim") is { } interim && !interim.Is("null"))
            parent = parent.Without("interim");
        if (changes.PeekPath("reference.basis") is { } basis && parent.PeekPath("reference.basis")?.Is(basis.Text()) == false)
            parent = KeysOfBases
                .Except(changes.Peek("reference")!.PeekKeys())
                .Aggregate(parent, (block, key) => block.Without($"reference.{key}"));
        Node merged = parent.Merge(changes);
        return parent.Peek("events") is { IsList: true } before && changes.Peek("events") is { IsList: true } added
            ? WithEvents(merged.With("events", before), added)
            : merged;
    }

    /// <summary>A model with some events after its own.</summary>
    public static Node WithEvents(Node model, Node added)
    {
        IReadOnlyList<Node> own = model.Peek("events")?.Items() ?? [];
        return model.With("events", new Node(added.Context, added.Location, items: [.. own, .. added.Items()]));
    }

    private static IEnumerable<string> StatedParameters(Node model)
    {
        Node? observation = model.Peek("observation");
        Node? series = observation?.Peek("series");
        IEnumerable<string> ofSeries = (series?.PeekKeys() ?? []).SelectMany(name =>
            series!.Peek(name)!.PeekKeys().Select(key => $"{key}[{name}]")
        );
        return new[] { model.Peek("parameters"), model.Peek("fleet"), observation }
            .SelectMany(block => block?.PeekKeys() ?? [])
            .Concat(ofSeries);
    }

    private List<(string Name, string Cell, Node Block)> Expand(string name, Node written) =>
        [
            .. Factorial
                .Expand(name, Resolve(name, written))
                .SelectMany(cell =>
                    SynthesisModels.Expand(cell.Name, cell.Block).Select(one => (one.Name, cell.Name, one.Block))
                ),
        ];

    private OperatingModel Read(string name, string writtenName, string cell, Node block)
    {
        foreach (string key in (string[])["extends", "fit", "factorial"])
            block.Optional(key);
        if (fitStarts.GetValueOrDefault(writtenName) is { } fitted && block.Peek("start")?.Month() != fitted)
        {
            throw (block.Peek("start") ?? block).Error(
                $"the fit's last state belongs to {fitted}, and naming another month would not move it there. "
                    + "Remove this model's 'start', and bridge any gap to the scenario's with 'interim'."
            );
        }

        var dynamics = new OperatingDynamics(block, scenario.Start, 12 * scenario.Years, scenario.Root["start"]);
        return new OperatingModel(name, block, dynamics)
        {
            Label = Labels.Read(block, name, cell),
            Description = block.Optional("description")?.Text().Trim() ?? "",
            Role = block.Optional("role") is { } role ? Words.Read<Role>(role) : Role.Reference,
            Weight = block.Optional("weight")?.Number(Interval.NonNegative) ?? 1,
            Past = Past.Read(block.Block("past"), dynamics.Parameters.Draws),
            Fit = verdicts.GetValueOrDefault(writtenName),
            IsFromFactorial = name != writtenName,
        };
    }

    private Node Resolve(string name, Node written)
    {
        if (resolved.TryGetValue(name, out Node? known))
            return known;
        if (!written.IsMap)
            throw written.Error("an operating model needs keys such as 'type' and 'parameters'.");
        Node? extends = written.Peek("extends");
        Node? fit = written.Peek("fit");
        if (extends is not null && fit is not null)
            throw fit.Error("a model takes 'extends' or 'fit', not both. Repeat the other model's keys here.");
        if (fit is not null)
            return resolved[name] = Extend(ReadFit(name, fit.Copy()), written);
        if (extends is null)
            return resolved[name] = written.Copy();
        if (!resolving.Add(name))
            throw extends.Error($"'{name}' extends itself, directly or through others. Break the circle.");
        try
        {
            string parentName = extends.Choice(models.PeekKeys());
            Node parent = OwnKeys.Aggregate(Resolve(parentName, models.Peek(parentName)!), (block, key) => block.Without(key));
            verdicts[name] = verdicts.GetValueOrDefault(parentName);
            fitStarts[name] = fitStarts.GetValueOrDefault(parentName);
            return resolved[name] = Extend(parent, written);
        }
        finally
        {
            resolving.Remove(name);
        }
    }

    private Node ReadFit(string name, Node fit)
    {
        // A fit may take minutes, and a faulty scenario will not run anyway.
        if (fit.Context.ErrorCount > 0)
            throw new InputException([]);
        (Node block, verdicts[name]) = FitCache.OperatingModel(
            fit,
            scenario.Options.Workers,
            scenario.Options.Progress,
            cancellation
        );
        fitStarts[name] = block.Peek("start")?.Month();
        return block;
    }
}
