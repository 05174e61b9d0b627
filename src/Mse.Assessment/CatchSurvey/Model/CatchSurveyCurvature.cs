namespace Mse.Assessment;

/// <summary>
/// The exact Hessian of the catch-survey likelihood, which a refit would otherwise spend most of its time on.
/// Each year's terms depend on a few local quantities, of which only P is not itself a parameter.
/// A pass backwards folds the curvature of all later years by P into each year's small Hessian. A pass forwards then spreads
/// those over the parameters through the gradient of P, so the work grows only as the square of the years.
/// </summary>
internal sealed class CatchSurveyCurvature(
    CatchSurveyData data,
    CatchSurveyParameters slots,
    CatchSurveyDynamics stock,
    double catchWeight
)
{
    // The local quantities: these four, then each survey's q, then each survey's relative catchability.
    private const int P = 0;
    private const int R = 1;
    private const int F = 2;
    private const int M = 3;
    private const int Q = 4;

    private readonly int size = Q + 2 * slots.Q.Length;

    // Each year's Hessian by the local quantities, row by row.
    private readonly double[] locals = new double[data.Years * (Q + 2 * slots.Q.Length) * (Q + 2 * slots.Q.Length)];

    /// <param name="values">The values at which the stock was last run.</param>
    /// <param name="bySurvivors">The whole derivative of the loss by the survivors of each year.</param>
    /// <param name="hessian">Zeroes, to add to.</param>
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> bySurvivors, double[][] hessian)
    {
        Array.Clear(locals);
        foreach ((IndexSettings index, SurveyPoint[] points) in data.Indices)
        {
            foreach (ref readonly SurveyPoint point in points.AsSpan())
                AddSurvey(values, index, point);
        }

        double later = 0;
        for (int year = data.Years - 1; year >= 0; year--)
        {
            if (year < data.Catch.Length && data.Catch[year] > 0)
                AddCatch(year);
            AddSurvivors(year, bySurvivors[year], later);
            later = Local(year)[P * size + P];
        }

        SpreadHalf(values.Length, hessian);
        AddTranspose(hessian);
        hessian[slots.InitialPostRecruits][slots.InitialPostRecruits] += later;
    }

    private static void AddTranspose(double[][] matrix)
    {
        for (int row = 0; row < matrix.Length; row++)
        {
            double[] across = matrix[row];
            for (int column = 0; column <= row; column++)
            {
                ref double mirrored = ref matrix[column][row];
                across[column] = mirrored += across[column];
            }
        }
    }

    private Span<double> Local(int year) => locals.AsSpan(year * size * size, size * size);

    // The gradient of a N + b Z by the first four local quantities.
    private void SetSlopes(Span<double> slopes, int year, double byNumbers, double byZ)
    {
        slopes[P] = byNumbers;
        slopes[R] = byNumbers;
        slopes[F] = byZ;
        slopes[M] = byZ * data.MMultipliers[year];
    }

    // Adds second derivatives by N and Z.
    private void AddByStock(int year, double byNumbersTwice, double byBoth, double byZTwice)
    {
        Span<double> local = Local(year);
        Span<double> ofNumbers = stackalloc double[Q];
        Span<double> ofZ = stackalloc double[Q];
        SetSlopes(ofNumbers, year, byNumbersTwice, byBoth);
        SetSlopes(ofZ, year, byBoth, byZTwice);
        Dense.AddScaled(local.Slice(P * size, Q), 1, ofNumbers);
        Dense.AddScaled(local.Slice(R * size, Q), 1, ofNumbers);
        Dense.AddScaled(local.Slice(F * size, Q), 1, ofZ);
        Dense.AddScaled(local.Slice(M * size, Q), data.MMultipliers[year], ofZ);
    }

    // Survivors are N exp(-Z d). The later years' loss has this slope and curvature by them.
    private void AddSurvivors(int year, double slope, double curvature)
    {
        double duration = stock.Duration(year);
        double byNumbers = stock.Survival[year];
        double byZ = -duration * stock.PostRecruits[year + 1];
        double pull = curvature * byZ - slope * duration;
        AddByStock(year, curvature * byNumbers * byNumbers, pull * byNumbers, pull * byZ);
    }

    // The residual is ln F + ln N + h(Z), where h = ln(1 - exp(-Z d)) - ln Z.
    private void AddCatch(int year)
    {
        double f = stock.F[year];
        double z = stock.Z[year];
        double numbers = stock.Numbers(year);
        double duration = stock.Duration(year);
        double odds = stock.Survival[year] / (1 - stock.Survival[year]);
        double precision = catchWeight / (data.CatchSd[year] * data.CatchSd[year]);
        double pull = precision * Math.Log(stock.Catch(year) / data.Catch[year]);
        Span<double> ofResidual = stackalloc double[Q];
        SetSlopes(ofResidual, year, 1 / numbers, duration * odds - 1 / z);
        ofResidual[F] += 1 / f;
        AddOuter(year, precision, ofResidual);
        AddByStock(year, -pull / (numbers * numbers), 0, pull * (1 / (z * z) - duration * duration * odds * (1 + odds)));
        Local(year)[F * size + F] -= pull / (f * f);
    }

    // The residual is ln q + ln(s R + P) - Z t.
    private void AddSurvey(ReadOnlySpan<double> values, IndexSettings index, in SurveyPoint point)
    {
        int catchability = Q + index.Survey;
        int relative = catchability + slots.Q.Length;
        (double ofRecruits, double ofPostRecruits) = slots.Selection(values, index);
        double q = values[slots.Q.Offset + index.Survey];
        double seen = ofRecruits * stock.Recruits[point.Year] + ofPostRecruits * stock.PostRecruits[point.Year];
        double precision = index.Weight / (point.Sd * point.Sd);
        double pull = precision * (Math.Log(q * seen / point.Value) - stock.Z[point.Year] * point.Timing);
        Span<double> local = Local(point.Year);
        Span<double> slope = stackalloc double[size];
        slope[P] = ofPostRecruits / seen;
        slope[R] = ofRecruits / seen;
        if (index.Part != SurveyPart.PostRecruits)
        {
            slope[relative] = stock.Recruits[point.Year] / seen;
            local[R * size + relative] += pull / seen;
            local[relative * size + R] += pull / seen;
        }

        AddOuter(point.Year, -pull, slope);
        slope[catchability] = 1 / q;
        slope[F] = -point.Timing;
        slope[M] = -point.Timing * data.MMultipliers[point.Year];
        AddOuter(point.Year, precision, slope);
        local[catchability * size + catchability] -= pull / (q * q);
    }

    private void AddOuter(int year, double factor, ReadOnlySpan<double> slopes)
    {
        Span<double> local = Local(year);
        for (int row = 0; row < slopes.Length; row++)
        {
            if (slopes[row] != 0)
                Dense.AddScaled(local.Slice(row * size, slopes.Length), factor * slopes[row], slopes);
        }
    }

    // With its transpose, this is all but the curvature by the first year's P.
    private void SpreadHalf(int count, double[][] hessian)
    {
        double[] ofP = new double[count];
        Span<int> places = stackalloc int[size];
        ofP[slots.InitialPostRecruits] = 1;
        for (int year = 0; year < data.Years; year++)
        {
            for (int quantity = R; quantity < size; quantity++)
                places[quantity] = PlaceOf(quantity, year);
            for (int one = R; one < size; one++)
            {
                if (places[one] < 0)
                    continue;
                ReadOnlySpan<double> local = Local(year).Slice(one * size, size);
                double[] row = hessian[places[one]];
                Dense.AddScaled(row, local[P], ofP);
                for (int other = R; other < size; other++)
                {
                    if (places[other] >= 0)
                        row[places[other]] += local[other] / 2;
                }
            }

            double byZ = -stock.Duration(year) * stock.PostRecruits[year + 1];
            ofP[places[R]] = 1;
            Dense.Scale(ofP, stock.Survival[year]);
            ofP[places[M]] += byZ * data.MMultipliers[year];
            if (places[F] >= 0)
                ofP[places[F]] = byZ;
        }
    }

    // A last year with no catch has no F.
    private int PlaceOf(int quantity, int year) =>
        quantity switch
        {
            R => slots.Recruits.Offset + year,
            F => year < slots.F.Length ? slots.F.Offset + year : -1,
            M => slots.M,
            _ => quantity - Q < slots.Q.Length
                ? slots.Q.Offset + quantity - Q
                : slots.Relative.Offset + quantity - Q - slots.Q.Length,
        };
}
