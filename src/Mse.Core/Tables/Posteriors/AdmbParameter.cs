using System.Globalization;

namespace Mse.Core;

/// <summary>A number, vector or matrix of an ADMB .par file: a line `# name:`, then a line of values for each row.</summary>
internal sealed record AdmbParameter(string Name, double[] Values, string[] ElementNames)
{
    public static List<AdmbParameter> ReadAll(string text, string path)
    {
        List<(string Name, List<double[]> Rows)> found = [];
        foreach ((int place, string line) in text.Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line is ['#', .. string name, ':'])
                found.Add((name.Trim(), []));
            if (line is "" or ['#', ..])
                continue;
            double[] row = Array.ConvertAll(line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries), word =>
                found.Count > 0 && double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    ? value
                    : throw new InputException(
                        new Location(path, place + 1),
                        $"expected numbers under a line '# name:', found '{word}'. Use the .par file as ADMB wrote it."
                    )
            );
            found[^1].Rows.Add(row);
        }

        return
        [
            .. found
                .Where(entry => entry.Rows.Count > 0)
                .Select(entry => new AdmbParameter(
                    entry.Name,
                    [.. entry.Rows.SelectMany(row => row)],
                    entry.Rows switch
                    {
                        [[_]] => [entry.Name],
                        [double[] vector] => [.. vector.Select((_, i) => Invariant($"{entry.Name}[{i + 1}]"))],
                        _ =>
                        [
                            .. entry.Rows.SelectMany(
                                (row, i) => row.Select((_, j) => Invariant($"{entry.Name}[{i + 1},{j + 1}]"))
                            ),
                        ],
                    }
                )),
        ];
    }

    /// <summary>Whether a draw starts with these values, to the six digits that the shortest .par files print.</summary>
    public bool Spells(ReadOnlySpan<double> draw)
    {
        if (draw.Length < Values.Length)
            return false;
        for (int place = 0; place < Values.Length; place++)
        {
            if (!(Math.Abs(draw[place] - Values[place]) <= 1e-5 * Math.Abs(Values[place]) + 1e-12))
                return false;
        }

        return true;
    }
}
