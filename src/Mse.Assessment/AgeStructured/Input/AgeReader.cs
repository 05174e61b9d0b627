namespace Mse.Assessment;

/// <summary>Reads an assessment by age, from SAM's files or from tidy tables.</summary>
internal static class AgeReader
{
    public const int MostAges = 40;

    /// <summary>The keys that a `sam` folder takes the place of.</summary>
    public static IReadOnlyList<string> TidyKeys { get; } =
    ["data", "indices", "surveys", "catch", "fishing", "survival", "recruitment", "mean_f_ages", "plus_group"];

    public static AgeData Read(Node root)
    {
        if (root.Peek("method") is { } method && (method.Is("nuts") || method.Is("evaluate")))
            method.Report(
                "this model integrates its states out by Laplace's method. Use 'maximum_likelihood' or 'posterior_mode'."
            );
        Node? folder = root.Optional("sam");
        foreach (string key in folder is null ? [] : TidyKeys)
            root.Optional(key)
                ?.Report(
                    "the 'sam' folder sets this. To change it, edit model.cfg, or run 'mse convert' and edit what that writes."
                );
        AgeData data = folder is null
            ? AgeTables.Read(root)
            : SamFolder.Read(folder.FilePath(), root.Context.Files, folder.Location);
        root.ThrowIfErrors();
        return Usable(Fitted(data), root);
    }

    public static AgeData Usable(AgeData data, Node root) =>
        data.Lack() is { } lack ? throw (root.Peek("sam") ?? root["data"]).Error(lack) : data;

    /// <summary>Without the values that the form leaves out: those of ages that are not fished, or that have no error.</summary>
    public static AgeData Fitted(AgeData data)
    {
        List<string> notes = [.. data.Notes, .. OddZeros(data)];
        AgeSeries Kept(AgeSeries series)
        {
            bool IsFitted(int column) => data.Fits(series, column);
            int[] dropped =
            [
                .. Enumerable
                    .Range(0, series.Width)
                    .Where(column => !IsFitted(column) && series.Samples.Any(sample => sample?.Values[column] > 0)),
            ];
            if (dropped.Length == 0)
                return series;
            notes.Add(
                $"The values of {series.Name} at age "
                    + $"{Words.Listed([.. dropped.Select(column => Invariant($"{data.FirstAge + series.FirstAge + column}"))])} "
                    + $"are left out, as the model has no F or no error for them."
            );
            AgeSample? Without(AgeSample? sample) =>
                sample is null
                    ? null
                    : AgeSample.Of(sample.Values.Select((value, column) => IsFitted(column) ? value : double.NaN));
            return series with { Samples = Array.ConvertAll(series.Samples, Without) };
        }

        return data.With([.. data.Series.Select(Kept)]) with
        {
            Notes = notes,
        };
    }

    public static IEnumerable<string> NoteOfZeros(string name, IEnumerable<double[]> values) =>
        values.Sum(year => year.Count(value => value <= 0)) is > 0 and int zeros
            ? [$"In {name}, {Words.Count(zeros, "value")} of zero or less {(zeros == 1 ? "counts" : "count")} as missing."]
            : [];

    // A zero is missing among the catches and surveys, but counts among the known values.
    private static IEnumerable<string> OddZeros(AgeData data)
    {
        AgeSeries catches = data.Series[0];
        bool IsCaught(int year, int age) => catches.ByAge(catches.Samples[year]?.Values, data.Ages, 0)[age] > 0;
        string[] YearsWith(Func<int, int, bool> holds) =>
            [
                .. Enumerable
                    .Range(0, data.Years.Length)
                    .Where(year => Enumerable.Range(0, data.Ages).Any(age => holds(year, age)))
                    .Select(year => Invariant($"{data.FirstYear + year}")),
            ];
        if (YearsWith((year, age) => data.Years[year].CatchWeight[age] == 0 && IsCaught(year, age)) is [_, ..] unweighed)
            yield return $"In {Fitter.List(unweighed)} an age is caught but has a catch weight of 0, so it adds nothing to the catch.";
        if (YearsWith((year, age) => data.Years[year].M[age] == 0) is [_, ..] immortal)
            yield return $"In {Fitter.List(immortal)} some age has an M of 0, which is taken as it stands.";
    }
}
