namespace Mse.Operating;

/// <summary>
/// An operating model's parameters. Each comes from `parameters`, else from the column that `draws.columns` names,
/// else from a column of its own name, else from the assessment that the model continues, else from its default.
/// </summary>
internal sealed class ParameterTable(Node parameters, Draws? draws, Node columns)
{
    private readonly List<Parameter> declared = [];
    private readonly List<Assumption> assumptions = [];
    private readonly Dictionary<string, (double[] Values, string Source)> offered = [];
    private bool vectorVaries;

    public Draws? Draws => draws;

    /// <summary>How many rows a replicate can take: draws, or assessments that stand for draws. Zero if there are none.</summary>
    public int Rows { get; set; } = draws?.Count ?? 0;

    /// <summary>The single values that were declared, without the elements of vectors.</summary>
    public IReadOnlyList<Parameter> Declared => declared;

    /// <summary>Whether replicates differ in any parameter.</summary>
    public bool Varies => vectorVaries || (draws is null && Rows > 1) || declared.Exists(parameter => parameter.Varies);

    public IReadOnlyList<Assumption> Assumptions => assumptions;

    public static ParameterTable Read(Node model)
    {
        Node? source = model.Optional("draws");
        Node columns = source is { IsMap: true } ? source.Block("columns") : new Node(model.Context, model.Location, entries: []);
        return new ParameterTable(model.Block("parameters"), source is null ? null : Draws.Read(source), columns);
    }

    /// <summary>A single value that has been declared, or null.</summary>
    public Parameter? Named(string name) => declared.Find(parameter => parameter.Name == name);

    public bool Has(string name) => IsStated(name) || IsColumn(name) || offered.ContainsKey(name);

    /// <summary>Whether its value is the assessment's, which the user has left as it is.</summary>
    public bool IsOffered(string name) => offered.ContainsKey(name) && !IsStated(name) && !IsColumn(name);

    /// <summary>The keys under `parameters` that no reader has asked for yet.</summary>
    public IEnumerable<string> Unread => [.. parameters.PeekKeys().Except(parameters.AskedKeys)];

    /// <summary>Reports a parameter, if it is stated, with a better reason than that it is unknown.</summary>
    public void Refuse(string name, string reason) => parameters.Peek(name)?.Report(reason);

    public bool HasVector(string name, int first) => IsStated(name) || IsColumn(Invariant($"{name}[{first}]"));

    /// <summary>Gives a parameter, or one element of a vector, a value for each row, unless the user gives it another.</summary>
    public void Offer(string name, double[] values, string source) => offered[name] = (values, source);

    /// <summary>
    /// Which of several ways to state one quantity is used, or null. A stated one wins over a column that merely has the name.
    /// </summary>
    public string? OneOf(params string[] names)
    {
        string[] stated = [.. names.Where(IsStated)];
        if (stated.Length > 1)
            parameters.Report($"'{stated[0]}' and '{stated[1]}' say the same thing. Keep one.");
        return stated.FirstOrDefault() ?? names.FirstOrDefault(IsColumn);
    }

    /// <summary>Declares a parameter, which is required unless it has a default.</summary>
    public Parameter Declare(string name, Interval allowed, double? otherwise = null) =>
        Declare(name, allowed, parameters.Optional(name), otherwise);

    /// <summary>Declares a parameter that the scenario states outside `parameters`, if it states it at all.</summary>
    public Parameter Declare(string name, Interval allowed, Node? stated, double? otherwise)
    {
        (Parameter parameter, string source) = Find(name, allowed, stated, otherwise);
        declared.Add(parameter);
        if (source != "default" || parameter.Fixed is not (0 or 1 or double.NaN))
            assumptions.Add(new Assumption(name, Describe(parameter), source));
        return parameter;
    }

    /// <summary>Declares a value that only a fit's draws give, and no key can state. Null if they have no such column.</summary>
    public Parameter? DeclareIfDrawn(string name, Interval allowed)
    {
        if (!IsColumn(name))
            return null;
        var parameter = new Parameter(name, double.NaN, Column: draws!.Column(name, allowed, columns.Location))
        {
            ColumnName = name,
        };
        declared.Add(parameter);
        assumptions.Add(new Assumption(name, Describe(parameter), $"column {name} of {Path.GetFileName(draws.File)}"));
        return parameter;
    }

