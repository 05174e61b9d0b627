using System.Runtime.CompilerServices;

namespace Mse.Core;

/// <summary>One lane, on which the code for many fisheries serves a single one.</summary>
internal readonly struct Lanes1(double value) : ILanes<Lanes1>
{
    public static int Count => 1;

    public double Value => value;

    private long Bits => BitConverter.DoubleToInt64Bits(value);

    public static Lanes1 operator +(Lanes1 left, Lanes1 right) => left.Value + right.Value;

    public static Lanes1 operator -(Lanes1 left, Lanes1 right) => left.Value - right.Value;

    public static Lanes1 operator *(Lanes1 left, Lanes1 right) => left.Value * right.Value;

    public static Lanes1 operator /(Lanes1 left, Lanes1 right) => left.Value / right.Value;

    public static Lanes1 operator <(Lanes1 left, Lanes1 right) => Mask(left.Value < right.Value);

    public static Lanes1 operator >(Lanes1 left, Lanes1 right) => Mask(left.Value > right.Value);

    public static Lanes1 operator <=(Lanes1 left, Lanes1 right) => Mask(left.Value <= right.Value);

    public static Lanes1 operator >=(Lanes1 left, Lanes1 right) => Mask(left.Value >= right.Value);

    public static Lanes1 operator &(Lanes1 left, Lanes1 right) => OfBits(left.Bits & right.Bits);

    public static Lanes1 operator |(Lanes1 left, Lanes1 right) => OfBits(left.Bits | right.Bits);

    public static Lanes1 operator ~(Lanes1 mask) => OfBits(~mask.Bits);

    public static implicit operator Lanes1(double value) => new(value);

    public static Lanes1 All(double value) => value;

    public static Lanes1 Equal(Lanes1 left, Lanes1 right) => Mask(left.Value == right.Value);

    public static Lanes1 Select(Lanes1 mask, Lanes1 whereSet, Lanes1 elsewhere) => Any(mask) ? whereSet : elsewhere;

    public static bool Any(Lanes1 mask) => mask.Bits != 0;

    public static Lanes1 Load(ref double source, nint offset) => Unsafe.Add(ref source, offset);

    public static Lanes1 MultiplyAdd(Lanes1 left, Lanes1 right, Lanes1 addend) =>
        Math.FusedMultiplyAdd(left.Value, right.Value, addend.Value);

    public static Lanes1 Max(Lanes1 left, Lanes1 right) => double.MaxNative(left.Value, right.Value);

    public static Lanes1 Min(Lanes1 left, Lanes1 right) => double.MinNative(left.Value, right.Value);

    public static Lanes1 LowBitsToExponent(Lanes1 value) => OfBits(value.Bits << 52);

    public void Store(ref double destination, nint offset) => Unsafe.Add(ref destination, offset) = value;

    private static Lanes1 Mask(bool holds) => OfBits(holds ? -1 : 0);

    private static Lanes1 OfBits(long bits) => BitConverter.Int64BitsToDouble(bits);
}
