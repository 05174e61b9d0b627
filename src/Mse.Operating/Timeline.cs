namespace Mse.Operating;

/// <summary>The multipliers in force in a month.</summary>
internal readonly record struct Pressures(
    double Recruitment,
    double NaturalMortality,
    double Growth,
    double CarryingCapacity,
    double Predators,
    double Catchability,
    double Weight = 1
)
{
    public static Pressures None { get; } = new(1, 1, 1, 1, 1, 1);

    public static Pressures operator *(Pressures a, Pressures b) =>
        new(
            a.Recruitment * b.Recruitment,
            a.NaturalMortality * b.NaturalMortality,
            a.Growth * b.Growth,
            a.CarryingCapacity * b.CarryingCapacity,
            a.Predators * b.Predators,
            a.Catchability * b.Catchability,
            a.Weight * b.Weight
        );
}

/// <summary>
/// The months that a stock is stepped through, with the events that cover each: any interim, and then the run.
/// Overlapping events multiply.
/// </summary>
internal sealed class Timeline(Month start, int months, int interimMonths = 0)
{
    private readonly Pressures[] pressures = [.. Enumerable.Repeat(Pressures.None, months)];
    private readonly List<Event> events = [];

    /// <summary>The month of the starting state.</summary>
    public Month Start { get; } = start;

    public int InterimMonths => interimMonths;

    /// <summary>The scenario's start, when the first advice takes effect.</summary>
    public Month RunStart => Start + interimMonths;

    public IReadOnlyList<Event> Events => events;

    public int Months => pressures.Length;

    /// <summary>Past the end of the run, the last month's pressures stay.</summary>
    public ref readonly Pressures this[int month] => ref pressures[Math.Min(month, Months - 1)];

    /// <summary>
    /// The pressures of the month before one, which are the latest that can be known. The first month has its own.
    /// </summary>
    public Pressures Before(int month) => this[Math.Max(0, month - 1)];

    /// <summary>Applies `events`, and describes them.</summary>
    public List<Assumption> ReadEvents(Node? events, IReadOnlyList<string> supported) =>
        [
            .. (events?.Items() ?? [])
                .Select(item => item.Try(block => ReadEvent(block, [.. supported, "catchability"])))
                .OfType<Assumption>(),
        ];

    private Assumption ReadEvent(Node block, string[] supported)
    {
        Month last = Start + (Months - 1);
        Month from = block["from"].Month();
        Month to = block.Optional("to")?.Month() ?? last;
        if (from - last > 0 || Start - to > 0)
            throw block.Error($"this event lies outside the run, which covers {Start} to {last}. Move it or remove it.");
        if (to - from < 0)
            throw block.Error($"'to' ({to}) comes before 'from' ({from}). Swap them.");
        Dictionary<string, double> factors = [];
        foreach ((string name, Node value) in block["multiply"].Entries())
        {
            if (!supported.Contains(name))
                value.Report($"this type of stock has no '{name}' to multiply. {Spelling.Suggest(name, supported)}");
            factors[name] = value.Number(name is "recruitment" or "predators" ? Interval.NonNegative : Interval.Positive);
        }

        double Factor(string name) => factors.GetValueOrDefault(name, 1);
        var change = new Pressures(
            Factor("recruitment"),
            Factor("natural_mortality"),
            Factor("growth"),
            Factor("carrying_capacity"),
            Factor("predators"),
            Factor("catchability"),
            Factor("weight")
        );
        for (int month = Math.Max(0, from - Start); month <= Math.Min(Months - 1, to - Start); month++)
            pressures[month] *= change;
        events.Add(new Event(from, to, factors));
        return new Assumption(
            $"event, {from} to {to}",
            string.Join(", ", factors.Select(factor => Invariant($"{factor.Key} x {factor.Value}"))),
            "assumed"
        );
    }
}

/// <summary>An entry of `events`, which covers both its months.</summary>
internal sealed record Event(Month From, Month To, IReadOnlyDictionary<string, double> Factors);
