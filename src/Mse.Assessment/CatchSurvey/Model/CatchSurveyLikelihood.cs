namespace Mse.Assessment;

/// <summary>Adds what an assessment reports of a stock.</summary>
internal delegate void CatchSurveyReporter(ReadOnlySpan<double> values, CatchSurveyDynamics stock, FitOutput output);

/// <summary>
/// Each catch and survey value adds weight x (ln s + ½ (ln(expected / observed) / s)²).
/// The components are the catch and then each index.
/// The gradient is taken backwards through the years by hand.
/// </summary>
internal sealed class CatchSurveyLikelihood : IModelLikelihood, ICurvedLikelihood
{
    private readonly CatchSurveyData data;
    private readonly CatchSurveyParameters slots;
    private readonly CatchSurveyReporter? reporter;
    private readonly double catchWeight;

    // Each component's sum of ln s, and derivatives of the loss by each year's P and Z.
    private readonly double[] constants;
    private readonly double[] byPostRecruits;
    private readonly double[] byZ;
    private CatchSurveyCurvature? curvature;

    public CatchSurveyLikelihood(
        CatchSurveyData data,
        CatchSurveyParameters slots,
        double catchWeight,
        CatchSurveyReporter? reporter = null
    )
    {
        this.data = data;
        this.slots = slots;
        this.catchWeight = catchWeight;
        this.reporter = reporter;
        Stock = new CatchSurveyDynamics(data, slots);
        byPostRecruits = new double[data.Years + 1];
        byZ = new double[data.Years];
        constants =
        [
            data.CatchSd.Where((_, year) => data.Catch[year] > 0).Sum(Math.Log),
            .. data.Indices.Select(index => index.Points.Sum(point => Math.Log(point.Sd))),
        ];
    }

    public CatchSurveyDynamics Stock { get; }

    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient, Span<double> components)
    {
        Stock.Run(values);
        Array.Clear(byPostRecruits);
        Array.Clear(byZ);
        double loss = components[0] = catchWeight * (constants[0] + FitCatch(gradient));
        for (int place = 0; place < data.Indices.Length; place++)
            loss += components[place + 1] =
                data.Indices[place].Settings.Weight * (constants[place + 1] + FitIndex(data.Indices[place], values, gradient));

        Stock.Reverse(byPostRecruits, byZ, gradient);
        return loss;
    }

    public void Hessian(ReadOnlySpan<double> values, double[][] hessian)
    {
        curvature ??= new CatchSurveyCurvature(data, slots, Stock, catchWeight);
        curvature.Add(values, byPostRecruits.AsSpan(1), hessian);
    }

    public void Report(ReadOnlySpan<double> values, FitOutput output) => reporter?.Invoke(values, Stock.Run(values), output);

    private double FitCatch(Span<double> gradient)
    {
        double loss = 0;
        for (int year = 0; year < data.Catch.Length; year++)
        {
            if (data.Catch[year] == 0)
                continue;
            double precision = 1 / (data.CatchSd[year] * data.CatchSd[year]);
            double residual = Math.Log(Stock.Catch(year) / data.Catch[year]);
            double byLog = catchWeight * residual * precision;
            double byNumbers = byLog / Stock.Numbers(year);
            double survival = Stock.Survival[year];
            loss += residual * residual * precision / 2;
            gradient[slots.Recruits.Offset + year] += byNumbers;
            gradient[slots.F.Offset + year] += byLog / Stock.F[year];
            byPostRecruits[year] += byNumbers;
            byZ[year] += byLog * (Stock.Duration(year) * survival / (1 - survival) - 1 / Stock.Z[year]);
        }

        return loss;
    }

    private double FitIndex(SurveyIndex index, ReadOnlySpan<double> values, Span<double> gradient)
    {
        (double ofRecruits, double ofPostRecruits) = slots.Selection(values, index.Settings);
        double q = values[slots.Q.Offset + index.Settings.Survey];
        double weight = index.Settings.Weight;
        double loss = 0;
        double byLogQ = 0;
        double byRelative = 0;
        foreach (ref readonly SurveyPoint point in index.Points.AsSpan())
        {
            int year = point.Year;
            double seen = ofRecruits * Stock.Recruits[year] + ofPostRecruits * Stock.PostRecruits[year];
            double precision = 1 / (point.Sd * point.Sd);
            double residual = Math.Log(q * seen / point.Value) - Stock.Z[year] * point.Timing;
            double byLog = weight * residual * precision;
            double bySeen = byLog / seen;
            loss += residual * residual * precision / 2;
            byLogQ += byLog;
            byRelative += bySeen * Stock.Recruits[year];
            gradient[slots.Recruits.Offset + year] += bySeen * ofRecruits;
            byPostRecruits[year] += bySeen * ofPostRecruits;
            byZ[year] -= byLog * point.Timing;
        }

        gradient[slots.Q.Offset + index.Settings.Survey] += byLogQ / q;
        if (index.Settings.Part != SurveyPart.PostRecruits)
            gradient[slots.Relative.Offset + index.Settings.Survey] += byRelative;
        return loss;
    }
}
