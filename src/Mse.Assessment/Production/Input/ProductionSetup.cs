using MathNet.Numerics.RootFinding;

namespace Mse.Assessment;

/// <summary>A production model without its data: what an assessment file and an estimator's block have in common.</summary>
internal sealed record ProductionSetup
{
    /// <summary>`r` or `msy`.</summary>
    public required ParameterSpec Productivity { get; init; }

    public required ParameterSpec K { get; init; }

    public required ParameterSpec Shape { get; init; }

    /// <summary>`initial_b_bmsy` or `initial_b_k`.</summary>
    public required ParameterSpec Initial { get; init; }

    public required ErrorSetup Process { get; init; }

    public required IReadOnlyList<IndexSetup> Indices { get; init; }

    /// <summary>How many of the last years to use.</summary>
    public int Window { get; init; }

    /// <summary>The sd of the log of the true catch about the reported one.</summary>
    public double CatchSd { get; init; }

    /// <summary>Omax and P50, with the error of any observed consumption.</summary>
    public (ParameterSpec MaxConsumption, ParameterSpec HalfSaturation, ErrorSetup Error)? Predation { get; init; }

    public bool StatesMsy => Productivity.Name == "msy";

    public bool InitialIsOfK => Initial.Name == "initial_b_k";

    /// <summary>
    /// With <paramref name="weak"/>, what the block leaves unset gets a weak prior, but for K, whose prior needs the catch.
    /// </summary>
    public static ProductionSetup Read(Node block, bool weak = false)
    {
        Node parameters = block.Block("parameters");
        ParameterSpec Positive(string key, ParameterSpec defaults) => defaults.Read(parameters.Optional(key));
        string? productivity = OneOf(parameters, "r", "msy", "resilience");
        string? initial = OneOf(parameters, "initial_b_k", "initial_b_bmsy");
        ParameterSpec shape =
            OneOf(parameters, "shape", "b_msy_k") == "b_msy_k"
                ? ParameterSpec.Fixed("shape", ShapeOf(parameters["b_msy_k"].Number(new Interval(0.05, 0.9))))
                : Positive("shape", new ParameterSpec("shape", Interval.Positive, 2) { IsFixed = true });
        ErrorSetup? process = ErrorSetup.ReadProcess(parameters);
        return new ProductionSetup
        {
            Productivity = productivity switch
            {
                "resilience" => DefaultPriors.R(parameters["resilience"], ParameterSet.StartOf(shape)),
                "msy" => Positive("msy", new ParameterSpec("msy", Interval.Positive)),
                _ => Positive(
                    "r",
                    weak ? DefaultPriors.R(ParameterSet.StartOf(shape)) : new ParameterSpec("r", Interval.Positive)
                ),
            },
            K = Positive("k", new ParameterSpec("k", Interval.Positive)),
            Shape = shape,
            Initial =
                initial == "initial_b_bmsy"
                    ? Positive(initial, new ParameterSpec(initial, Interval.Positive, 1.5))
                    : Positive(
                        "initial_b_k",
                        weak ? DefaultPriors.Initial : new ParameterSpec("initial_b_k", Interval.Positive, 1) { IsFixed = true }
                    ),
            Process = weak ? DefaultPriors.Process(process) : process ?? ErrorSetup.NoProcessError,
            Indices =
            [
                .. ReadIndices(block["indices"])
                    .Select(index => weak ? index with { Error = DefaultPriors.Observation(index.Error) } : index),
            ],
            Predation = block.Optional("predation") is { } predation ? ReadPredation(predation, parameters) : null,
            Window = block.Optional("window")?.Integer(5, Limits.Years) ?? Limits.Years,
        };
    }

    /// <summary>Which of several ways to state one quantity a block uses, or null.</summary>
    public static string? OneOf(Node block, params string[] keys)
    {
        string[] stated = [.. keys.Where(key => block.Optional(key) is not null)];
        if (stated.Length > 1)
            block[stated[1]].Report($"'{stated[0]}' and '{stated[1]}' say the same thing. Keep one.");
        return stated.FirstOrDefault();
    }

    private static (ParameterSpec, ParameterSpec, ErrorSetup) ReadPredation(Node block, Node parameters)
    {
        ParameterSpec Required(string key, double start) =>
            new ParameterSpec(key, Interval.Positive, start).Read(parameters[key]);
        ErrorSetup error = (block.Optional("consumption") is { } seen ? ErrorSetup.ReadObservation(seen) : null)
            ?? ErrorSetup.Estimated();
        if (error.IsZero || error.TiedTo is not null)
            block["consumption"].Report("give consumption an error of its own, above 0.");
        return (Required("max_consumption", double.NaN), Required("half_saturation", 1), error);
    }

    private static double ShapeOf(double bMsyOverK) =>
        double.IsNaN(bMsyOverK)
            ? 2
            : Brent.FindRoot(shape => new ProductionCurve(1, 1, shape).BMsy - bMsyOverK, 0.01, 100, 1e-12);

    private static IndexSetup[] ReadIndices(Node block)
    {
        if (block.Entries().Count == 0)
            throw block.Error("name at least one index, such as 'survey: {q: estimate, sd: estimate}'.");
        IndexSetup[] indices = [.. block.Entries().SelectMany(entry => IndexSetup.Read(entry.Name, entry.Value))];
        foreach (IndexSetup index in indices)
        {
            if (
                indices.Count(other => other.Name == index.Name) > 1
                || index.Name is "process" or "catch" or "consumption" or "priors"
            )
                throw index.Block.Error($"the name '{index.Name}' is taken. Give this index another.");
            string[] untied = [.. indices.Where(other => other.Error.TiedTo is null).Select(other => other.Name)];
            if (index.Error.TiedTo is { } target && !untied.Contains(target))
                throw index.Block.Error(
                    $"'cv_of' must name an index, or a period, with an error of its own, and '{target}' is not one. "
                        + $"{Spelling.Suggest(target, untied)}"
                );
        }

        return indices;
    }
}
