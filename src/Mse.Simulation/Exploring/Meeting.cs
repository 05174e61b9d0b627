using System.Text.RegularExpressions;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>The rules to compare and the models to meet, with the choices that made them.</summary>
internal sealed record Question(Choices Choices, IReadOnlyList<ChosenRule> Rules);

/// <summary>Keeps a meeting's choices, and takes or refuses each change. It serves one thread at a time.</summary>
internal sealed partial class Meeting
{
    private const int MostUndone = 50;

    private readonly Scenario scenario;
    private readonly Dictionary<string, Lazy<StartingRule>> starts;
    private readonly string trialName;
    private readonly List<(ChosenRule[] Pins, RuleOnTrial Trial, int Colour)> earlier = [];
    private List<ChosenRule> pins;
    private RuleOnTrial trial;
    private int trialColour;
    private Choices choices;

    public Meeting(Scenario scenario, StudyDescription study, string language, string trialLabel)
    {
        this.scenario = scenario;
        IReadOnlyList<(string Name, Node Value)> blocks = scenario.ProcedureBlocks;
        starts = blocks.ToDictionary(one => one.Name, one => new Lazy<StartingRule>(() => new(scenario, one.Name, one.Value)));
        pins =
        [
            .. blocks
                .Where(one => one.Value.Peek("grid") is null)
                .Take(Choices.MaxPins)
                .Select((one, place) => AsWritten(one.Name) with { Colour = place }),
        ];
        trialColour = pins.Count;
        trialName = FreeName("on_trial");
        string first = blocks.FirstOrDefault(one => one.Value.Peek("tune") is not null).Name
            ?? scenario.Procedures.OrderBy(procedure => procedure.Policy.Rule.IsConstant).First().Family;
        trial = new RuleOnTrial(AsWritten(first), trialName, FreeLabel(trialLabel));
        choices = new Choices
        {
            Title = scenario.Name,
            Study = study,
            Language = language,
            Procedures = [.. blocks.Select(one => (one.Name, one.Value.Peek("label")?.Text().Trim() ?? one.Name))],
            Start = trial.Rule.Procedure.Description,
            Trial = trial.Rule.Procedure.Description,
            Settings = [],
            Pins = [],
            TrialPlace = 0,
            ModelsOff = [],
            Stresses = Stresses.FeltBy(scenario.AllOperatingModels),
        };
        Question = Ask(null);
    }

    public Question Question { get; private set; }

    /// <summary>Throws an <see cref="InputException"/> for a change that none of the page's controls could make.</summary>
    public void Apply(Change change)
    {
        Problem? problem = change.Kind switch
        {
            ChangeKind.Pin => Pin(change),
            ChangeKind.Model => Switch(change),
            ChangeKind.StressPercent or ChangeKind.StressFirstYear or ChangeKind.StressYears => Adjust(change),
            ChangeKind.Future => Follow(change),
            _ => Choose(change),
        };
        choices = choices with { Revision = choices.Revision + 1 };
        Question = Ask(problem);
    }

    private Question Ask(Problem? problem)
    {
        int place = pins.FindIndex(pin => pin.Identity == trial.Rule.Identity);
        choices = choices with
        {
            Start = trial.Rule.Start.AsWritten.Procedure.Description,
            Trial = trial.Rule.Procedure.Description,
            Settings = [.. trial.Settings],
            Pins = [.. pins.Select(pin => pin.Procedure.Description)],
            TrialPlace = place < 0 ? pins.Count : place,
            Colours = [.. pins.Select(pin => pin.Colour), trialColour],
            CanUndo = earlier.Count > 0,
            Problems = problem is null ? trial.Problems : [.. trial.Problems, problem],
        };
        return new Question(choices, place < 0 ? [.. pins, trial.Rule] : [.. pins]);
    }

    // These cannot be refused, but for a setting, whose problems last until it is mended.
    private Problem? Choose(Change change)
    {
        switch (change.Kind)
        {
            case ChangeKind.Setting:
                trial.Set(change);
                break;
            case ChangeKind.Start:
                Try(AsWritten(Known(change.Text, starts.Keys)));
                break;
            case ChangeKind.Reset:
                Try(trial.Rule.Start.AsWritten);
                break;
            case ChangeKind.Edit:
                Try(Pinned(change.Key));
                break;
            case ChangeKind.Unpin:
                ChosenRule removed = Pinned(change.Key);
                Remember();
                pins.Remove(removed);
                break;
            case ChangeKind.Undo when earlier is [.., var last]:
                earlier.RemoveAt(earlier.Count - 1);
                last.Trial.Relabel(trial.Rule.Label);
                pins = [.. last.Pins];
                trial = last.Trial;
                trialColour = last.Colour;
                break;
            case ChangeKind.Stress:
                choices = choices with { Stress = change.Text == "" ? null : UsualStress(change.Text) };
                break;
            case ChangeKind.View:
                choices = choices with
                {
                    View = change.Text == "" ? null : Known(change.Text, ModelsOn(choices.ModelsOff).Select(NameOf)),
                };
                break;
            case ChangeKind.Follow:
                choices = choices with { IsFollowing = change.Text != "" };
                break;
            case ChangeKind.Language:
                choices = choices with { Language = change.Key };
                trial.Relabel(FreeLabel(change.Text));
                break;
        }

        return null;
    }

