using System.Text.RegularExpressions;

namespace Mse.Assessment;

/// <summary>A SAM assessment as ICES keeps it: Lowestoft files and model.cfg, side by side or in data/ and conf/.</summary>
internal sealed partial class SamFolder
{
    private readonly string folder;
    private readonly InputFiles files;
    private readonly Location namedAt;
    private readonly string[] paths;
    private readonly SamConfiguration configuration;
    private readonly int firstAge;
    private readonly int ages;
    private readonly List<string> notes = [];

    private SamFolder(string folder, InputFiles files, Location namedAt)
    {
        this.folder = folder.TrimEnd('/');
        this.files = files;
        this.namedAt = namedAt;
        paths = [.. files.List(folder, namedAt).Where(IsAtHome)];
        if (paths.FirstOrDefault(path => OtherData().IsMatch(Path.GetFileName(path))) is { } other)
            throw new InputException(
                new Location(other),
                "Mse fits one catch fleet, and no tags. Add the catches up in cn.dat, and take this file out of the folder."
            );
        configuration = new SamConfiguration(Needed("model.cfg"), files, namedAt);
        firstAge = configuration.Integers("minAge", 1, 0, Limits.Bins)[0];
        ages = configuration.Integers("maxAge", 1, firstAge + 1, firstAge + AgeReader.MostAges - 1)[0] - firstAge + 1;
    }

    public static bool Is(string folder, InputFiles files) =>
        files
            .List(folder, new Location(folder))
            .Any(path => Path.GetFileName(path).Equals("cn.dat", StringComparison.OrdinalIgnoreCase));

    public static AgeData Read(string folder, InputFiles files, Location namedAt) => new SamFolder(folder, files, namedAt).Read();

    private AgeData Read()
    {
        LowestoftTable caught = Table("cn.dat", Interval.Any);
        List<SamFleet> fleets =
        [
            new(
                AgeSeries.CatchName,
                new Location(caught.Path),
                caught.FirstYear,
                caught.FirstAge,
                0,
                [.. caught.Rows.Select(row => row.Values)]
            ),
        ];
        for (var file = new LowestoftFile(Needed("survey.dat"), files, namedAt); !file.IsAtEnd;)
            fleets.Add(ReadSurvey(file, fleets));
        foreach (SamFleet fleet in fleets)
        {
            if (fleet.FirstAge >= 0 && (fleet.FirstAge < firstAge || fleet.FirstAge + fleet.Rows[0].Length > firstAge + ages))
                throw new InputException(
                    fleet.Location,
                    Invariant(
                        $"this has ages outside the {firstAge} to {firstAge + ages - 1} of model.cfg. Cut the data, or change minAge and maxAge."
                    )
                );
            notes.AddRange(AgeReader.NoteOfZeros(fleet.Name, fleet.Rows));
        }

        int firstYear = fleets.Min(fleet => fleet.FirstYear);
        int years = fleets.Max(fleet => fleet.FirstYear + fleet.Rows.Length) - firstYear;
        if (years > Limits.Years)
            throw new InputException(
                namedAt,
                Invariant($"the catch and the surveys span more than {Limits.Years} years. Check their years.")
            );
        AgeData data = new SamForm(configuration, fleets, firstAge, ages).Read(firstYear, years);
        return data with { Years = ReadYears(data, years), Notes = notes };
    }

