namespace Mse.Results;

/// <summary>The futures of several operating models as one set, in which each model counts by its weight.</summary>
internal static class Mixture
{
    /// <summary>Of the finite values. NaN if there is none.</summary>
    public static double[] Quantiles(IReadOnlyList<(double[] Values, double Weight)> models, params double[] probabilities)
    {
        if (models is [var only])
            return Statistics.Quantiles(only.Values.Where(double.IsFinite), probabilities);
        (double Value, double Weight)[] all =
        [
            .. models.SelectMany(model =>
                model.Values.Where(double.IsFinite).Select(value => (value, model.Weight / model.Values.Length))
            ),
        ];
        double[] values = Array.ConvertAll(all, future => future.Value);
        double[] upTo = Array.ConvertAll(all, future => future.Weight);
        Array.Sort(values, upTo);
        for (int place = 1; place < upTo.Length; place++)
            upTo[place] += upTo[place - 1];
        return Array.ConvertAll(probabilities, probability =>
            values.Length == 0 ? double.NaN : values[Array.FindIndex(upTo, weight => weight >= probability * upTo[^1])]
        );
    }
}
