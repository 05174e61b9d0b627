namespace Mse.Assessment;

/// <summary>An assessment file, read and checked.</summary>
internal sealed class AssessmentFile
{
    private readonly AssessmentReader reader;

    private AssessmentFile(Node root)
    {
        Root = root;
        _ = root.Optional("format");
        reader = Registry<AssessmentReader>.All[root["type"].Choice(Registry<AssessmentReader>.All.Keys)];
        Name = root.Optional("name")?.Text() ?? Path.GetFileNameWithoutExtension(root.Location.File);
        Description = root.Optional("description")?.Text() ?? "";
        Truth = root.Block("simulate").Optional("truth");
        Changes = root.Block("sensitivities").Entries();
        root.Peek("sensitivities")?.Peek("base")?.Report("results call the file's own fit 'base'. Give this run another name.");
        RiskLevels = StockStatus.ReadLevels(root);

        // These are read after the model, which may stop at an error of its own.
        foreach (string key in (string[])["method", "seed", "sampler", "optimiser", "diagnostics"])
            _ = root.Optional(key);
        Model = ReadModel(root, default);
        Settings = FitSettings.Read(root, Model.Outline);
        Diagnostics = DiagnosticSettings.Read(root.Block("diagnostics"), Model, Settings.Method);
    }

    public Node Root { get; }

    public string Name { get; }

    public string Description { get; }

    public AssessmentModel Model { get; }

    public FitSettings Settings { get; }

    public DiagnosticSettings Diagnostics { get; }

    /// <summary>The shares of the reference biomass whose risks are tabled.</summary>
    public double[] RiskLevels { get; }

    /// <summary>The true values for `mse simulate`.</summary>
    public Node? Truth { get; }

    /// <summary>Each named sensitivity run: this file with some keys changed.</summary>
    public IReadOnlyList<(string Name, AssessmentFile File)> Sensitivities { get; private set; } = [];

    private IReadOnlyList<(string Name, Node Value)> Changes { get; }

    /// <summary>Reads the file, its data and its sensitivity runs, and throws every error in them.</summary>
    public static AssessmentFile Load(string path, InputFiles files, Location? namedAt = null) =>
        Read(YamlFile.Load(path, files, namedAt));

    /// <summary>Reads it to fit, which takes no notice of `simulate`.</summary>
    public static AssessmentFile Read(Node root)
    {
        AssessmentFile file = root.Without("simulate").ReadAll(node => new AssessmentFile(node));
        file.Sensitivities =
        [
            .. file.Changes.Select(change => (change.Name, Read(Apply(root.Without("sensitivities"), change.Value)))),
        ];
        return file;
    }

    /// <summary>Reads it to simulate data, which a `design` may stand in for.</summary>
    public static AssessmentFile ReadToSimulate(Node root) => root.Copy().ReadAll(node => new AssessmentFile(node));

    /// <summary>Reads all of it without fitting, and says in a few lines what it holds.</summary>
    public static IReadOnlyList<string> Check(Node root)
    {
        AssessmentFile? simulated = root.Peek("simulate") is null ? null : ReadToSimulate(root);
        if (simulated is not null)
            DataSimulation.ReadTruth(simulated);
        AssessmentFile file = root.Peek("simulate")?.Peek("design") is null ? Read(root) : simulated!;
        return
        [
            $"{file.Name}: {file.Model.Outline.Description}",
            Invariant(
                $"Method {file.Root["method"].Text()}, with {file.Model.Parameters.FreePlaces().Length} estimated parameters."
            ),
            .. file.Changes.Count == 0
                ? []
                : new[] { $"Sensitivity runs: {string.Join(", ", file.Changes.Select(run => run.Name))}." },
        ];
    }

    /// <summary>The model without its last data. It throws <see cref="InputException"/> if too few are left.</summary>
    public AssessmentModel Cut(DataCut cut)
    {
        Node copy = Root.Copy();
        AssessmentModel model = ReadModel(copy, cut);
        copy.ThrowIfErrors();
        return model;
    }

    private static Node Apply(Node root, Node changes)
    {
        if (!changes.IsMap)
            throw changes.Error("expected the keys that this run changes, such as {parameters: {shape: 1}}.");
        if (changes.Peek("sensitivities") is { } nested)
            throw nested.Error("a sensitivity run cannot have runs of its own. Move them up a level.");
        foreach (Node path in changes.Peek("without")?.OneOrMore() ?? [])
        {
            if (path.Text().Split('.').Aggregate((Node?)root, (node, key) => node?.Peek(key)) is null)
                throw path.Error($"there is no key '{path.Text()}' to leave out. Give its whole path, such as indices.survey.");
            root = root.Without(path.Text());
        }

        return root.Merge(changes.Without("without"));
    }

    private AssessmentModel ReadModel(Node root, DataCut cut)
    {
        AssessmentModel model = reader(root, cut);
        model.Source = root.Location;
        return model;
    }
}
