namespace Mse.Results;

/// <summary>What a meeting does to one control.</summary>
/// <param name="Kind">The kind of control.</param>
/// <param name="Key">Which one, where there are several: a setting's path, or the name of a rule or a model.</param>
/// <param name="Text">What was typed or chosen.</param>
internal sealed record Change(ChangeKind Kind, string Key = "", string Text = "")
{
    /// <summary>The text as a number, or NaN.</summary>
    public double Number { get; init; } = double.NaN;

    public bool SwitchesOff => Key.StartsWith("limits.", StringComparison.Ordinal) && Text.Trim() is "-" or "–" or "−";

    /// <summary>Null if its number is allowed.</summary>
    public Problem? Outside(Interval allowed, bool isWhole) =>
        allowed.Contains(Number) && (!isWhole || double.IsInteger(Number))
            ? null
            : new Problem(this, isWhole ? ProblemKind.NeedsWholeNumber : ProblemKind.NeedsNumber) { Allowed = allowed };
}

internal enum ChangeKind
{
    /// <summary>Tries the scenario's procedure that the text names.</summary>
    Start,

    /// <summary>A blank text gives the setting back to the scenario, and a dash switches a limit off.</summary>
    Setting,
    Reset,
    Pin,
    Unpin,

    /// <summary>Goes on from a pinned rule.</summary>
    Edit,

    /// <summary>Takes back the last start, reset, edit or removal.</summary>
    Undo,

    /// <summary>Switches an operating model on, or with a blank text off.</summary>
    Model,
    Stress,
    StressPercent,
    StressFirstYear,
    StressYears,

    /// <summary>The operating model to draw. Blank for the report's first view.</summary>
    View,

    /// <summary>Follows one future, or with a blank text compares the rules.</summary>
    Follow,
    Future,

    /// <summary>The key is the language's code, and the text its name for the rule on trial.</summary>
    Language,
}

/// <summary>Why a change could not be made. It is shown beside that control, which keeps what was typed.</summary>
internal sealed record Problem(Change Change, ProblemKind Kind)
{
    public Interval Allowed { get; init; }

    /// <summary>The words of the procedure's reader, in English.</summary>
    public string Message { get; init; } = "";
}

internal enum ProblemKind
{
    NeedsNumber,
    NeedsWholeNumber,
    Refused,
    NeedsName,
    NameTaken,
    TooManyPins,
    CannotPin,
    NeedsReferenceModel,
}
