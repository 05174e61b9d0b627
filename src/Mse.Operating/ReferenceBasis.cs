namespace Mse.Operating;

internal enum Basis
{
    Msy,
    Spr,
    Years,
    Stated,
}

/// <summary>An operating model's `reference:` block: what its stock is judged against.</summary>
internal sealed class ReferenceBasis
{
    private const double AmpleRecruitment = 1e6;

    private readonly Location location;
    private readonly double ratio;
    private readonly Parameter[] pastSsb = [];
    private readonly Parameter[] pastFPerYear = [];

    public ReferenceBasis(Node block, IReadOnlyList<Basis> allowed, ParameterTable parameters)
    {
        location = block.Location;
        Basis = block.Optional("basis") is { } word ? Words.Read<Basis>(word) : Basis.Msy;
        if (!allowed.Contains(Basis))
            throw block.Error(
                $"this stock has no reference points on the basis '{Words.Of(Basis)}'. "
                    + $"Set 'reference: {{basis: ...}}' to one of: "
                    + $"{string.Join(", ", allowed.Select(Words.Of))}."
            );
        Moving = block.Optional("moving")?.Flag() ?? false;
        Stated = StatusBasis.Msy;
        if (Basis == Basis.Spr)
        {
            ratio = block["ratio"].Number(new Interval(0, 1, OpenLower: true, OpenUpper: true));
            Stated = StatusBasis.Spr(ratio);
        }
        else if (Basis == Basis.Stated)
        {
            pastFPerYear = [new Parameter("f_per_year", block["f_per_year"].Number(Interval.Positive))];
            pastSsb = block.Optional("ssb") is { } ssb ? [new Parameter("ssb", ssb.Number(Interval.Positive))] : [];
            Stated = StatusBasis.Stated(pastSsb is [var level] ? level.Fixed : null);
            if (Moving)
                block.Report("stated levels cannot move. Remove 'moving'.");
        }
        else if (Basis == Basis.Years)
        {
            int from = block["from"].Integer(1, 9999);
            int to = block["to"].Integer(from, 9999);
            Parameter[] Past(string name) =>
                parameters.DeclareVector(name, to - from + 1, Interval.NonNegative, first: from)
                ?? throw block.Error(
                    Invariant($"a mean of years needs '{name}' for each: columns {name}[{from}] to {name}[{to}] in the draws, ")
                        + "or a list under 'parameters'."
                );
            pastSsb = Past("ssb");
            pastFPerYear = Past("f");
            Stated = StatusBasis.MeanOf(from, to);
            if (Moving)
                block.Report("a mean of past years cannot move. Remove 'moving'.");
        }
    }

    public Basis Basis { get; }

    /// <summary>The basis as results name it.</summary>
    public string Name => Stated.Name;

    public StatusBasis Stated { get; }

    /// <summary>Whether reference points follow the events.</summary>
    public bool Moving { get; }

    /// <summary>The reference F as a mean a month, the stock that goes with it, and the unfished stock.</summary>
    public (double F, Equilibrium Stock, Equilibrium Unfished) Find(
        IStockDraw stock,
        Draw draw,
        Pressures pressures,
        string model
    )
    {
        Func<double, Equilibrium> at = stock.EquilibriumUnder(pressures);
        double f = Basis switch
        {
            Basis.Msy => stock.ExactFMsy(pressures)
                ?? ReferenceSearch.Maximum(trial => at(trial).Catch, ReferenceSearch.HighestFPerMonth),
            Basis.Spr => ReferenceSearch.FallsTo(trial => at(trial).SsbPerRecruit, ratio, ReferenceSearch.HighestFPerMonth),
            _ => stock.FPerMonth(draw[pastFPerYear].Average()),
        } ?? double.NaN;
        Equilibrium settled = f > 0 ? at(f) : default;

        // With its SSB given, only the stock's make-up at that F is needed, and it need not replace itself.
        if (pastSsb.Length > 0 && f > 0 && !(settled.Ssb > 0))
            settled = stock.EquilibriumUnder(pressures with { Recruitment = AmpleRecruitment })(f);
        if (!(settled.Ssb > 0))
        {
            string cause = Cause(at, f);
            throw new InputException(
                location,
                Invariant($"replicate {draw.Replicate + 1} has no reference point at {Name} in {model}. {cause}")
            );
        }

        if (pastSsb.Length == 0)
            return (f, settled, at(0));

        // A past year's SSB is that of its start.
        double january = settled.Ssb * (settled.SsbShape?[0] ?? 1);
        return (f, settled.Times(draw[pastSsb].Average() / january), at(0));
    }

    private string Cause(Func<double, Equilibrium> at, double f)
    {
        const string Unfished = "Recruits count as spawners before they are fished";
        if (!(at(0).Ssb > 0) || f > 0)
            return Moving
                ? "Under some event the stock cannot sustain itself: remove 'moving', or soften the event."
                : "The stock cannot sustain itself at that F. Check its recruitment, or choose another 'reference'.";
        double least = at(ReferenceSearch.HighestFPerMonth).SsbPerRecruit / at(0).SsbPerRecruit;
        return Basis == Basis.Msy
            ? $"Yield rises with F for ever, since even the highest leaves {Figures.Percent(least)} of the spawning. "
                + $"{Unfished}, or too few are selected. "
                + "A stock that lives about a year needs monthly recruits, as in 'type: size_structured'."
            : $"No F takes the spawning potential ratio under {Figures.Percent(least)}. "
                + $"{Unfished}, or too few are selected. Check M and selectivity, or raise 'ratio'.";
    }
}
