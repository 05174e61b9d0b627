using Mse.Results;

namespace Mse.Simulation;

/// <summary>The rule under the controls: what was typed into them, and the last rule that this made.</summary>
internal sealed class RuleOnTrial
{
    private const string Allocation = "allocation.";

    private readonly OrderedDictionary<string, Change> typed = [];
    private readonly string name;

    public RuleOnTrial(ChosenRule from, string name, string label)
    {
        this.name = name;
        Rule = from.Start.With(from.Changes, name, label);
        foreach ((string path, double value) in from.Changes)
            typed[path] = new Change(ChangeKind.Setting, path, double.IsNaN(value) ? "-" : "") { Number = value };
    }

    /// <summary>At the last settings that were possible.</summary>
    public ChosenRule Rule { get; private set; }

    public IReadOnlyList<Problem> Problems { get; private set; } = [];

    /// <summary>As they were typed, even where that is not yet a rule.</summary>
    public IEnumerable<Setting> Settings =>
        Rule.Settings.Select(setting =>
            typed.TryGetValue(setting.Path, out Change? change)
                ? setting with
                {
                    Value = change.Number,
                    IsChanged = true,
                }
                : setting
        );

    public void Relabel(string label) => Rule = Rule.Start.With(Rule.Changes, name, label);

    public void Set(Change change)
    {
        if (Rule.Settings.All(setting => setting.Path != change.Key))
            throw new InputException($"this rule has no setting '{change.Key}'.");
        typed.Remove(change.Key);
        if (!string.IsNullOrWhiteSpace(change.Text))
            typed[change.Key] = change;
        if (change.Key.StartsWith(Allocation, StringComparison.Ordinal))
            ShareTheRest(change);
        string culprit = Problems.FirstOrDefault(problem => problem.Kind == ProblemKind.Refused)?.Change.Key ?? change.Key;
        Problems = [.. typed.Values.Select(OutOfRange).OfType<Problem>()];
        if (Problems.Count > 0)
            return;
        try
        {
            Rule = Rule.Start.With(typed.ToDictionary(one => one.Key, one => one.Value.Number), name, Rule.Label);
        }
        catch (InputException bad)
        {
            // It stays beside the setting that first brought it about.
            Problems = [new Problem(typed.GetValueOrDefault(culprit, change), ProblemKind.Refused) { Message = bad.Errors[0] }];
        }
    }

    // Where the fleets share the whole, what one gains the others lose, in proportion.
    private void ShareTheRest(Change change)
    {
        Setting[] shares = [.. Rule.Settings.Where(setting => setting.Path.StartsWith(Allocation, StringComparison.Ordinal))];
        if (Math.Abs(shares.Sum(share => share.Value) - 1) > 0.005)
            return;
        Setting[] others = [.. shares.Where(share => share.Path != change.Key)];
        double rest = others.Sum(share => share.Value);
        foreach (Setting other in others)
        {
            double part = rest > 0 ? other.Value / rest : 1.0 / others.Length;
            if (!typed.ContainsKey(change.Key))
                typed.Remove(other.Path);
            else if (Interval.Share.Contains(change.Number))
                typed[other.Path] = new Change(ChangeKind.Setting, other.Path)
                {
                    Number = Math.Round((1 - change.Number) * part, 12),
                };
        }
    }

    private Problem? OutOfRange(Change change)
    {
        Setting setting = Rule.Settings.First(one => one.Path == change.Key);
        return change.SwitchesOff ? null : change.Outside(setting.Allowed, setting.IsWhole);
    }
}
