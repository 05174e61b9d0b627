namespace Mse.Assessment;

/// <summary>What a production model reports. Biomass is for the start of a year, and F is catch over that biomass.</summary>
internal static class ProductionQuantities
{
    public static void Report(ProductionParameters layout, ProductionDynamics path, ReadOnlySpan<double> values, FitOutput output)
    {
        double bMsy = path.BMsy;
        double fMsy = path.FMsy;
        double initial = Math.Exp(path.LogInitial);
        output.Add("msy", fMsy * bMsy);
        output.Add("k", path.K);
        output.Add("r", path.R);
        output.Add("shape", path.Shape);
        output.Add("b_msy", bMsy);
        output.Add("f_msy", fMsy);
        output.Add("initial_b_bmsy", initial / bMsy);
        output.Add("initial_b_k", initial / path.K);
        output.Add("process_sd", Math.Sqrt(path.ProcessVariance));
        output.Add("start_b_bmsy", path.FinalStatus);
        foreach (FittedIndex series in layout.Series)
        {
            double variance = series.VarianceAt(values).Variance;
            if (series.QPlace >= 0)
                output.Add($"q[{series.Name}]", values[series.QPlace]);
            output.Add($"sd[{series.Name}]", Math.Sqrt(variance));
            if (series.KnownVariance is [_, ..] known)
                output.Add($"total_sd[{series.Name}]", Math.Sqrt(variance + known.Average()));
        }

        double[] vector = new double[layout.Data.Years];
        void Add(string stem, Func<int, double> of, QuantityKind kind = QuantityKind.Positive)
        {
            for (int year = 0; year < vector.Length; year++)
                vector[year] = of(year);
            output.Add(stem, layout.Data.FirstYear, vector, kind);
        }

        ProductionYear[] years = path.Years;
        Add("b_bmsy", t => years[t].Biomass / bMsy);
        Add("f_fmsy", t => years[t].Catch / years[t].Biomass / fMsy);
        Add("ssb", t => years[t].Biomass);
        Add("f", t => years[t].Catch / years[t].Biomass);
        Add("surplus_msy", t => years[t].Surplus / (fMsy * bMsy), QuantityKind.Signed);
        Add("catch", t => years[t].Catch, layout.CatchErrors.Length > 0 ? QuantityKind.Positive : QuantityKind.DrawsOnly);
        if (layout.HasProcessError)
            Add("process_error", path.ProcessError, QuantityKind.Signed);
        if (layout.Data.Predators is null)
            return;
        Add("predation", t => years[t].Eaten);
        Add("z_zmsy", t => (years[t].Catch + years[t].Eaten) / years[t].Biomass / fMsy);
    }
}
