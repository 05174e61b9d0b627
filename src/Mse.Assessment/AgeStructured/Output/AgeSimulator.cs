using MathNet.Numerics.Distributions;
using static Mse.Inference.ResidualSheet;

namespace Mse.Assessment;

/// <summary>Draws a stock and its data from the likelihood's own residuals, starting from the first year's states.</summary>
internal static class AgeSimulator
{
    /// <summary>Overwrites the later states, and returns the series with a new value wherever they had one.</summary>
    public static IEnumerable<AgeSeries> Run(AgeData data, AgeParameters slots, double[] values, Random random)
    {
        var likelihood = new AgeLikelihood(data, slots);
        likelihood.Loss(values, parametersMoved: true);
        Group[] groups = likelihood.Sheet.Groups.ToArray();
        double[] errors = [.. groups.SelectMany(group => Errors(group.Precision, random))];

        // A process residual's first term is its own state, with a slope of 1.
        // Recruits of age 0 wait for the year's other states.
        Group[] steps = [.. groups.Where(group => !AgeLikelihood.IsSeries(group.Component))];
        foreach (Group[] year in steps.Chunk(data.Ages + 1))
        {
            for (int round = 0; round < 2; round++)
            {
                likelihood.Write(values);
                foreach (Group group in year)
                    Settle(likelihood.Sheet, group, errors, values);
            }
        }

        double[] misfits = likelihood.Misfits(values);
        double[] noise =
        [
            .. groups
                .Where(group => AgeLikelihood.IsSeries(group.Component))
                .SelectMany(group => errors.Skip(group.FirstResidual).Take(group.Precision.Size)),
        ];
        AgeSample?[][] samples = Array.ConvertAll(data.Series, series => series.Samples.ToArray());
        int next = 0;
        double Redrawn(double value) => value > 0 ? value * Math.Exp(noise[next] - misfits[next++]) : value;
        for (int year = 0; year < data.Years.Length; year++)
        {
            foreach (AgeSample?[] series in samples)
                series[year] = series[year] is { } old ? new AgeSample(Array.ConvertAll(old.Values, Redrawn)) : null;
        }

        return data.Series.Zip(samples, (series, drawn) => series with { Samples = drawn });
    }

    private static void Settle(ResidualSheet sheet, Group group, double[] errors, double[] values)
    {
        foreach (Term term in sheet.Terms[group.FirstTerm..group.EndTerm].ToArray().DistinctBy(term => term.Residual))
            values[sheet.FirstState + term.State] += errors[term.Residual] - sheet.Residuals[term.Residual];
    }

    private static IEnumerable<double> Errors(Precision precision, Random random)
    {
        double[][] lower = precision.Lower();
        double[] normals = Array.ConvertAll(lower, _ => Normal.Sample(random, 0, 1));
        return lower.Select((row, i) => Dense.Dot(normals.AsSpan(0, i + 1), row));
    }
}
