namespace Mse.Reporting;

/// <summary>The explorer's controls, as their template sees them.</summary>
internal sealed class ControlPanel(Choices choices, Answer? answer)
{
    private const int FewModels = 6;

    public string Title => choices.Title;

    public string Language => choices.Language;

    public IEnumerable<Option> Languages =>
        Reporting
            .Language.Codes.Union([choices.Language])
            .Select(code => new Option(code, OwnName(code), code == choices.Language));

    public IEnumerable<Option> Starts =>
        choices.Procedures.Select(one => new Option(one.Name, one.Label, one.Name == choices.Start.Name));

    public string Colour => Palette.Hex(choices.Colours[choices.TrialPlace]);

    public ReportChart? Diagram { get; } = choices.Trial.Shape is { } shape ? ChartPlot.Draw(DiagramOf(choices, shape)) : null;

    public string Described => RuleSection.Described(choices.Trial);

    public IEnumerable<Field> Settings => choices.Settings.Where(setting => setting.IsChief).Select(FieldOf);

    public IReadOnlyList<Field> MoreSettings => [.. choices.Settings.Where(setting => !setting.IsChief).Select(FieldOf)];

    public bool IsChanged => choices.Settings.Any(setting => setting.IsChanged);

    public bool CanUndo => choices.CanUndo;

    /// <summary>The names of the input files that have changed on disk since they were read.</summary>
    public IReadOnlyList<string> ChangedFiles { get; init; } = [];

    public string FileWarning => ChangedFiles.Count == 0 ? "" : MeetingWords.FilesChanged(ChangedFiles);

    public bool IsImpossible => choices.Problems.Any(problem => problem.Change.Kind == ChangeKind.Setting);

    /// <summary>Empty unless the rule on trial is one of the pins.</summary>
    public string SameAs =>
        choices.IsTrialPinned ? Say($"These are the settings of {Quoted(LabelOf(choices.Pins[choices.TrialPlace])):rule}.") : "";

    public Field Pin => Plain(ChangeKind.Pin, Say("Name"), "");

    public IEnumerable<ProcedureKey> Pins =>
        choices.Pins.Select((pin, place) => new ProcedureKey(pin.Name, LabelOf(pin), Palette.Hex(choices.Colours[place])));

    public IEnumerable<Option> Models =>
        choices.Study.OperatingModels.Select(model => new Option(model.Name, LabelOf(model), IsOn(model)));

    public bool HasManyModels => choices.Study.OperatingModels.Count > FewModels;

    public string ModelProblem => ProblemAt(ChangeKind.Model, key: null) is { } problem ? MeetingWords.Of(problem) : "";

    public IEnumerable<Option> Stresses =>
        choices
            .Stresses.Select(kind => new Option(Words.Of(kind), MeetingWords.Name(kind), kind == choices.Stress?.Kind))
            .Prepend(new Option("", Say("None"), choices.Stress is null));

    public IReadOnlyList<Field> StressFields =>
        choices.Stress is { } stress
            ?
            [
                Plain(ChangeKind.StressPercent, Say("Size (%)"), Editable(stress.Percent)),
                Plain(ChangeKind.StressFirstYear, Say("First year"), Editable(stress.FirstYear)),
                Plain(ChangeKind.StressYears, Say("Years"), Editable(stress.Years)),
            ]
            : [];

    /// <summary>The first has no name. It is the weighted set, or else the model that the first table is about.</summary>
    public IReadOnlyList<Option> Views
    {
        get
        {
            OperatingModelDescription[] on = [.. choices.Study.OperatingModels.Where(IsOn)];
            OperatingModelDescription[] weighed =
            [
                .. on.Where(model => on.Length == 1 || model is { Role: Role.Reference, Weight: > 0 }),
            ];
            bool isFirst = choices.View is null || (weighed.Length == 1 && weighed[0].Name == choices.View);
            string first =
                weighed.Length == 1 ? LabelOf(weighed[0]) : Say($"The weighted set of {weighed.Length:count} reference models");
            return
            [
                new Option("", first, isFirst),
                .. on.Except(weighed.Length == 1 ? weighed : [])
                    .Select(model => new Option(model.Name, LabelOf(model), model.Name == choices.View)),
            ];
        }
    }