    private void Try(ChosenRule rule)
    {
        Remember();
        trial = new RuleOnTrial(rule, trialName, trial.Rule.Label);
    }

    private void Remember()
    {
        if (earlier.Count == MostUndone)
            earlier.RemoveAt(0);
        earlier.Add(([.. pins], trial, trialColour));
    }

    private Problem? Pin(Change change)
    {
        string label = change.Text.Trim();
        if (trial.Problems.Count > 0 || choices.IsTrialPinned)
            return new Problem(change, ProblemKind.CannotPin);
        if (pins.Count == Choices.MaxPins)
            return new Problem(change, ProblemKind.TooManyPins);
        if (label.Length is 0 or > Choices.MaxNameLength || label.Any(char.IsControl))
            return new Problem(change, ProblemKind.NeedsName);
        if (label == trial.Rule.Label || FreeLabel(label) != label)
            return new Problem(change, ProblemKind.NameTaken);
        string name = NotLetters().Replace(label.ToLowerInvariant(), "_").Trim('_');
        pins.Add(
            trial.Rule.Start.With(trial.Rule.Changes, FreeName(name == "" ? "rule" : name), label) with
            {
                Colour = trialColour,
            }
        );
        trialColour = Enumerable.Range(0, pins.Count + 1).Except(pins.Select(pin => pin.Colour)).First();

        // Going further back would lose this pin.
        earlier.Clear();
        return null;
    }

    private Problem? Switch(Change change)
    {
        string name = Known(change.Key, scenario.OperatingModels.Select(NameOf));
        string[] off = [.. change.Text == "" ? choices.ModelsOff.Union([name]) : choices.ModelsOff.Except([name])];
        if (!ModelChoice.CanBeScored(ModelsOn(off)))
            return new Problem(change, ProblemKind.NeedsReferenceModel);
        choices = choices with { ModelsOff = off, View = off.Contains(choices.View) ? null : choices.View };
        return null;
    }

    private Problem? Adjust(Change change)
    {
        Stress stress = choices.Stress ?? throw new InputException("there is no stress to adjust.");
        (Interval allowed, Stress adjusted) = change.Kind switch
        {
            ChangeKind.StressPercent => (Stresses.Percents(stress.Kind), stress with { Percent = change.Number }),
            ChangeKind.StressYears => (new Interval(1, scenario.Years), stress with { Years = (int)change.Number }),
            _ => (
                new Interval(scenario.Start.Year, scenario.Start.Year + scenario.Years - 1),
                stress with
                {
                    FirstYear = (int)change.Number,
                }
            ),
        };
        Problem? problem = change.Outside(allowed, isWhole: change.Kind != ChangeKind.StressPercent);
        if (problem is null)
            choices = choices with { Stress = adjusted };
        return problem;
    }

    private Problem? Follow(Change change)
    {
        Problem? problem = change.Outside(new Interval(1, scenario.Replicates), isWhole: true);
        if (problem is null)
            choices = choices with { Future = (int)change.Number };
        return problem;
    }

    private Stress UsualStress(string word)
    {
        Known(word, choices.Stresses.Select(Words.Of));
        return Stresses.Usual(choices.Stresses.First(kind => Words.Of(kind) == word), scenario);
    }

    private ChosenRule AsWritten(string name) => starts[name].Value.AsWritten;

    private ChosenRule Pinned(string name) =>
        pins.Find(pin => pin.Name == name) ?? throw new InputException($"no rule is pinned as '{name}'.");

    private OperatingModel[] ModelsOn(IReadOnlyList<string> off) =>
        [.. scenario.OperatingModels.Where(model => !off.Contains(model.Name))];

    private string FreeName(string wanted) =>
        Free(wanted, "_", name => name == trialName || starts.ContainsKey(name) || pins.Exists(pin => pin.Name == name));

    private string FreeLabel(string wanted) => Free(wanted, " ", label => pins.Exists(pin => pin.Label == label));

    private static string Free(string wanted, string joint, Func<string, bool> isTaken) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(count => count == 1 ? wanted : Invariant($"{wanted}{joint}{count}"))
            .First(name => !isTaken(name));

    private static string NameOf(OperatingModel model) => model.Name;

    private static string Known(string name, IEnumerable<string> known) =>
        known.Contains(name) ? name : throw new InputException($"'{name}' is not one of the choices.");

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex NotLetters();
}
