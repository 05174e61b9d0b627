namespace Mse.Results;

/// <summary>All that a meeting has chosen, and may choose, as its page shows it.</summary>
internal sealed record Choices
{
    /// <summary>With the rule on trial, they fill the report's palette.</summary>
    public const int MaxPins = 11;
    public const int MaxNameLength = 60;

    /// <summary>Counts the changes.</summary>
    public int Revision { get; init; }

    public required string Title { get; init; }

    /// <summary>The scenario as it was written.</summary>
    public required StudyDescription Study { get; init; }

    public required string Language { get; init; }

    /// <summary>The scenario's procedures, with a grid as one.</summary>
    public required IReadOnlyList<(string Name, string Label)> Procedures { get; init; }

    /// <summary>The one that the rule on trial started as.</summary>
    public required ProcedureDescription Start { get; init; }

    /// <summary>The rule on trial, at its last possible settings.</summary>
    public required ProcedureDescription Trial { get; init; }

    public required IReadOnlyList<Setting> Settings { get; init; }

    public required IReadOnlyList<ProcedureDescription> Pins { get; init; }

    /// <summary>The trial's place among the rules compared: that of a pin with the same settings, or else the last.</summary>
    public required int TrialPlace { get; init; }

    /// <summary>Each compared rule's place in the palette, which it keeps while it is on the page.</summary>
    public IReadOnlyList<int> Colours { get; init; } = [];

    public bool CanUndo { get; init; }

    public required IReadOnlyList<string> ModelsOff { get; init; }

    /// <summary>Those that every operating model can feel.</summary>
    public required IReadOnlyList<StressKind> Stresses { get; init; }

    public Stress? Stress { get; init; }

    /// <summary>The name of the operating model to draw. Null for the report's first view.</summary>
    public string? View { get; init; }

    public bool IsFollowing { get; init; }

    /// <summary>The future to follow, from 1.</summary>
    public int Future { get; init; } = 1;

    public IReadOnlyList<Problem> Problems { get; init; } = [];

    public bool IsTrialPinned => TrialPlace < Pins.Count;
}

/// <summary>A number of a procedure, with the range of its slider.</summary>
/// <param name="Path">Such as `rule.trigger`, or `rule.trigger.times_msy`.</param>
/// <param name="Value">NaN where the procedure has none.</param>
/// <param name="Allowed">What its reader accepts.</param>
internal sealed record Setting(string Path, double Value, Interval Allowed)
{
    public const string TimesMsy = ".times_msy";

    public bool IsWhole { get; init; }

    /// <summary>What a level is a level of.</summary>
    public RuleAxis? Quantity { get; init; }

    /// <summary>For a multiple of the level at MSY, what that comes to.</summary>
    public double Level { get; init; } = double.NaN;

    public double From { get; init; }

    public double To { get; init; }

    public double Step { get; init; }

    /// <summary>Whether it is shown before the reader asks for more.</summary>
    public bool IsChief { get; init; }

    /// <summary>Whether the meeting has set it.</summary>
    public bool IsChanged { get; init; }

    public bool IsTimesMsy => Path.EndsWith(TimesMsy, StringComparison.Ordinal);

    /// <summary>The path less `times_msy`.</summary>
    public string Stem => IsTimesMsy ? Path[..^TimesMsy.Length] : Path;
}

/// <summary>A change for the worse in every operating model, for some years of the run.</summary>
internal sealed record Stress(StressKind Kind, double Percent, int FirstYear, int Years);

/// <summary>Each is the key of an event.</summary>
internal enum StressKind
{
    Recruitment,
    NaturalMortality,
    Growth,
    CarryingCapacity,

    /// <summary>Effort creep: the percentage is added each year, and stays.</summary>
    Catchability,
}
