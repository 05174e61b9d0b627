namespace Mse.Assessment;

/// <summary>
/// The exact Hessian of the catch-survey likelihood, which a refit would otherwise spend most of its time on.
/// Each year's terms depend on a few local quantities, of which only P is not itself a parameter.
/// Their small Hessian is spread over the parameters through the gradient of P.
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

    private readonly double[][] local = Dense.Square(Q + 2 * slots.Q.Length);

    /// <param name="values">The values at which the stock was last run.</param>
    /// <param name="bySurvivors">The whole derivative of the loss by the survivors of each year.</param>
    /// <param name="hessian">Zeroes, to add to.</param>
    public void Add(ReadOnlySpan<double> values, double[] bySurvivors, double[][] hessian)
    {
        double[] ofP = new double[values.Length];
        int[] next = new int[data.Indices.Length];
        Span<double> ofNumbers = stackalloc double[local.Length];
        Span<double> ofZ = stackalloc double[local.Length];
        ofP[slots.InitialPostRecruits] = ofNumbers[P] = ofNumbers[R] = ofZ[F] = 1;
        for (int year = 0; year < data.Years; year++)
        {
            foreach (double[] row in local)
                Array.Clear(row);
            ofZ[M] = data.MMultipliers[year];
            if (year < data.Catch.Length && data.Catch[year] > 0)
                AddCatch(year, ofNumbers, ofZ);
            for (int place = 0; place < next.Length; place++)
            {
                (IndexSettings index, SurveyPoint[] points) = data.Indices[place];
                while (next[place] < points.Length && points[next[place]].Year == year)
                    AddSurvey(values, index, points[next[place]++], ofZ);
            }

            // Survivors are N exp(-Z d).
            double duration = stock.Duration(year);
            double survival = stock.Survival[year];
            double byZ = -duration * stock.PostRecruits[year + 1];
            AddOuter(-bySurvivors[year] * duration * survival, ofNumbers, ofZ);
            AddOuter(-bySurvivors[year] * duration * survival, ofZ, ofNumbers);
            AddOuter(-bySurvivors[year] * duration * byZ, ofZ, ofZ);
            Spread(year, ofP, hessian);

            ofP[slots.Recruits.Offset + year] = 1;
            for (int place = 0; place < ofP.Length; place++)
                ofP[place] *= survival;
            ofP[slots.M] += byZ * ofZ[M];
            if (PlaceOf(F, year) is >= 0 and int f)
                ofP[f] = byZ;
        }
    }

    // The residual is ln F + ln N + h(Z), where h = ln(1 - exp(-Z d)) - ln Z.
    private void AddCatch(int year, ReadOnlySpan<double> ofNumbers, ReadOnlySpan<double> ofZ)
    {
        double f = stock.F[year];
        double z = stock.Z[year];
        double numbers = stock.Numbers(year);
        double duration = stock.Duration(year);
        double odds = stock.Survival[year] / (1 - stock.Survival[year]);
        double precision = catchWeight / (data.CatchSd[year] * data.CatchSd[year]);
        double pull = precision * Math.Log(stock.Catch(year) / data.Catch[year]);
        Span<double> ofResidual = stackalloc double[local.Length];
        Dense.AddScaled(ofResidual, 1 / numbers, ofNumbers);
        Dense.AddScaled(ofResidual, duration * odds - 1 / z, ofZ);
        ofResidual[F] += 1 / f;
        AddOuter(precision, ofResidual, ofResidual);
        AddOuter(-pull / (numbers * numbers), ofNumbers, ofNumbers);
        AddOuter(pull * (1 / (z * z) - duration * duration * odds * (1 + odds)), ofZ, ofZ);
        local[F][F] -= pull / (f * f);
    }

    // The residual is ln q + ln(s R + P) - Z t.
    private void AddSurvey(ReadOnlySpan<double> values, IndexSettings index, in SurveyPoint point, ReadOnlySpan<double> ofZ)
    {
        int catchability = Q + index.Survey;
        int relative = catchability + slots.Q.Length;
        (double ofRecruits, double ofPostRecruits) = slots.Selection(values, index);
        double q = values[slots.Q.Offset + index.Survey];
        double seen = ofRecruits * stock.Recruits[point.Year] + ofPostRecruits * stock.PostRecruits[point.Year];
        double precision = index.Weight / (point.Sd * point.Sd);
        double pull = precision * Math.Log(stock.Expected(values, index, point) / point.Value);
        Span<double> slope = stackalloc double[local.Length];
        slope[P] = ofPostRecruits / seen;
        slope[R] = ofRecruits / seen;
        if (index.Part != SurveyPart.PostRecruits)
        {
            slope[relative] = stock.Recruits[point.Year] / seen;
            local[R][relative] = local[relative][R] += pull / seen;
        }

        AddOuter(-pull, slope, slope);
        slope[catchability] = 1 / q;
        Dense.AddScaled(slope, -point.Timing, ofZ);
        AddOuter(precision, slope, slope);
        local[catchability][catchability] -= pull / (q * q);
    }

    private void AddOuter(double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int row = 0; row < local.Length; row++)
        {
            if (left[row] != 0)
                Dense.AddScaled(local[row], factor * left[row], right);
        }
    }

    private void Spread(int year, double[] ofP, double[][] hessian)
    {
        for (int place = 0; place < ofP.Length; place++)
        {
            if (ofP[place] != 0)
                Dense.AddScaled(hessian[place], local[P][P] * ofP[place], ofP);
        }

        for (int one = R; one < local.Length; one++)
        {
            if (PlaceOf(one, year) is not (>= 0 and int row))
                continue;
            Dense.AddScaled(hessian[row], local[one][P], ofP);
            for (int place = 0; place < ofP.Length && local[P][one] != 0; place++)
                hessian[place][row] += local[P][one] * ofP[place];
            for (int other = R; other < local.Length; other++)
            {
                if (PlaceOf(other, year) is >= 0 and int column)
                    hessian[row][column] += local[one][other];
            }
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