    /// <summary>Declares a vector: a list in the scenario, or columns `name[first]` and on. Null if there is neither.</summary>
    public Parameter[]? DeclareVector(string name, int count, Interval allowed, Node? stated = null, int first = 1)
    {
        stated ??= parameters.Optional(name);
        Node? mapping = columns.Optional(name);
        string stem = mapping is null ? name : Draws.NameIn(mapping);
        if (stated is not null)
            ReportTwice(name, stated, mapping);
        if (stated is null && mapping is null && !IsColumn(Invariant($"{stem}[{first}]")))
            return OfferedVector(name, count, allowed, first);
        if (stated is not null && stated.Items().Count != count)
            throw stated.Error(Invariant($"expected {count} values, found {stated.Items().Count}."));
        double[] Column(string element) =>
            mapping is null ? draws!.Column(name + element, allowed, columns.Location) : draws!.Column(mapping, allowed, element);
        Parameter[] vector =
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                    stated is null
                        ? new Parameter(
                            Invariant($"{name}[{first + index}]"),
                            double.NaN,
                            Column: Column(Invariant($"[{first + index}]"))
                        )
                        : Find(Invariant($"{name}[{first + index}]"), allowed, stated.Items()[index], null).Parameter
                ),
        ];
        string values =
            count <= 12 && stated is not null ? string.Join("; ", vector.Select(Describe)) : Invariant($"{count} values");
        assumptions.Add(
            new Assumption(name, values, stated is null ? $"columns {stem}[...] of {Path.GetFileName(draws!.File)}" : "stated")
        );
        vectorVaries |= vector.Any(element => element.Varies);
        return vector;
    }

    public static string Describe(double[] draws)
    {
        double[] levels = Statistics.Quantiles(draws, 0.5, 0.05, 0.95);
        return $"median {Figures.Number(levels[0])}, 90% from {Figures.Number(levels[1])} to {Figures.Number(levels[2])}";
    }

    public InputException Error(string message) => parameters.Error(message);

    private static string Describe(Parameter parameter) =>
        parameter.Column is { } column
            ? Describe(column)
            : parameter.Distribution?.ToString() ?? Figures.Number(parameter.Fixed, 6);

    private static void ReportTwice(string name, Node stated, Node? mapping) =>
        mapping?.Report(Invariant($"'{name}' also has a value on line {stated.Location.Line}. Keep one."));

    private Parameter[]? OfferedVector(string name, int count, Interval allowed, int first)
    {
        string[] names = [.. Enumerable.Range(first, count).Select(place => Invariant($"{name}[{place}]"))];
        if (!names.All(offered.ContainsKey))
            return null;
        assumptions.Add(new Assumption(name, Invariant($"those of {first} to {first + count - 1}"), offered[names[0]].Source));
        return Array.ConvertAll(names, element => Find(element, allowed, null, null).Parameter);
    }

    private bool IsStated(string name) => parameters.Optional(name) is not null || columns.Optional(name) is not null;

    private bool IsColumn(string name) => draws?.Has(name) == true;

    private (Parameter Parameter, string Source) Find(string name, Interval allowed, Node? stated, double? otherwise)
    {
        Node? mapping = columns.Optional(name);
        if (stated is not null)
        {
            ReportTwice(name, stated, mapping);
            return stated.IsMap
                ? (new Parameter(name, double.NaN, ReadDistribution(stated, allowed)), "distribution")
                : (new Parameter(name, stated.Number(allowed)), "fixed");
        }

        if (mapping is not null || IsColumn(name))
        {
            double[]? column = (mapping ?? columns).Try(_ =>
                mapping is null ? draws!.Column(name, allowed, columns.Location) : draws!.Column(mapping, allowed)
            );
            string heading = mapping is null || column is null ? name : Draws.NameIn(mapping);
            return (
                new Parameter(name, double.NaN, Column: column) { ColumnName = heading },
                $"column {heading} of {Path.GetFileName(draws!.File)}"
            );
        }

        if (offered.TryGetValue(name, out (double[] Values, string Source) offer))
        {
            foreach (double value in offer.Values.Where(value => !allowed.Contains(value)).Take(1))
                parameters.Report(Invariant($"'{name}' must be {allowed}, and {offer.Source} gives {value}. State another."));
            bool same = Array.TrueForAll(offer.Values, value => value == offer.Values[0]);
            return (
                same ? new Parameter(name, offer.Values[0]) : new Parameter(name, double.NaN, Column: offer.Values),
                offer.Source
            );
        }

        if (otherwise is null && draws is not null)
            columns.Report($"'{name}' has no value. Give it under 'parameters', or name its column under 'draws.columns'.");
        else if (otherwise is null)
            _ = parameters[name];
        return (new Parameter(name, otherwise ?? double.NaN), "default");
    }

    // A tail of under one in a million outside the parameter's range is cut off. More is the user's to decide.
    private static Distribution? ReadDistribution(Node stated, Interval allowed)
    {
        if (DistributionReader.Read(stated) is not { } distribution)
            return null;
        double outside = 1 - (distribution.Cdf(allowed.Upper) - distribution.Cdf(allowed.Lower));
        if (outside > 1e-6)
            stated.Report(
                $"each draw must be {allowed}, and {Figures.Percent(outside)} of this distribution is not. Add 'min' or 'max'."
            );
        return outside > 0
            ? distribution with
            {
                Min = Math.Max(distribution.Min, allowed.Lower),
                Max = Math.Min(distribution.Max, allowed.Upper),
            }
            : distribution;
    }
}
