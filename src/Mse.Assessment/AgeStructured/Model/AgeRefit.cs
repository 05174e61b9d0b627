namespace Mse.Assessment;

/// <summary>A converged fit inside the loop, with all that the next one starts from.</summary>
internal sealed record AgeRefit(AgeData Data, AgeParameters Slots, ParameterSet Parameters, CarriedFit Fit)
{
    /// <summary>Null if it does not converge.</summary>
    public static AgeRefit? Of(AgeData data, Func<ParameterSpec, ParameterSpec> adjust, FitMethod method, AgeRefit? last)
    {
        var parameters = new ParameterSet();
        var slots = new AgeParameters(parameters, data, adjust);
        var fit = new CarriedFit(
            parameters,
            new AgeLikelihood(data, slots),
            AgeLikelihood.Processes.Length + data.Series.Length,
            method
        );
        var refit = new AgeRefit(data, slots, parameters, fit);
        bool converged =
            last is null || last.Data.FirstYear != data.FirstYear ? fit.Search()
            : refit.FreeNames().SequenceEqual(last.FreeNames()) ? fit.Continue(refit.CarriedFrom(last), last.Fit.Inverse)
            : fit.Search(refit.CarriedFrom(last));
        return converged ? refit : null;
    }

    public AgeDynamics StockAt(ReadOnlySpan<double> values) => new(Data, Slots, values);

    private IEnumerable<string> FreeNames() =>
        Parameters.Specs.Take(Slots.FirstState).Where(spec => !spec.IsFixed).Select(spec => spec.Name);

    // A new year starts with the F and the recruits of the one before, and its survivors.
    private double[] CarriedFrom(AgeRefit last)
    {
        double[] values = new double[Parameters.Count];
        for (int place = 0; place < Slots.FirstState; place++)
        {
            ParameterSpec spec = Parameters[place];
            int before = spec.IsFixed ? -1 : last.Parameters.IndexOf(spec.Name);
            values[place] = before < 0 ? ParameterSet.StartOf(spec) : last.Fit.Values[before];
        }

        int known = Math.Min(Data.Years.Length, last.Data.Years.Length);
        Array.Copy(last.Fit.Values, last.Slots.FirstState, values, Slots.FirstState, known * Slots.StatesAYear);
        for (int year = known; year < Data.Years.Length; year++)
        {
            Array.Copy(values, Slots.LogNumbers(year - 1, 0), values, Slots.LogNumbers(year, 0), Slots.StatesAYear);
            AgeState before = StockAt(values).In(year - 1);
            double[] numbers = before.Survivors(Data.Years[year - 1], before.Numbers[0], Data.HasPlusGroup);
            Array.ConvertAll(numbers, Math.Log).CopyTo(values, Slots.LogNumbers(year, 0));
        }

        return values;
    }
}