    private AgeYear[] ReadYears(AgeData data, int years)
    {
        LowestoftTable m = Table("nm.dat", new Interval(0, 10));
        LowestoftTable maturity = Table("mo.dat", Interval.Share);
        LowestoftTable stockWeight = Table("sw.dat", Interval.NonNegative);
        LowestoftTable catchWeight = Table("cw.dat", Interval.NonNegative);
        LowestoftTable? fBefore = Optional("pf.dat", Interval.Share, "no F comes before spawning");
        LowestoftTable? mBefore = Optional("pm.dat", Interval.Share, "no M comes before spawning");
        LowestoftTable? landed = Optional("lf.dat", Interval.NonNegative, "all of the catch is landed");
        LowestoftTable? landedWeight = Find("lw.dat") is null ? null : Table("lw.dat", Interval.Any);
        AgeYear Year(int index)
        {
            double[] Of(LowestoftTable? table, bool isNeeded = true) =>
                table?.At(data.FirstYear + index, firstAge, ages, isNeeded) ?? new double[ages];
            bool isWeighed = data.Series.Any(series =>
                series.Measures is AgeIndex.Catch or AgeIndex.ExploitableBiomass && series.Samples[index] is not null
            );
            double[] weights = Of(catchWeight, isWeighed);
            double[] landedWeights = landedWeight is null ? weights : Of(landedWeight, isNeeded: false);
            double ByWeight(double share, int age) =>
                Math.Min(1, landedWeights[age] > 0 && weights[age] > 0 ? share * landedWeights[age] / weights[age] : share);
            double[] shares = landed is null ? [.. weights.Select(_ => 1.0)] : [.. Of(landed, isNeeded: false).Select(ByWeight)];

            // An age with no catch has no landed share either.
            shares = Array.ConvertAll(shares, share => double.IsNaN(share) && index < data.FishedYears ? 1 : share);
            return new AgeYear(Of(m), Of(maturity), Of(stockWeight), weights, Of(fBefore), Of(mBefore), shares);
        }

        return [.. Enumerable.Range(0, years).Select(Year)];
    }

    private static SamFleet ReadSurvey(LowestoftFile file, List<SamFleet> earlier)
    {
        string name = NotPlain().Replace(file.Name(), "_").Trim('_');
        Location location = file.Location;
        if (!AgeForm.IsName(name) || earlier.Exists(fleet => fleet.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            name = Invariant($"survey_{earlier.Count}_{name}").TrimEnd('_');
        (int firstYear, int lastYear) = file.Span("year", 1, 9999, Limits.Years);
        double[] timing = file.Numbers(4, $"the timing of {name}", Interval.Any);
        if (!timing[2..].All(Interval.Share.Contains))
            throw new InputException(file.Location, "the third and fourth numbers are shares of the year, from 0 to 1.");
        (int first, int last) = file.Span("age", -1, Limits.Bins, Limits.Bins);
        if (first < 0 && last >= 0)
            throw new InputException(file.Location, "an index of biomass has the ages -1 -1.");
        double[] Row(int year)
        {
            file.RefuseYearColumn(year, last - first + 2);
            double[] cells = file.Numbers(
                last - first + 2,
                Invariant($"the effort and values of {name} in {year}"),
                Interval.Any
            );
            if (cells[0] <= 0 && cells[1..].Any(value => value > 0))
                throw new InputException(file.Location, "the row's first number is its effort, and must be above 0.");
            return Array.ConvertAll(cells[1..], value => value > 0 ? value / cells[0] : value);
        }

        return new SamFleet(
            name,
            location,
            firstYear,
            first,
            timing[2..].Average(),
            [.. Enumerable.Range(firstYear, lastYear - firstYear + 1).Select(Row)]
        );
    }

    private bool IsAtHome(string path) =>
        path[(folder.Length + 1)..].ToUpperInvariant().Split('/') is [_] or ["DATA" or "CONF", _];

    private string? Find(string name) =>
        Array.FindAll(paths, path => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase)) switch
        {
            [] => null,
            [string only] => only,
            var several => throw new InputException(namedAt, $"both '{several[0]}' and '{several[1]}' could be meant. Keep one."),
        };

    private string Needed(string name) =>
        Find(name)
        ?? throw new InputException(namedAt, $"there is no {name} in '{folder}', nor in its data or conf folder. Add it.");

    private LowestoftTable Table(string name, Interval allowed) => new LowestoftFile(Needed(name), files, namedAt).Table(allowed);

    private LowestoftTable? Optional(string name, Interval allowed, string otherwise)
    {
        if (Find(name) is not null)
            return Table(name, allowed);
        notes.Add($"There is no {name}, so {otherwise}.");
        return null;
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotPlain();

    [GeneratedRegex(@"^(cn_?\d+|cn_sum.*|tags?|recap.*)\.dat$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherData();
}

/// <summary>The catch or a survey as its file has it. The first age is -1 for an index of biomass.</summary>
internal sealed record SamFleet(string Name, Location Location, int FirstYear, int FirstAge, double Time, double[][] Rows);
