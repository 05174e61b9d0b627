namespace Mse.Operating;

/// <summary>An age-structured stock that the scenario describes: by life history, by tables at age, or by draws.</summary>
internal sealed class StatedSource : IAgeSource
{
    private const int MostParts = 30;

    private readonly StockPart[] areas;
    private readonly Morph[] morphs;
    private readonly StatedGear[] gears;
    private readonly StatedMovement movement;
    private readonly StatedStart start;
    private readonly AgeParameters given;
    private readonly int spawningMonth;
    private readonly int recruitMonth;

    public StatedSource(Node block, Node? resampled, StockContext context)
    {
        ParameterTable table = context.Parameters;
        AgeTable? atAge = block.Optional("at_age") is { } file ? new AgeTable(file) : null;
        (int firstAge, int ages) = ReadAges(block, atAge);
        int resampledYears = resampled?.Integer(2, Limits.Years) ?? 1;
        given = new AgeParameters(table, atAge, firstAge, ages, resampledYears);
        areas = ReadParts(block.Optional("areas"));
        Areas = Array.ConvertAll(areas, area => area.Name);
        morphs = ReadMorphs(block, firstAge, ages);

        IReadOnlyList<(string Name, Node Value)> fleets = block["fleets"].Entries();
        if (fleets.Count is 0 or > 10 * MostParts)
            throw block["fleets"]
                .Error(Invariant($"give from 1 to {10 * MostParts} fleets, each with a name and a 'selectivity'."));
        Fleets = [.. fleets.Select(fleet => fleet.Name)];
        int[] fleetAreas =
        [
            .. fleets.Select(fleet =>
                block.Peek("areas") is null ? 0 : Areas.ToList().IndexOf(fleet.Value["area"].Choice(Areas))
            ),
        ];
        Layout = new AgeLayout(firstAge, ages, morphs.Length, areas.Length, ReadSeasons(block.Optional("seasons")), fleetAreas)
        {
            HasPlusGroup = block.Optional("plus_group")?.Flag() ?? true,
        };
        gears = [.. fleets.Select(fleet => new StatedGear(fleet.Value, fleet.Name, morphs, given))];
        double[] shares = Shares(
            block["fleets"],
            [.. fleets.Select(fleet => fleets.Count == 1 ? fleet.Value.Optional("share") : fleet.Value["share"])]
        );
        Uses = [new FleetUse(shares, [.. fleets.Select(_ => FishingSeason.Even.Pattern)])];

        movement = new StatedMovement(block, Layout, Areas, table);
        spawningMonth = block.Optional("spawning_month")?.Integer(1, 12) ?? 1;
        recruitMonth = block.Optional("recruitment_month")?.Integer(1, 12) ?? (firstAge == 0 ? spawningMonth : 1);
        if (resampled is not null && given.Years.Length < resampledYears)
            resampled.Report(
                Invariant(
                    $"the table 'at_age' gives biology for {Words.Count(Math.Max(1, given.Years.Length), "year")}. Give it a 'year' column with {resampledYears}."
                )
            );
        Varies = table.Varies;
        start = new StatedStart(given, Layout, areas, morphs, spawningMonth, RecruitLag);
        atAge?.RequireAllUsed();
        given.RefuseUnused([.. Fleets.SelectMany(fleet => (string[])[$"selectivity_{fleet}", $"retention_{fleet}"])]);
    }

    public AgeLayout Layout { get; }

    public IReadOnlyList<string> Fleets { get; }

    public IReadOnlyList<string> Areas { get; }

    public IReadOnlyList<FleetUse> Uses { get; }

    public bool Varies { get; }

    // Recruits of age 0 that join before the spawning come from the one before.
    public int RecruitLag => Math.Max(Layout.FirstAge, recruitMonth < spawningMonth ? 1 : 0);

    public bool KnowsStartF => start.KnowsF;

    public string? WithoutLengths =>
        morphs.All(morph => morph.HasLengths)
            ? null
            : "the stock has no lengths. Give it 'linf' and 'growth_k_per_year', or 'length_at_age'.";

    public Units Units { get; } = new("biomass units", "biomass units", "effort units", "catch per effort");

    public IEnumerable<Assumption> Assumptions =>
        [
            new(
                "ages",
                Invariant($"{Layout.FirstAge} to {Layout.FirstAge + Layout.Ages - 1}{(Layout.HasPlusGroup ? " and older" : "")}"),
                "stated"
            ),
            new("spawning and recruits", Invariant($"at the start of months {spawningMonth} and {recruitMonth}"), "stated"),
            .. Layout.Seasons > 1
                ? [new("seasons", $"{string.Join(", ", Layout.SeasonMonths)} months", "stated")]
                : (Assumption[])[],
            .. areas
                .Concat(morphs.SelectMany(morph => morph.Parts))
                .Distinct()
                .Where(part => part.Name.Length > 0)
                .Select(part => new Assumption($"recruits, {part.Name}", Figures.Percent(part.Share), "stated")),
            .. given.Assumptions,
        ];

