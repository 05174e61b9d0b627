namespace Mse.Inference;

/// <summary>
/// Maps the whole real line onto a parameter's range: by a scale, an exponential, or a logistic (of the log, for a wide positive
/// range).
/// </summary>
internal readonly struct Transform
{
    private readonly Shape shape;
    private readonly double origin;
    private readonly double width;

    public Transform(ParameterSpec spec)
    {
        double lower = spec.Lower;
        double upper = spec.Upper;
        (shape, origin, width) = (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) when lower > 0 && upper > 20 * lower => (Shape.LogLogistic, Math.Log(lower), Math.Log(upper / lower)),
            (true, true) => (Shape.Logistic, lower, upper - lower),
            (true, false) => (Shape.Exponential, lower, 1.0),
            (false, true) => (Shape.Exponential, upper, -1.0),
            _ when spec.Centre is { } centre => (Shape.Sinh, centre, spec.Scale),
            _ => (
                Shape.Linear,
                0.0,
                spec.Prior is { Family: Family.Normal } prior ? Math.Min(prior.Second, spec.Scale) : spec.Scale
            ),
        };
    }

    private enum Shape
    {
        Linear,
        Sinh,
        Exponential,
        Logistic,
        LogLogistic,
    }

    public bool IsLinear => shape == Shape.Linear;

    public bool HasTwoBounds => shape is Shape.Logistic or Shape.LogLogistic;

    /// <summary>The value, its derivative, and the derivative of the log of that.</summary>
    public (double Value, double Slope, double LogSlopeRate) At(double coordinate)
    {
        if (shape == Shape.Linear)
            return (width * coordinate, width, 0);
        if (shape == Shape.Sinh)
            return (origin + width * Math.Sinh(coordinate), width * Math.Cosh(coordinate), Math.Tanh(coordinate));
        if (shape == Shape.Exponential)
        {
            double distance = width * Math.Exp(coordinate);
            return (origin + distance, distance, 1);
        }

        double odds = Math.Exp(-Math.Abs(coordinate));
        double larger = 1 / (1 + odds);
        double share = coordinate >= 0 ? larger : odds * larger;
        double slope = width * odds * larger * larger;
        if (shape == Shape.Logistic)
            return (origin + width * share, slope, 1 - 2 * share);
        double value = Math.Exp(origin + width * share);
        return (value, value * slope, 1 - 2 * share + slope);
    }

    /// <summary>The inverse. A value on a bound is moved just inside, where the gradient can still move it.</summary>
    public double CoordinateOf(double value)
    {
        if (shape == Shape.Linear)
            return value / width;
        if (shape == Shape.Sinh)
            return Math.Asinh((value - origin) / width);
        if (shape == Shape.Exponential)
            return Math.Log((value - origin) * width is > 0 and var distance ? distance : 1e-3 * Math.Max(1, Math.Abs(origin)));
        double share = ((shape == Shape.Logistic ? value : Math.Log(value)) - origin) / width;
        share =
            share >= 1 ? 0.999
            : share > 0 ? share
            : 0.001;
        return Math.Log(share / (1 - share));
    }

    /// <summary>Within a ten-thousandth of the range from a bound, or of its own size from a lone bound.</summary>
    public bool IsOnBound(double coordinate) =>
        HasTwoBounds
            ? Math.Abs(coordinate) > 9.2
            : shape == Shape.Exponential && origin != 0 && Math.Exp(coordinate) < 1e-4 * Math.Abs(origin);
}
