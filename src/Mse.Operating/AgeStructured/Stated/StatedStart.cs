using MathNet.Numerics.RootFinding;

namespace Mse.Operating;

/// <summary>The first state of a stated stock: its numbers, or the equilibrium at a depletion or at an F.</summary>
internal sealed class StatedStart
{
    private readonly ParameterTable table;
    private readonly AgeLayout layout;
    private readonly Parameter? depletion;
    private readonly Parameter? fPerYear;

    // Of the last spawnings, oldest first.
    private readonly Parameter[]? earlierSsb;

    // [area][morph]
    private readonly (AtAge Numbers, double Share)[][] numbers = [];

    public StatedStart(
        AgeParameters given,
        AgeLayout layout,
        StockPart[] areas,
        Morph[] morphs,
        int spawningMonth,
        int recruitLag
    )
    {
        this.layout = layout;
        table = given.Table;
        (string Stem, string Name, double Share)?[][] found = Array.ConvertAll(areas, area =>
            Array.ConvertAll(morphs, morph => given.Find([area, .. morph.Parts], "start_numbers"))
        );
        string? first = found.SelectMany(area => area).FirstOrDefault(one => one is not null)?.Name;
        if (first is not null)
        {
            if (found.Any(area => area.Contains(null)))
                throw table.Error($"'{first}' covers only some fish. Give the others their starting numbers too.");
            numbers = Array.ConvertAll(found, area =>
                Array.ConvertAll(area, one => (given.Vector(one!.Value.Name, Interval.NonNegative), one.Value.Share))
            );
            earlierSsb = table.DeclareVector("earlier_ssb", Math.Max(1, recruitLag), Interval.NonNegative);
            if (table.Has("start_depletion"))
                throw table.Error($"'{first}' and 'start_depletion' say the same thing. Keep one.");
        }

        string? way = table.OneOf("start_f_per_year", "start_depletion");
        if (way == "start_depletion" && first is null)
            depletion = table.Declare(way, new Interval(0, 1, OpenLower: true));
        else if (way == "start_f_per_year")
            fPerYear = table.Declare(way, Interval.NonNegative);
        else if (first is not null && spawningMonth > 1 && earlierSsb is null)
            throw table.Error(
                "the last SSB depends on the fishing between January and the spawning. "
                    + "Give the last year's F as 'start_f_per_year'."
            );
        else if (first is null)
            throw table.Error("say where the stock starts: give 'start_depletion', 'start_f_per_year' or 'start_numbers'.");
    }

    public bool KnowsF => depletion is not null || fPerYear is not null;

    public bool HasNumbers => numbers.Length > 0;

    /// <summary>The state, and the mean F a month before it.</summary>
    public (AgeStart State, double F) Of(Draw draw, AgeCycles cycles, RecruitmentDraw recruitment)
    {
        double f = fPerYear is null ? 0 : draw[fPerYear] / 12;
        if (HasNumbers)
        {
            double[] all =
            [
                .. numbers.SelectMany(area => layout.Row(morph => area[morph].Numbers.In(draw, 0).Times(area[morph].Share))),
            ];
            Arrival recruits = cycles.Usual.Arrivals[0];
            if (recruits.Month > 0 && cycles.Usual.Arrivals.Any(arrival => all[arrival.Area * layout.Width + arrival.Cell] > 0))
                throw table.Error(
                    Invariant(
                        $"'start_numbers' are those of the first of January, and recruits join in month {recruits.Month + 1}. Give 0 for the first age."
                    )
                );
            if (earlierSsb is null)
                return (cycles.From(all, f, recruitment.Expected), f);
            double[] parents = draw[earlierSsb];
            return (new AgeStart(all, HasRecruits: true, parents[^1], [.. parents.Reverse().Select(recruitment.Expected)]), f);
        }

        double Recruits(double at) => recruitment.AtEquilibrium(cycles.PerRecruit(at).Ssb);
        if (depletion is null)
            return (cycles.Settled(f, Recruits(f)), f);
        double Ssb(double at) => Recruits(at) * cycles.PerRecruit(at).Ssb;
        double wanted = draw[depletion] * Ssb(0);
        if (
            draw[depletion] < 1
            && !(
                wanted > 0
                && Brent.TryFindRoot(at => Ssb(at) / wanted - 1, 0, ReferenceSearch.HighestFPerMonth, 1e-12, 300, out f)
            )
        )
            f = Collapse(Ssb, wanted, draw);

        // A hockey stick falls at once from its breakpoint to nothing, and at that F any lower SSB lasts.
        return (cycles.Settled(f, wanted / cycles.PerRecruit(f).Ssb), f);
    }

    private double Collapse(Func<double, double> ssbAt, double wanted, Draw draw)
    {
        double low = 0;
        double high = ReferenceSearch.HighestFPerMonth;
        if (!(wanted > 0) || ssbAt(high) > wanted)
            throw table.Error(
                Invariant(
                    $"in replicate {draw.Replicate + 1} no F settles the stock at its 'start_depletion'. Raise that, or check selectivity and recruitment."
                )
            );
        while (high - low > 1e-12)
        {
            double middle = (low + high) / 2;
            if (ssbAt(middle) > wanted)
                low = middle;
            else
                high = middle;
        }

        return low;
    }
}
