using System.Globalization;

namespace Mse.Assessment;

/// <summary>The keys of SAM's model.cfg. It refuses every option that the model does not have.</summary>
internal sealed class SamConfiguration
{
    private static readonly string[] Modelled =
    [
        "minAge",
        "maxAge",
        "maxAgePlusGroup",
        "keyLogFsta",
        "corFlag",
        "keyVarF",
        "keyVarLogN",
        "keyLogFpar",
        "keyQpow",
        "keyVarObs",
        "obsCorStruct",
        "keyCorObs",
        "stockRecruitmentModelCode",
        "noScaledYears",
        "keyScaledYears",
        "keyParScaledYA",
        "keyBiomassTreat",
        "fbarRange",
        "obsLikelihoodFlag",
        "predVarObsLink",
    ];

    private static readonly string[] MustBeZero =
    [
        "fracMixF",
        "fracMixN",
        "fracMixObs",
        "stockWeightModel",
        "catchWeightModel",
        "matureModel",
        "mortalityModel",
        "logNMeanAssumption",
        "initState",
        "fixVarToWeight",
    ];

    private static readonly string[] MustBeEmpty = ["keyXtraSd", "keyVarLogP", "constRecBreaks"];

    // These serve only models that are refused above.
    private static readonly string[] Idle =
    [
        "keyStockWeightMean",
        "keyStockWeightObsVar",
        "keyCatchWeightMean",
        "keyCatchWeightObsVar",
        "keyMatureMean",
        "keyMortalityMean",
        "keyMortalityObsVar",
    ];

    private readonly string path;
    private readonly Dictionary<string, (int Line, List<string[]> Rows)> keys = [];

    public SamConfiguration(string path, InputFiles files, Location namedAt)
    {
        this.path = path;
        List<string[]>? rows = null;
        string[] known = [.. Modelled, .. MustBeZero, .. MustBeEmpty, .. Idle];
        foreach ((int line, string text) in TextFile.Decode(files.Read(path, namedAt), path).Split('\n').Index())
        {
            string[] cells = text.Split('#')[0].Split([' ', '\t', '"'], StringSplitOptions.RemoveEmptyEntries);
            if (cells.Length == 0)
                continue;
            var here = new Location(path, line + 1);
            if (cells[0] is ['$', .. string key])
            {
                if (!known.Contains(key))
                    throw new InputException(
                        here,
                        $"Mse does not have SAM's option '{key}'. {Spelling.Suggest(key, known)}".Trim()
                    );
                if (!keys.TryAdd(key, (line + 1, rows = cells.Length > 1 ? [cells[1..]] : [])))
                    throw new InputException(here, $"'{key}' comes twice. Keep one.");
            }
            else
                (rows ?? throw new InputException(here, "expected a key such as $minAge before any value.")).Add(cells);
        }

        Refuse(MustBeZero, cell => Number(cell) != 0, "every value must be 0");
        Refuse(MustBeEmpty, _ => true, "it must be empty");
        Refuse(["predVarObsLink"], cell => cell != "NA" && !(Number(cell) < 0), "every value must be -1 or NA");
        Refuse(["obsLikelihoodFlag"], cell => cell != "LN", "every value must be \"LN\"");
    }

    public bool Has(string key) => Cells(key).Length > 0;

    public string[] Cells(string key) => keys.TryGetValue(key, out var found) ? [.. found.Rows.SelectMany(row => row)] : [];

    public InputException Error(string key, string message) =>
        new(new Location(path, keys.GetValueOrDefault(key).Line, key), message);

    /// <summary>So many values, with -1 for NA.</summary>
    public int[] Integers(string key, int count, int lowest = -1, int highest = 9999)
    {
        int Read(string cell) =>
            (cell == "NA" ? -1 : Number(cell)) is var value && double.IsInteger(value) && value >= lowest && value <= highest
                ? (int)value
                : throw Error(key, Invariant($"expected whole numbers from {lowest} to {highest}, found '{cell}'."));
        return Array.ConvertAll(Counted(key, count), Read);
    }

    /// <summary>A matrix of parameter numbers, with -1 for none. Unless it is needed, one that is left out has none.</summary>
    public int[][] Matrix(string key, int rows, int columns, bool isNeeded = true)
    {
        if (!isNeeded && !Has(key))
            return [.. Enumerable.Repeat(-1, rows * columns).Chunk(columns)];
        if (Has(key) && (keys[key].Rows.Count != rows || keys[key].Rows.Any(row => row.Length != columns)))
            throw Error(
                key,
                Invariant($"expected {Words.Count(rows, "row")} of {columns} values. Check it against the ages and the fleets.")
            );
        return [.. Integers(key, rows * columns).Chunk(columns)];
    }

    /// <summary>So many codes, each turned into what it stands for.</summary>
    public T[] Codes<T>(string key, int count, params (string Code, T Meaning)[] codes) =>
        Array.ConvertAll(Counted(key, count), cell =>
            Array.FindIndex(codes, code => code.Code == cell) is >= 0 and int place
                ? codes[place].Meaning
                : throw Error(
                    key,
                    $"Mse does not have the code {cell}. It has {Words.Listed([.. codes.Select(code => code.Code)])}."
                )
        );

    private static double Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private string[] Counted(string key, int count) =>
        Cells(key).Length == count
            ? Cells(key)
            : throw Error(
                key,
                keys.ContainsKey(key)
                    ? Invariant($"expected {Words.Count(count, "value")}, found {Cells(key).Length}.")
                    : "this key is missing. Add it."
            );

    private void Refuse(string[] names, Func<string, bool> isRefused, string allowed)
    {
        if (Array.Find(names, name => Cells(name).Any(isRefused)) is { } key)
            throw Error(key, $"Mse does not have this option of SAM: {allowed}.");
    }
}
