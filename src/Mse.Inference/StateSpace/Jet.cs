namespace Mse.Inference;

/// <summary>
/// A function of a few of a model's values, with its derivatives to the second or third order. It is built up in place.
/// A variable is named by its position in <see cref="Places"/>.
/// </summary>
internal sealed class Jet(int[] places)
{
    private readonly int size = places.Length;
    private double[] third = [];
    private bool hasThird;

    public int[] Places => places;

    public double Value { get; private set; }

    public double[] First { get; } = new double[places.Length];

    /// <summary>Row by row.</summary>
    public double[] Second { get; } = new double[places.Length * places.Length];

    public ReadOnlySpan<double> Third => hasThird ? third : [];

    public Jet Clear(bool withThird)
    {
        hasThird = withThird;
        if (withThird && third.Length == 0)
            third = new double[size * size * size];
        Value = 0;
        Array.Clear(First);
        Array.Clear(Second);
        if (withThird)
            Array.Clear(third);
        return this;
    }

    /// <summary>Adds a function of one variable.</summary>
    public void Add(int variable, Curve curve)
    {
        Value += curve.Value;
        First[variable] += curve.First;
        Second[variable * (size + 1)] += curve.Second;
        if (hasThird)
            third[variable * (size * size + size + 1)] += curve.Third;
    }

    /// <summary>Adds the product of a function of one variable and a function of another.</summary>
    public void Add(int one, Curve ofOne, int other, Curve ofOther)
    {
        Add(one, ofOther.Value * ofOne);
        Add(other, ofOne.Value * ofOther with { Value = 0 });
        Second[one * size + other] += ofOne.First * ofOther.First;
        Second[other * size + one] += ofOne.First * ofOther.First;
        if (!hasThird)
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
        if (hasThird)
            Dense.AddScaled(third, factor, other.third);
    }

    /// <summary>Multiplies by a function of a variable that has had no part so far.</summary>
    public void Multiply(int variable, Curve factor)
    {
        if (hasThird)
        {
            Scale(third, factor.Value);
            for (int i = 0; i < size; i++)
            {
                AddThird(variable, variable, i, factor.Second * First[i]);
                for (int j = 0; j < size; j++)
                    AddThird(i, j, variable, factor.First * Second[i * size + j]);
            }
        }

        Scale(Second, factor.Value);
        for (int i = 0; i < size; i++)
        {
            Second[i * size + variable] += factor.First * First[i];
            Second[variable * size + i] += factor.First * First[i];
        }

        Scale(First, factor.Value);
        Curve alone = Value * factor;
        Value = 0;
        Add(variable, alone);
    }

    public void Negate()
    {
        Value = -Value;
        Scale(First, -1);
        Scale(Second, -1);
        if (hasThird)
            Scale(third, -1);
    }

    /// <summary>Becomes ln(shift + this).</summary>
    public void Log(double shift = 0)
    {
        Curve outer = Curve.Logarithm(shift + Value);
        double[] first = First;
        double[] second = Second;
        for (int i = 0, cell = 0; hasThird && i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double withFirst = outer.Third * first[i] * first[j] + outer.Second * second[i * size + j];
                for (int k = 0; k < size; k++, cell++)
                {
                    double mixed = first[i] * second[j * size + k] + first[j] * second[i * size + k];
                    third[cell] = outer.First * third[cell] + withFirst * first[k] + outer.Second * mixed;
                }
            }
        }

        for (int i = 0, cell = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++, cell++)
                second[cell] = outer.First * second[cell] + outer.Second * first[i] * first[j];
        }

        Scale(first, outer.First);
        Value = outer.Value;
    }

    private static void Scale(double[] values, double factor)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] *= factor;
    }

    // Wherever the last of the three can stand.
    private void AddThird(int one, int two, int last, double value)
    {
        third[(one * size + two) * size + last] += value;
        third[(one * size + last) * size + two] += value;
        third[(last * size + one) * size + two] += value;
    }
}
