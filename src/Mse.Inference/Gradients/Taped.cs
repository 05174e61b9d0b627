namespace Mse.Inference;

/// <summary>An array on a tape. Arithmetic goes element by element, and an array of one stands for a scalar.</summary>
internal readonly record struct Taped(Tape Tape, int Offset, int Length)
{
    /// <summary>Valid until the next step is taped.</summary>
    public Span<double> Values => Tape.Values(Offset, Length);

    public Span<double> Adjoints => Tape.Adjoints(Offset, Length);

    public double Value => Values[0];

    public Taped this[int index] => Slice(index, 1);

    public Taped this[Slot slot] => Slice(slot.Offset, slot.Length);

    public static Taped operator +(Taped left, Taped right) => TapeKernels.Binary<TapeKernels.Add>.Of(left, right);

    public static Taped operator -(Taped left, Taped right) => TapeKernels.Binary<TapeKernels.Subtract>.Of(left, right);

    public static Taped operator *(Taped left, Taped right) => TapeKernels.Binary<TapeKernels.Multiply>.Of(left, right);

    public static Taped operator /(Taped left, Taped right) => TapeKernels.Binary<TapeKernels.Divide>.Of(left, right);

    public static Taped operator +(Taped left, double right) => left + left.Tape.Constant(right);

    public static Taped operator -(Taped left, double right) => left + -right;

    public static Taped operator *(Taped left, double right) => left * left.Tape.Constant(right);

    public static Taped operator /(Taped left, double right) => left / left.Tape.Constant(right);

    public static Taped operator +(double left, Taped right) => right + left;

    public static Taped operator -(double left, Taped right) => right.Tape.Constant(left) - right;

    public static Taped operator *(double left, Taped right) => right * left;

    public static Taped operator /(double left, Taped right) => right.Tape.Constant(left) / right;

    public static Taped operator -(Taped value) => value * -1;

    /// <summary>The arrays end to end.</summary>
    public static Taped Join(params ReadOnlySpan<Taped> parts)
    {
        int length = 0;
        foreach (Taped part in parts)
            length += part.Length;
        return parts[0].Tape.Apply(TapeKernels.Join.Kernel, length, parts);
    }

    /// <summary>A view, which costs nothing. It also serves ranges such as x[1..].</summary>
    public Taped Slice(int start, int length) =>
        start >= 0 && length >= 0 && start + length <= Length
            ? new(Tape, Offset + start, length)
            : throw new ArgumentOutOfRangeException(nameof(start));

    public Taped Exp() => TapeKernels.Unary<TapeKernels.Exp>.Of(this);

    public Taped Log() => TapeKernels.Unary<TapeKernels.Log>.Of(this);

    public Taped Sqrt() => TapeKernels.Unary<TapeKernels.Sqrt>.Of(this);

    /// <summary>1 / (1 + e^-x).</summary>
    public Taped Logistic() => TapeKernels.Unary<TapeKernels.Logistic>.Of(this);

    public Taped LogGamma() => TapeKernels.Unary<TapeKernels.LogGamma>.Of(this);

    public Taped Square() => this * this;

    /// <summary>For positive values.</summary>
    public Taped Pow(Taped exponent) => (Log() * exponent).Exp();

    public Taped Sum() => Tape.Apply(TapeKernels.Sum.Kernel, 1, this);

    /// <summary>The elements at these places, which may repeat.</summary>
    public Taped Gather(ReadOnlySpan<int> places)
    {
        Span<double> asNumbers = places.Length <= 512 ? stackalloc double[places.Length] : default;
        if (places.Length > asNumbers.Length)
            return Join(Gather(places[..(places.Length / 2)]), Gather(places[(places.Length / 2)..]));
        for (int i = 0; i < places.Length; i++)
            asNumbers[i] = places[i];
        return Tape.Apply(TapeKernels.Gather.Kernel, places.Length, this, Tape.Constant(asNumbers));
    }

    /// <summary>This matrix, stored row by row, times a vector.</summary>
    public Taped Times(Taped vector) => Tape.Apply(TapeKernels.MatrixVector.Kernel, Length / vector.Length, this, vector);

    /// <summary>The negative log density of each of these residuals under a normal with mean zero.</summary>
    public Taped NormalLoss(Taped sd) => 0.5 * (this / sd).Square() + (sd.Log() + MathNet.Numerics.Constants.LogSqrt2Pi);
}
