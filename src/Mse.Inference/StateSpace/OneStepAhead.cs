using static Mse.Inference.ResidualSheet;

namespace Mse.Inference;

/// <summary>
/// One-step-ahead residuals (Thygesen and others 2017) of a model linearised at its mode: each observation against its
/// prediction from those before it, in that prediction's standard deviations. Under the model they are independent and normal.
/// </summary>
internal static class OneStepAhead
{
    // The starting states' flat prior stands as a normal with this sd.
    private const double DiffuseSd = 100;

    // A prediction this vague rests on that prior, and gives no residual.
    private const double VagueSd = 10;

    /// <param name="likelihood">It must record its observations in order of time.</param>
    /// <param name="values">The parameters, and the states at their mode.</param>
    /// <param name="startingStates">How many states, from the first, have no density of their own.</param>
    /// <param name="isObserved">Whether a component is one of data, and not of the process.</param>
    /// <returns>A value for each observation, in the order recorded. NaN where nothing before predicts it.</returns>
    public static double[] Residuals(
        ResidualLikelihood likelihood,
        double[] values,
        int startingStates,
        Func<int, bool> isObserved
    )
    {
        likelihood.Loss(values, parametersMoved: true);
        ResidualSheet sheet = likelihood.Sheet;
        int stateCount = values.Length - sheet.FirstState;
        var process = new WideBand(stateCount, sheet.Bandwidth);
        double[] fromMean = new double[stateCount];
        List<(Group Group, int Row, Term[] Terms)> observations = [];
        foreach (Group group in sheet.Groups)
        {
            Term[] terms = sheet.Terms[group.FirstTerm..group.EndTerm].ToArray();
            if (isObserved(group.Component))
            {
                for (int row = 0; row < group.Precision.Size; row++)
                    observations.Add((group, row, Array.FindAll(terms, term => term.Residual == group.FirstResidual + row)));
                continue;
            }

            likelihood.AddInformation(group, process);
            foreach (Term term in terms)
                fromMean[term.State] += likelihood.Weights[term.Residual] * term.First;
        }

        for (int state = 0; state < startingStates; state++)
            process.Elements[process.Row(state) + state] += 1 / (DiffuseSd * DiffuseSd);
        double[] residuals = [.. observations.Select(_ => double.NaN)];
        if (double.IsNaN(process.Factor()))
            return residuals;
        process.Solve(fromMean);

        // The observations' covariance before any is seen, whose Cholesky factor conditions each on those before.
        double[][] covariance = Dense.Square(observations.Count);
        for (int i = 0; i < observations.Count; i++)
        {
            (Group group, int row, Term[] terms) = observations[i];
            double[] withStates = new double[stateCount];
            foreach (Term term in terms)
                withStates[term.State] += term.First;
            process.Solve(withStates);
            for (int j = 0; j <= i; j++)
                covariance[i][j] = Along(observations[j].Terms, withStates);
            for (int earlier = 0; earlier <= row; earlier++)
                covariance[i][i - row + earlier] += group.Precision.CovarianceOf(row, earlier);
        }

        if (Dense.Cholesky(covariance) >= 0)
            return residuals;
        for (int i = 0; i < observations.Count; i++)
        {
            (Group group, int row, Term[] terms) = observations[i];
            double surprise = sheet.Residuals[group.FirstResidual + row] - Along(terms, fromMean);
            residuals[i] = (surprise - Dense.Dot(residuals.AsSpan(0, i), covariance[i])) / covariance[i][i];
        }

        return [.. residuals.Select((residual, i) => covariance[i][i] < VagueSd ? residual : double.NaN)];
    }

    private static double Along(Term[] terms, double[] byState)
    {
        double sum = 0;
        foreach (Term term in terms)
            sum += term.First * byState[term.State];
        return sum;
    }
}
