namespace Mse.Reporting;

/// <summary>A rule's advice against what it looks at, in the scenario's own units, as its settings are.</summary>
internal static class RuleDiagram
{
    /// <summary>The procedure must have a shape.</summary>
    public static Chart Of(ProcedureDescription procedure, int colour, StudyDescription study)
    {
        RuleShape shape = procedure.Shape!;
        Layer[] layers =
        [
            new(Mark.Line, "", shape.X, shape.Y, Colour: colour),
            new(Mark.Vertical, $"{Say("limit")} {Number(shape.Limit)}", [shape.Limit], [], Colour: Palette.Red),
            new(Mark.Vertical, $"{Say("trigger")} {Number(shape.Trigger)}", [shape.Trigger], [], Colour: Palette.Grey),
        ];
        return new Chart(procedure.Label ?? procedure.Name, Label(shape.XAxis, study), Label(shape.YAxis, study), layers)
        {
            YRange = [0, 1.55 * shape.Y.DefaultIfEmpty().Max()],
        };
    }

    public static string FAxis(StudyDescription study) => study.IsAtMsy ? Say("F / MSY level") : Say("F / reference level");

    public static string Label(RuleAxis? axis, StudyDescription study) =>
        axis switch
        {
            RuleAxis.CatchRate => $"{Say("Catch-rate index")} ({Unit(axis, study)})",
            RuleAxis.Index => Say("Index (in its own unit)"),
            RuleAxis.IndexSlope => Say("Slope of the log index (per year)"),
            RuleAxis.SsbRatio => Say("Estimated stock / reference"),
            RuleAxis.Ssb => $"{Say("Forecast SSB")} ({Unit(axis, study)})",
            RuleAxis.EffortPerMonth => $"{Say("Effort")} ({Unit(axis, study)})",
            RuleAxis.CatchPerYear => $"{Say("Catch limit")} ({Unit(axis, study)})",
            RuleAxis.FPerYear => Say("F (per year)"),
            RuleAxis.FRatio => FAxis(study),
            RuleAxis.Change => Say("New advice / last advice"),
            _ => Say("In the rule's own unit"),
        };

    /// <summary>The unit, or where there is none what the number is.</summary>
    public static string Unit(RuleAxis? axis, StudyDescription study)
    {
        Units units = RunView.UnitsOf(study);
        return axis switch
        {
            RuleAxis.CatchRate => StoredWords.Of(units.CatchRate),
            RuleAxis.Ssb => StoredWords.Of(units.Biomass),
            RuleAxis.EffortPerMonth => Display.AMonth(units.Effort),
            RuleAxis.CatchPerYear => Display.AYear(units.Catch),
            _ => Label(axis, study),
        };
    }
}