    public bool IsFollowing => choices.IsFollowing;

    public Field Future => Plain(ChangeKind.Future, Say("Future"), Editable(choices.Future));

    public int Futures => answer?.Choices.Revision == choices.Revision ? answer.Futures : 0;

    public int Replicates => choices.Study.Replicates;

    public string Status =>
        answer?.Choices.Revision != choices.Revision ? Say("Simulating…")
        : answer.Failure is not null ? Say("The simulation stopped.")
        : answer.IsFinal ? Say($"Futures in each model: {Whole(Replicates):all}.")
        : Say($"Futures so far: {Whole(Futures):done} of {Whole(Replicates):all}. The figures will still move.");

    // The rule that it started as lies behind it, and holds the axes still.
    private static Chart DiagramOf(Choices choices, RuleShape shape)
    {
        RuleShape start = choices.Start.Shape!;
        Chart chart = RuleDiagram.Of(choices.Trial, choices.Colours[choices.TrialPlace], choices.Study);
        return chart with
        {
            Layers = [new Layer(Mark.ThinLine, "", start.X, start.Y, Colour: Palette.Grey), .. chart.Layers],
            YRange = [0, 1.4 * start.Y.Concat(shape.Y).Max()],
            Small = true,
        };
    }

    private static string OwnName(string code) =>
        code switch
        {
            "en" => "English",
            "es" => "Español",
            "fr" => "Français",
            "pt" => "Português",
            "nl" => "Nederlands",
            _ => code,
        };

    private static string LabelOf(ProcedureDescription procedure) => procedure.Label ?? procedure.Name;

    private static string LabelOf(OperatingModelDescription model) =>
        model.Role == Role.Robustness ? Say($"{model.Label ?? model.Name:model} (robustness test)") : model.Label ?? model.Name;

    private bool IsOn(OperatingModelDescription model) => !choices.ModelsOff.Contains(model.Name);

    private Problem? ProblemAt(ChangeKind kind, string? key) =>
        choices.Problems.FirstOrDefault(problem => problem.Change.Kind == kind && (key is null || problem.Change.Key == key));

    private Field Plain(ChangeKind kind, string label, string text, string key = "") =>
        ProblemAt(kind, key) is { } problem
            ? new Field(
                Words.Of(kind),
                key,
                label,
                problem.Change.Text == "" ? text : problem.Change.Text,
                MeetingWords.Of(problem)
            )
            : new Field(Words.Of(kind), key, label, text, "");

    private Field FieldOf(Setting setting) =>
        Plain(ChangeKind.Setting, SettingWords.Name(setting), Editable(setting.Value), setting.Path) with
        {
            Unit = SettingWords.Unit(setting, choices.Trial.Shape, choices.Study),
            Slider = new Slider(
                setting.From,
                setting.To,
                setting.Step,
                double.IsFinite(setting.Value) ? setting.Value : setting.From
            ),
            IsChanged = setting.IsChanged,
        };

    internal sealed record Option(string Value, string Label, bool IsChosen);

    internal sealed record Slider(double From, double To, double Step, double Value);

    /// <summary>A box to type in. The kind and the key are those of the <see cref="Change"/> that it makes.</summary>
    internal sealed record Field(string Kind, string Key, string Label, string Text, string Problem)
    {
        public string Id => Key == "" ? Kind : $"{Kind}-{Uri.EscapeDataString(Key)}";

        public string Unit { get; init; } = "";

        public Slider? Slider { get; init; }

        public bool IsChanged { get; init; }
    }
}
