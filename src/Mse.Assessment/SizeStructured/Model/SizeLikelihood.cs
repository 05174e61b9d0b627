using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// The size model's log density, less its parameters' priors, and the gradient on their natural scale. Each thread has its own.
/// </summary>
internal sealed class SizeLikelihood
{
    /// <summary>The log sd of the penalty on a catch that the stock cannot yield.</summary>
    public const double ShortfallSd = 0.05;

    private readonly SizeStructure structure;
    private readonly SizeData data;
    private readonly GradeLikelihood? grades;
    private readonly SampleLikelihood? samples;
    private readonly int[] periods;

    public SizeLikelihood(SizeStructure structure, SizeData data)
    {
        this.structure = structure;
        this.data = data;
        Stock = new SizeDynamics(structure, data);
        grades = data.Grading is null ? null : new GradeLikelihood(structure, data, data.Grading, Stock);
        samples = data.Samples.Length == 0 ? null : new SampleLikelihood(structure, data, Stock);
        periods = Array.ConvertAll(data.CatchEffort, record => structure.CatchabilityPeriod(data.First + record.Month));
    }

    public SizeDynamics Stock { get; }

    /// <summary>Whether this is the density of the <see cref="RecruitmentEffects"/>, and not of the deviations.</summary>
    public bool WithJacobian { get; set; }

    /// <summary>The last evaluation's log density by <see cref="SizeSource"/>.</summary>
    public double[] Terms { get; } = new double[SizeStructure.SourceNames.Count];

    public double Evaluate(SizeValues values, SizeValues gradient, List<SizeResidual>? residuals = null)
    {
        Stock.Run(values);
        Stock.ClearSlopes();
        gradient.Clear();
        Array.Clear(Terms);
        Terms[(int)SizeSource.CatchEffort] = CatchAndEffort(values, gradient, residuals);
        grades?.Add(values, gradient, Terms);
        residuals?.AddRange(grades?.Residuals(values) ?? []);
        Terms[(int)SizeSource.Samples] = samples?.Evaluate(values, gradient, residuals) ?? 0;
        Terms[(int)SizeSource.TotalCatch] = TotalCatch();
        Terms[(int)SizeSource.Recruitment] =
            DeviationPrior.LogDensity(values, gradient) + (WithJacobian ? LogJacobian(values) : 0);
        Terms[(int)SizeSource.FChanges] = FChanges(values, gradient);
        Stock.Reverse(values, gradient);
        double sum = 0;
        foreach (double term in Terms)
            sum += term;
        return sum;
    }

    private double LogJacobian(SizeValues values)
    {
        Array.Fill(Stock.LogRiseSlopes, 1);
        var rises = new LogProduct();
        for (int place = 0; place < values.Effects.Length; place++)
            rises.Add(Stock.RecruitmentRise(values, place));
        return rises.Value;
    }

    // Equation 9: the catch expected of some effort is q x effort x total catch / F.
    private double CatchAndEffort(SizeValues values, SizeValues gradient, List<SizeResidual>? residuals)
    {
        double weight = structure.Weights[(int)SizeSource.CatchEffort];
        double scale = values[EffortScale];
        double sum = 0;
        var variances = new LogProduct();
        for (int index = 0; index < periods.Length; index++)
        {
            (int month, double landed, double effort) = data.CatchEffort[index];
            double qR0 = values.QR0[periods[index]];
            double expected = qR0 / values[R0] * effort * Stock.Catch[month] / Stock.F[month];
            ScaledTerm term = ScaledTerm.Normal(landed, expected, scale, ref variances);
            double inLogExpected = weight * term.InExpected * expected;
            gradient.QR0[periods[index]] += inLogExpected / qR0;
            gradient[R0] -= inLogExpected / values[R0];
            gradient[EffortScale] += weight * term.InScale;
            AddToLogCatchPerF(month, inLogExpected);
            sum += term.Value;
            residuals?.Add(
                new SizeResidual(SizeSource.CatchEffort, month, "", double.NaN, landed, expected, Math.Sqrt(scale * expected))
            );
        }

        return weight * (sum - variances.Value / 2);
    }

    // A catch that is fitted exactly pins ln F. Integrating ln F out leaves the density d ln F / d ln catch.
    private double TotalCatch()
    {
        double sum = 0;
        var jacobian = new LogProduct();
        for (int month = 0; month < data.Months; month++)
        {
            if (month >= data.BurnIn && data.Catch[month] > 0)
            {
                jacobian.Add(Stock.Catch[month] / (Stock.F[month] * Stock.MarginalCatch[month]));
                AddToLogCatchPerF(month, 1);
                Stock.MarginalCatchSlopes[month] = -1 / Stock.MarginalCatch[month];
            }

            if (!Stock.IsCapped(month))
                continue;
            double z = Math.Log(data.Catch[month] / Stock.Catch[month]) / ShortfallSd;
            Stock.CatchSlopes[month] += z / ShortfallSd / Stock.Catch[month];
            sum -= z * z / 2;
        }

        return sum + jacobian.Value;
    }

    // From one month with fishing to the next, the change in ln F less that in ln catch is normal.
    // Where the catch is missing, the change in ln F is.
    private double FChanges(SizeValues values, SizeValues gradient)
    {
        double sd = values[FChangeSd];
        double squares = 0;
        int count = 0;
        int last = -1;
        for (int month = 0; month < data.Months; month++)
        {
            if (data.Catch[month] == 0)
                continue;
            bool missing = double.IsNaN(data.Catch[month]);
            if (missing || last >= 0)
            {
                double before = last < 0 ? values[InitialF] : Stock.F[last];
                double z = Math.Log(Stock.F[month] / before * (missing ? 1 : Stock.Catch[last] / Stock.Catch[month])) / sd;
                if (missing)
                {
                    Stock.FSlopes[month] -= z / sd / Stock.F[month];
                    (last < 0 ? ref gradient[InitialF] : ref Stock.FSlopes[last]) += z / sd / before;
                }
                else
                {
                    AddToLogCatchPerF(month, z / sd);
                    AddToLogCatchPerF(last, -z / sd);
                }

                squares = squares + z * z;
                count = count + 1;
            }

            last = month;
        }

        gradient[FChangeSd] += (squares - count) / sd;
        return -squares / 2 - count * (Math.Log(sd) + Constants.LogSqrt2Pi);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToLogCatchPerF(int month, double slope)
    {
        Stock.CatchSlopes[month] += slope / Stock.Catch[month];
        Stock.FSlopes[month] -= slope / Stock.F[month];
    }
}
