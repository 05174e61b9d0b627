namespace Mse.Assessment;

/// <summary>Turns model.cfg's parameter numbers into the model's labels.</summary>
internal sealed class SamForm(SamConfiguration configuration, List<SamFleet> fleets, int firstAge, int ages)
{
    /// <summary>The model with its series, and no known values yet.</summary>
    public AgeData Read(int firstYear, int years)
    {
        int[][] stateKeys = configuration.Matrix("keyLogFsta", fleets.Count, ages);
        if (stateKeys.Skip(1).Any(row => row.Any(key => key >= 0)))
            throw configuration.Error("keyLogFsta", "Mse fits one catch fleet: every row but the first must be -1.");
        int[] states = stateKeys[0];
        int stateCount = states.Where(state => state >= 0).Distinct().Count();
        if (stateCount == 0 || states.Max() >= stateCount)
            throw configuration.Error("keyLogFsta", "the states must be numbered from 0, with none left out.");
        int[] sds = configuration.Matrix("keyVarF", fleets.Count, ages)[0];
        int[] range = configuration.Integers("fbarRange", 2, firstAge, firstAge + ages - 1);
        if (range[1] < range[0])
            throw configuration.Error("fbarRange", "the first age is above the last.");
        return new AgeData(firstYear, firstAge, [], [.. fleets.Select((_, place) => ReadSeries(place, firstYear, years, states))])
        {
            FStates = states,
            FSdLabels = Whole("keyVarF", Enumerable.Range(0, stateCount).Select(state => sds[Array.IndexOf(states, state)])),
            FCorrelation = configuration.Codes(
                "corFlag",
                1,
                ("0", AgeCorrelation.None),
                ("1", AgeCorrelation.Equal),
                ("2", AgeCorrelation.Neighbours)
            )[0],
            NumbersSdLabels = Whole("keyVarLogN", configuration.Integers("keyVarLogN", ages)),
            Recruitment = configuration.Codes(
                "stockRecruitmentModelCode",
                1,
                ("0", AgeRecruitment.RandomWalk),
                ("1", AgeRecruitment.Ricker),
                ("2", AgeRecruitment.BevertonHolt),
                ("3", AgeRecruitment.Mean)
            )[0],
            MeanFAges = (range[0] - firstAge)..(range[1] - firstAge + 1),
            CatchMultipliers = ReadMultipliers(),
        };
    }

    private static string? Label(int key) => key < 0 ? null : Invariant($"key_{key}");

    private string[] Whole(string name, IEnumerable<int> keys) =>
        [
            .. keys.Select(key =>
                Label(key)
                ?? throw configuration.Error(name, "an age that the model uses has no parameter number here. Give it one.")
            ),
        ];

    private Dictionary<int, string?[]> ReadMultipliers()
    {
        int count = configuration.Has("noScaledYears") ? configuration.Integers("noScaledYears", 1, 0, Limits.Years)[0] : 0;
        if (count == 0)
            return [];
        int[] years = configuration.Integers(
            "keyScaledYears",
            count,
            fleets[0].FirstYear,
            fleets[0].FirstYear + fleets[0].Rows.Length - 1
        );
        if (years.Distinct().Count() < count)
            throw configuration.Error("keyScaledYears", "a year comes twice.");
        return years
            .Zip(configuration.Matrix("keyParScaledYA", count, ages))
            .ToDictionary(row => row.First, row => Array.ConvertAll(row.Second, Label));
    }

    private AgeSeries ReadSeries(int place, int firstYear, int years, int[] states)
    {
        SamFleet fleet = fleets[place];
        int first = Math.Max(0, fleet.FirstAge - firstAge);
        Range columns = first..(first + fleet.Rows[0].Length);
        string?[] Labels(string key, bool isNeeded) =>
            Array.ConvertAll(configuration.Matrix(key, fleets.Count, ages, isNeeded)[place][columns], Label);
        AgeIndex measures =
            place == 0 ? AgeIndex.Catch
            : fleet.FirstAge >= 0 ? AgeIndex.Numbers
            : BiomassOf(place);
        string?[] sds = Labels("keyVarObs", isNeeded: true);
        for (int column = 0; column < sds.Length; column++)
        {
            if (sds[column] is null && (place > 0 || states[first + column] >= 0) && fleet.Rows.Any(row => row[column] > 0))
                throw configuration.Error(
                    "keyVarObs",
                    Invariant(
                        $"{fleet.Name} has values in column {first + column + 1}, which has no parameter number here. Give it one."
                    )
                );
        }

        AgeCorrelation correlation = !configuration.Has("obsCorStruct")
            ? AgeCorrelation.None
            : configuration.Codes(
                "obsCorStruct",
                fleets.Count,
                ("ID", AgeCorrelation.None),
                ("AR", AgeCorrelation.Neighbours),
                ("US", AgeCorrelation.Unstructured)
            )[place];
        AgeSample? Sample(int year) =>
            year - fleet.FirstYear is >= 0 and int row && row < fleet.Rows.Length ? AgeSample.Of(fleet.Rows[row]) : null;
        if (place == 0 && sds.Length < ages && HasPlusGroup(0, reachesLast: true) && first + sds.Length < ages)
            throw configuration.Error("maxAge", "the catch has a plus group, so its last age must be maxAge.");
        return new AgeSeries(fleet.Name, measures, first, sds)
        {
            Time = fleet.Time,
            HasPlusGroup = measures is AgeIndex.Catch or AgeIndex.Numbers && HasPlusGroup(place, first + sds.Length == ages),
            CatchabilityLabels = place == 0 ? new string?[sds.Length] : Labels("keyLogFpar", isNeeded: true),
            PowerLabels = measures is AgeIndex.Catch or AgeIndex.Biomass
                ? new string?[sds.Length]
                : Labels("keyQpow", isNeeded: false),
            Correlation = sds.Length > 1 ? correlation : AgeCorrelation.None,
            CorrelationLabels =
                correlation == AgeCorrelation.Neighbours && sds.Length > 1
                    ? Whole(
                        "keyCorObs",
                        configuration.Matrix("keyCorObs", fleets.Count, ages - 1)[place][first..(first + sds.Length - 1)]
                    )
                    : [],
            Samples = [.. Enumerable.Range(firstYear, years).Select(Sample)],
        };
    }

    private AgeIndex BiomassOf(int place) =>
        configuration.Integers("keyBiomassTreat", fleets.Count)[place] switch
        {
            0 => AgeIndex.Ssb,
            2 => AgeIndex.ExploitableBiomass,
            5 => AgeIndex.Biomass,
            int other => throw configuration.Error(
                "keyBiomassTreat",
                Invariant($"Mse does not have the code {other} of {fleets[place].Name}. It has 0, 2 and 5.")
            ),
        };

    // Old files give only the catch's.
    private bool HasPlusGroup(int place, bool reachesLast)
    {
        const string Key = "maxAgePlusGroup";
        return configuration.Cells(Key).Length != 1 ? configuration.Integers(Key, fleets.Count, 0, 1)[place] == 1
            : place == 0 ? configuration.Integers(Key, 1, 0, 1)[0] == 1
            : reachesLast;
    }
}
