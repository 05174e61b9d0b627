using System.Runtime.CompilerServices;

namespace Mse.Inference;

/// <summary>A function of one variable at a point, with its first three derivatives.</summary>
internal readonly record struct Curve(double Value, double First = 0, double Second = 0, double Third = 0)
{
    public static Curve Variable(double value) => new(value, 1);

    public static Curve Exponential(double of)
    {
        double value = Math.Exp(of);
        return new Curve(value, value, value, value);
    }

    public static Curve Logarithm(double of)
    {
        double inverse = 1 / of;
        return new Curve(Math.Log(of), inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
    }

    public static Curve operator +(Curve curve, double constant) => curve with { Value = curve.Value + constant };

    public static Curve operator -(Curve curve) => -1 * curve;

    public static Curve operator *(double factor, Curve curve) =>
        new(factor * curve.Value, factor * curve.First, factor * curve.Second, factor * curve.Third);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Curve operator *(Curve left, Curve right) =>
        new(
            left.Value * right.Value,
            left.First * right.Value + left.Value * right.First,
            left.Second * right.Value + 2 * left.First * right.First + left.Value * right.Second,
            left.Third * right.Value + 3 * (left.Second * right.First + left.First * right.Second) + left.Value * right.Third
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Curve Exp() => Into(Exponential(Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Curve Log() => Into(Logarithm(Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Curve Inverse()
    {
        double inverse = 1 / Value;
        double square = inverse * inverse;
        return Into(new Curve(inverse, -square, 2 * square * inverse, -6 * square * square));
    }

    // The chain rule.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Curve Into(Curve outer) =>
        new(
            outer.Value,
            outer.First * First,
            outer.Second * First * First + outer.First * Second,
            (outer.Third * First * First + 3 * outer.Second * Second) * First + outer.First * Third
        );
}