    public bool HasRetention(int fleet) => gears[fleet].HasRetention;

    public AgeBiology[] Years(Draw draw) =>
        [.. Enumerable.Range(0, Math.Max(1, given.Years.Length)).Select(year => Year(draw, year))];

    public RecruitmentDraw Recruitment(Draw draw, AgeCycles cycles, Func<double, RecruitmentDraw> make)
    {
        double perRecruit = cycles.PerRecruit(0).Ssb;
        if (!(perRecruit > 0))
            throw given.Table.Error("no fish ever spawns. Check maturity and weights.");
        return make(perRecruit);
    }

    public (AgeStart State, double F) Start(Draw draw, AgeCycles cycles, RecruitmentDraw recruitment) =>
        start.Of(draw, cycles, recruitment);

    private static (int First, int Count) ReadAges(Node block, AgeTable? table)
    {
        if (table is not null)
        {
            block.Optional("ages")?.Report("the table 'at_age' gives the ages. Remove this key.");
            return table.LastAge > table.FirstAge
                ? (table.FirstAge, table.LastAge - table.FirstAge + 1)
                : throw block["at_age"].Error("give at least two ages.");
        }

        int first = block["ages"]["from"].Integer(0, Limits.Bins - 1);
        return (first, block["ages"]["to"].Integer(first + 1, Limits.Bins) - first + 1);
    }

    private static int[] ReadSeasons(Node? list)
    {
        int[] months = list is null ? [12] : [.. list.Items().Select(season => season.Integer(1, 12))];
        return months.Sum() == 12 ? months : throw list!.Error("the seasons must add up to 12 months.");
    }

    private static StockPart[] ReadParts(Node? block)
    {
        if (block is null)
            return [new StockPart("", 1)];
        if (!block.IsMap || block.Entries().Count is 0 or > MostParts)
            throw block.Error(
                Invariant($"name from 1 to {MostParts}, each with its share of the recruits, as in {{first: 0.7, second: 0.3}}.")
            );
        double[] shares = Shares(block, [.. block.Entries().Select(entry => entry.Value)]);
        return [.. block.Entries().Select((entry, place) => new StockPart(entry.Name, shares[place]))];
    }

    // Thirds may be written to two places.
    private static double[] Shares(Node whole, Node?[] stated)
    {
        double[] shares = Array.ConvertAll(stated, share => share?.Number(Interval.Share) ?? 1);
        if (shares.Any(double.IsNaN))
            throw new InputException([]);
        return Math.Abs(shares.Sum() - 1) <= 0.011
            ? shares.Times(1 / shares.Sum())
            : throw whole.Error(Invariant($"the shares add up to {shares.Sum():G4}. Make them add up to 1."));
    }

    private Morph[] ReadMorphs(Node block, int firstAge, int ages)
    {
        StockPart[] sexes = [new("", 1)];
        if (block.Optional("sexes")?.Integer(1, 2) == 2)
        {
            double females = block.Optional("female_share")?.Number(new Interval(0, 1, OpenLower: true, OpenUpper: true)) ?? 0.5;
            sexes = [new("female", females), new("male", 1 - females)];
        }
        else
        {
            block.Peek("female_share")?.Report("with one sex all fish spawn. Remove this key, or add 'sexes: 2'.");
        }

        StockPart[] kinds = ReadParts(block.Optional("morphs"));
        if (
            areas
                .Concat(sexes)
                .Concat(kinds)
                .Where(part => part.Name.Length > 0)
                .CountBy(part => part.Name)
                .FirstOrDefault(name => name.Value > 1)
                .Key is
            { } twice
        )
            throw block.Error($"'{twice}' names two of the areas, sexes and morphs. Rename one.");
        return
        [
            .. sexes.SelectMany(sex =>
                kinds.Select(kind => new Morph([sex, kind], spawns: sex.Name != "male", given, firstAge, ages))
            ),
        ];
    }

    private AgeBiology Year(Draw draw, int year)
    {
        AgeSeason Season(int months, int season)
        {
            double opens = Layout.FirstMonthOf(season) / 12.0;
            return new AgeSeason(
                Layout.Row(morph => morphs[morph].M(draw, year)),
                Layout.Row(morph => morphs[morph].Weight(draw, year, opens)),
                Array.ConvertAll(gears, gear => gear.At(draw, Layout, year, opens + months / 24.0)),
                movement.In(draw, season)
            );
        }

        Arrival[] arrivals =
        [
            .. areas.SelectMany(
                (area, place) =>
                    morphs.Select(
                        (morph, kind) =>
                            new Arrival(place, Layout.Cell(kind, 0), recruitMonth - 1, RecruitLag, area.Share * morph.Share)
                    )
            ),
        ];
        double[] fecundity = Layout.Row(morph => morphs[morph].Fecundity(draw, year, (spawningMonth - 1) / 12.0));
        return new AgeBiology(
            Layout,
            [.. Layout.SeasonMonths.Select(Season)],
            fecundity,
            new Spawning(spawningMonth - 1),
            arrivals
        );
    }
}
