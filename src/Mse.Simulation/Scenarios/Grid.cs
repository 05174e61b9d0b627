using System.Globalization;

namespace Mse.Simulation;

/// <summary>Expands a procedure's `grid:` over its settings. The last setting varies fastest.</summary>
internal static class Grid
{
    public static List<OrderedDictionary<string, Node>> Points(Node grid)
    {
        List<OrderedDictionary<string, Node>> points =
        [
            [],
        ];
        foreach ((string path, Node axis) in grid.Entries())
        {
            Node[] values = Values(axis);
            if ((long)points.Count * values.Length > Limits.Procedures)
                throw grid.Error(
                    Invariant(
                        $"this grid makes more procedures than the limit of {Limits.Procedures}. Use fewer steps, or 'mse tune'."
                    )
                );
            points =
            [
                .. points.SelectMany(point =>
                    values.Select(value => new OrderedDictionary<string, Node>(point) { [path] = value })
                ),
            ];
        }

        return points;
    }

    public static string Name(string family, IEnumerable<KeyValuePair<string, double>> settings)
    {
        static string Short(string key) =>
            key.Replace("rule.", "", StringComparison.Ordinal).Replace(".times_msy", "", StringComparison.Ordinal);
        IEnumerable<string> values = settings.Select(setting => Invariant($"{Short(setting.Key)} {setting.Value:G6}"));
        return $"{family} ({string.Join(", ", values)})";
    }

    /// <summary>To six figures, so that a value typed from the results is the one that was tested.</summary>
    public static double Round(double value) => double.Parse(Invariant($"{value:G6}"), CultureInfo.InvariantCulture);

    private static Node[] Values(Node axis)
    {
        int errorsBefore = axis.Context.ErrorCount;
        double[] values;
        if (axis.IsList)
        {
            values = axis.Numbers(Interval.Any);
        }
        else
        {
            double from = axis["from"].Number(Interval.Any);
            double to = axis["to"].Number(Interval.Any);
            int steps = axis["steps"].Integer(2, Limits.Procedures);

            values = [.. Enumerable.Range(0, steps).Select(step => Round(from + (to - from) * step / (steps - 1)))];
        }

        if (axis.Context.ErrorCount > errorsBefore)
            throw new InputException([]);
        if (values.Length == 0 || values.Distinct().Count() < values.Length)
            throw axis.Error("give one or more values, all different.");
        return Array.ConvertAll(values, axis.WithNumber);
    }
}
