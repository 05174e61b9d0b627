using System.Runtime.CompilerServices;

namespace Mse.Inference;

/// <summary>
/// A function of a few of a model's values, with its derivatives to the second order. It is built up in place.
/// Given the covariance of those values it also has its <see cref="Bend"/>, which is all that is needed of the third order.
/// A variable is named by its position in <see cref="Places"/>.
/// </summary>
internal sealed class Jet(int[] places)
{
    private readonly int size = places.Length;
    private readonly double[] bend = new double[places.Length];

    // Row by row, or null.
    private double[]? covariance;

    public int[] Places => places;

    public double Value { get; private set; }

    public double[] First { get; } = new double[places.Length];

    /// <summary>Row by row.</summary>
    public double[] Second { get; } = new double[places.Length * places.Length];

    /// <summary>The gradient of <see cref="Trace"/>, with the covariance held still.</summary>
    public ReadOnlySpan<double> Bend => covariance is null ? [] : bend;

    /// <summary>tr(covariance x second derivatives).</summary>
    public double Trace => Dense.Dot(Second, covariance);

    public Jet Clear(double[]? covarianceOfValues)
    {
        covariance = covarianceOfValues;
        Value = 0;
        First.AsSpan().Clear();
        Second.AsSpan().Clear();
        bend.AsSpan().Clear();
        return this;
    }

    /// <summary>Adds a function of one variable.</summary>
    public void Add(int variable, Curve curve)
    {
        Value += curve.Value;
        First[variable] += curve.First;
        Second[variable * (size + 1)] += curve.Second;
        if (covariance is not null)
            bend[variable] += curve.Third * covariance[variable * (size + 1)];
    }

    /// <summary>Adds the product of a function of one variable and a function of another.</summary>
    public void Add(int one, Curve ofOne, int other, Curve ofOther)
    {
        Add(one, ofOther.Value * ofOne);
        Add(other, ofOne.Value * ofOther with { Value = 0 });
        Second[one * size + other] += ofOne.First * ofOther.First;
        Second[other * size + one] += ofOne.First * ofOther.First;
        if (covariance is null)
            return;
        AddThird(one, one, other, ofOne.Second * ofOther.First);
        AddThird(other, other, one, ofOne.First * ofOther.Second);
    }

    /// <summary>Adds a multiple of another function of the same variables.</summary>
    public void Add(double factor, Jet other)
    {
        Value += factor * other.Value;
        Dense.AddScaled(First, factor, other.First);
        Dense.AddScaled(Second, factor, other.Second);
        Dense.AddScaled(bend, factor, other.bend);
    }

    /// <summary>Multiplies by a function of a variable that has had no part so far.</summary>
    public void Multiply(int variable, Curve factor)
    {
        if (covariance is not null)
        {
            Dense.Scale(bend, factor.Value);
            for (int i = 0; i < size; i++)
            {
                AddThird(variable, variable, i, factor.Second * First[i]);
                for (int j = 0; j < size; j++)
                    AddThird(i, j, variable, factor.First * Second[i * size + j]);
            }
        }

        Dense.Scale(Second, factor.Value);
        for (int i = 0; i < size; i++)
        {
            Second[i * size + variable] += factor.First * First[i];
            Second[variable * size + i] += factor.First * First[i];
        }

        Dense.Scale(First, factor.Value);
        Curve alone = Value * factor;
        Value = 0;
        Add(variable, alone);
    }

    public void Negate()
    {
        Value = -Value;
        Dense.Scale(First, -1);
        Dense.Scale(Second, -1);
        Dense.Scale(bend, -1);
    }

    /// <summary>Becomes ln(shift + this).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Log(double shift = 0)
    {
        Curve outer = Curve.Logarithm(shift + Value);
        if (covariance is not null)
            BendThrough(outer);
        Dense.Scale(Second, outer.First);
        for (int i = 0; i < size; i++)
            Dense.AddScaled(Second.AsSpan(i * size, size), outer.Second * First[i], First);
        Dense.Scale(First, outer.First);
        Value = outer.Value;
    }

    // For u(this), with slopes g, second derivatives S and covariance W: u' bend + (u''' g'Wg + u'' tr WS) g + 2 u'' SWg.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BendThrough(Curve outer)
    {
        Span<double> spread = stackalloc double[size];
        for (int i = 0; i < size; i++)
            spread[i] = Dense.Dot(First, covariance.AsSpan(i * size));
        Dense.Scale(bend, outer.First);
        Dense.AddScaled(bend, outer.Third * Dense.Dot(First, spread) + outer.Second * Trace, First);
        for (int i = 0; i < size; i++)
            bend[i] += 2 * outer.Second * Dense.Dot(spread, Second.AsSpan(i * size));
    }

    // A third derivative, wherever the last of the three can stand.
    private void AddThird(int one, int two, int last, double value)
    {
        bend[one] += 2 * value * covariance![two * size + last];
        bend[last] += value * covariance[one * size + two];
    }
}
