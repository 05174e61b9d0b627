namespace Mse.Reporting;

/// <summary>What the explorer says of stresses, of models left out, and of changes that it cannot make.</summary>
internal static class MeetingWords
{
    public static string TrialLabel => Say("Rule on trial");

    /// <summary>The study's name, which says if the models are no longer the scenario's own.</summary>
    public static string Title(Choices choices) =>
        choices.Stress is null ? choices.Title : Say($"{choices.Title}, under a stress");

    /// <summary>How the operating models differ from the scenario's.</summary>
    public static string[] Departures(Choices choices)
    {
        string[] off =
        [
            .. choices
                .Study.OperatingModels.Where(model => choices.ModelsOff.Contains(model.Name))
                .Select(model => Quoted(model.Label ?? model.Name)),
        ];
        string?[] sentences =
        [
            choices.Stress is { } stress ? Describe(stress, choices.Study) : null,
            off.Length > 0 ? Say($"These operating models are left out: {Listed(off):models}.") : null,
        ];
        return [.. sentences.OfType<string>()];
    }

    /// <summary>The scenario's own words, after those.</summary>
    public static string Description(Choices choices) => $"{Join(Departures(choices))}\n\n{choices.Study.Description}".Trim();

    public static string FilesChanged(IReadOnlyList<string> names) =>
        Say(
            $"These files have changed since the page read them: {Listed(names):files}. "
                + $"A run of the downloaded scenario will use them as they are now, and may give other figures."
        );

    public static string Name(StressKind kind) =>
        kind switch
        {
            StressKind.Recruitment => Say("Recruitment failure"),
            StressKind.NaturalMortality => Say("Higher natural mortality"),
            StressKind.Growth => Say("Slower growth"),
            StressKind.CarryingCapacity => Say("Lower carrying capacity"),
            _ => Say("Effort creep"),
        };

    public static string Of(Problem problem)
    {
        string min = Editable(problem.Allowed.Lower);
        string max = Editable(problem.Allowed.Upper);
        return problem.Kind switch
        {
            ProblemKind.NeedsNumber when !double.IsFinite(problem.Change.Number) => Say(
                $"Write a number such as {Editable(1234.5):sample}, with no thousands separator."
            ),
            ProblemKind.NeedsNumber when problem.Change.Number <= problem.Allowed.Lower => problem.Allowed.OpenLower
                ? Say($"Give a number above {min}.")
                : Say($"Give a number of at least {min}."),
            ProblemKind.NeedsNumber => problem.Allowed.OpenUpper
                ? Say($"Give a number under {max}.")
                : Say($"Give a number of at most {max}."),
            ProblemKind.NeedsWholeNumber => Say($"Give a whole number from {min} to {max}."),
            ProblemKind.NeedsName => Say($"Give the rule a name of 1 to {Choices.MaxNameLength:most} letters."),
            ProblemKind.NameTaken => Say("Another rule has this name."),
            ProblemKind.TooManyPins => Say($"At most {Choices.MaxPins:most} rules can be pinned. Remove one first."),
            ProblemKind.CannotPin => Say("These settings are impossible, or are pinned already."),
            ProblemKind.NeedsReferenceModel => Say("Keep a reference model on. To see another model, choose it under “Draw”."),
            _ => Refusal(problem.Message),
        };
    }

    // The readers speak English. These are the refusals that sliding can bring about.
    private static string Refusal(string english)
    {
        bool Has(string words) => english.Contains(words, StringComparison.Ordinal);
        return Has("must be above the limit") ? Say("The trigger must be above the limit.")
            : Has("is above") ? Say("The lowest advice cannot be above the highest.")
            : Has("Add 'initial:'")
                ? Say("This builds on the last advice. Give the advice before the start, under “More settings”.")
            : Has("the shares add up") ? Say("The shares add up to more than 1. Lower another first.")
            : StoredWords.InEnglish(english);
    }

    private static string Describe(Stress stress, StudyDescription study)
    {
        Month first = study.FirstMonth + 12 * (stress.FirstYear - study.FirstMonth.Year);
        Month last = first + (Math.Min(12 * stress.Years, study.Months - (first - study.FirstMonth)) - 1);
        string share = AsPercent(Number(stress.Percent, 6));
        string change = stress.Kind switch
        {
            StressKind.Recruitment => Say($"From {first} to {last}, recruitment is {share} lower."),
            StressKind.NaturalMortality => Say($"From {first} to {last}, natural mortality is {share} higher."),
            StressKind.Growth => Say($"From {first} to {last}, growth is {share} slower."),
            StressKind.CarryingCapacity => Say($"From {first} to {last}, the carrying capacity is {share} lower."),
            _ => Say($"From {first} to {last}, effort becomes {share} more effective at the start of each year, and stays so."),
        };
        return Join(Say("An assumed stress is added to every operating model."), change);
    }
}
