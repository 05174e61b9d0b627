using System.Text.Json.Nodes;
using Mse.Hcr;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>A scenario file, read and checked whole.</summary>
internal sealed class Scenario : IDisposable
{
    private readonly RulePrograms programs;
    private readonly BaseLevels levels;

    private Scenario(Node root, StudyOptions options, RulePrograms programs, CancellationToken cancellation)
    {
        Root = root;
        this.programs = programs;
        Options = options;
        Name = root.Optional("name")?.Text() ?? Path.GetFileNameWithoutExtension(root.Location.File);
        Description = root.Optional("description")?.Text().Trim() ?? "";
        int seed = root.Optional("seed")?.Integer() ?? 1;
        int replicates = root.Optional("replicates")?.Integer(1, Limits.Replicates) ?? 500;
        Seed = options.Seed ?? seed;
        Replicates = options.Replicates ?? replicates;
        if (Replicates is < 1 or > Limits.Replicates)
            throw new InputException(Invariant($"--replicates must be from 1 to {Limits.Replicates}."));
        Years = root["years"].Integer(1, Limits.Years);
        Zones = ScoringReader.ReadZones(root.Block("stock_zones"));
        Node report = root.Block("report");
        Language = report.Optional("language")?.Choice(Reporting.Language.Codes);
        Per = report.Optional("per") is { } step ? Words.Read<ReportStep>(step) : null;
        Interim = root.Optional("interim");
        Events = root.Optional("events")?.Copy();
        Node models = root["operating_models"];
        Node? leftOut = root.Optional("leave_out");
        Node procedures = root["procedures"];
        Node? baseModel = root.Optional("base_model");
        Node? objectives = root.Optional("objectives");
        Node periods = root.Block("periods");
        Start = root["start"].Month();
        Periods = periods.Try(block => ScoringReader.ReadPeriods(block, Start, Years)) ?? [];
        Objectives = objectives?.Try(block => ObjectivesReader.Read(block, MetricCatalogue.Of(Periods)))
            ?? new Objectives([], null);
        List<OperatingModel> all = models.Try(block => new OperatingModelReader(block, this, cancellation).ReadAll()) ?? [];
        AllOperatingModels = all;
        levels = new BaseLevels(baseModel, all, root.Context);
        OperatingModels = leftOut?.Try(names => ModelChoice.Without(all, names)) ?? all;
        ProcedureReader = new ProcedureReader(OperatingModels, levels, options.Plugins, programs);
        ProcedureBlocks = procedures.Try(block => block.Entries()) ?? [];
        Procedures = procedures.Try(ProcedureReader.ReadAll) ?? [];
        Labels.RequireDistinct(models, OperatingModels.Select(model => (model.Name, model.Label)));
        Labels.RequireDistinct(procedures, Procedures.Select(procedure => (procedure.Name, procedure.Description.Label)));
    }

    public Node Root { get; }

    public StudyOptions Options { get; }

    public string File => Root.Location.File;

    public InputFiles Files => Root.Context.Files;

    public string Name { get; }

    public string Description { get; }

    /// <summary>The code of its reports' language, if it states one.</summary>
    public string? Language { get; }

    public ReportStep? Per { get; }

    public int Seed { get; }

    public int Replicates { get; }

    public Month Start { get; }

    public int Years { get; }

    public StockZones Zones { get; }

    public IReadOnlyList<Period> Periods { get; }

    /// <summary>For the operating models that have none of their own.</summary>
    public Node? Interim { get; }

    /// <summary>Those that befall every operating model.</summary>
    public Node? Events { get; }

    public Objectives Objectives { get; }

    /// <summary>With those that `leave_out` names.</summary>
    public IReadOnlyList<OperatingModel> AllOperatingModels { get; }

    /// <summary>Those that are simulated.</summary>
    public IReadOnlyList<OperatingModel> OperatingModels { get; private set; }

    public bool FitsConverged => OperatingModels.All(model => model.Fit is not { Converged: false });

    public RunOrigin Origin => new() { ScenarioPath = File, InputPaths = [.. Files.Contents.Keys] };

    public OperatingModel BaseModel => levels.OperatingModel!;

    /// <summary>With grids expanded.</summary>
    public IReadOnlyList<Procedure> Procedures { get; }

    /// <summary>The procedures as they were written.</summary>
    public IReadOnlyList<(string Name, Node Value)> ProcedureBlocks { get; private set; }

    public ProcedureReader ProcedureReader { get; }

    public static bool IsAssessment(Node root) => root.Peek("type") is not null && root.Peek("operating_models") is null;

    public static Scenario Load(string path, StudyOptions options, InputFiles files, CancellationToken cancellation)
    {
        Node root = YamlFile.Load(path, files);
        if (IsAssessment(root))
            throw root.Error("this is an assessment file. Use 'mse fit', or name it under 'fit:' in a scenario.");
        var programs = new RulePrograms(options.AllowExec);
        try
        {
            return root.ReadAll(_ => new Scenario(root, options, programs, cancellation));
        }
        catch (InputException)
        {
            programs.Dispose();
            throw;
        }
    }

    /// <summary>The file with `extends`, factorials and fits resolved.</summary>
    public JsonObject ToJson()
    {
        JsonObject json = Root.ToJson()!.AsObject();
        json["operating_models"] = new JsonObject(
            OperatingModels.Select(model => KeyValuePair.Create(model.Name, model.Block.ToJson()))
        );
        return json;
    }

    /// <summary>The same study of other operating models and procedures. Dispose only of the original.</summary>
    public Scenario With(IReadOnlyList<OperatingModel> models, IReadOnlyList<(string Name, Node Value)> procedureBlocks)
    {
        var changed = (Scenario)MemberwiseClone();
        changed.OperatingModels = models;
        changed.ProcedureBlocks = procedureBlocks;
        return changed;
    }

    public void Dispose() => programs.Dispose();
}
