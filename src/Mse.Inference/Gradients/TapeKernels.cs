using MathNet.Numerics;

namespace Mse.Inference;

/// <summary>The tape's own steps, each with its adjoint.</summary>
internal static class TapeKernels
{
    public interface IUnary
    {
        static abstract double Of(double x);

        /// <summary>The derivative at x, where the value is y.</summary>
        static abstract double Slope(double x, double y);
    }

    public interface IBinary
    {
        static abstract double Of(double left, double right);

        static abstract (double Left, double Right) Slopes(double left, double right, double y);
    }

    public readonly struct Exp : IUnary
    {
        public static double Of(double x) => Math.Exp(x);

        public static double Slope(double x, double y) => y;
    }

    public readonly struct Log : IUnary
    {
        public static double Of(double x) => Math.Log(x);

        public static double Slope(double x, double y) => 1 / x;
    }

    public readonly struct Sqrt : IUnary
    {
        public static double Of(double x) => Math.Sqrt(x);

        public static double Slope(double x, double y) => 0.5 / y;
    }

    public readonly struct Logistic : IUnary
    {
        public static double Of(double x) => 1 / (1 + Math.Exp(-x));

        public static double Slope(double x, double y) => y * (1 - y);
    }

    public readonly struct LogGamma : IUnary
    {
        public static double Of(double x) => SpecialFunctions.GammaLn(x);

        public static double Slope(double x, double y) => SpecialFunctions.DiGamma(x);
    }

    public readonly struct Add : IBinary
    {
        public static double Of(double left, double right) => left + right;

        public static (double Left, double Right) Slopes(double left, double right, double y) => (1, 1);
    }

    public readonly struct Subtract : IBinary
    {
        public static double Of(double left, double right) => left - right;

        public static (double Left, double Right) Slopes(double left, double right, double y) => (1, -1);
    }

    public readonly struct Multiply : IBinary
    {
        public static double Of(double left, double right) => left * right;

        public static (double Left, double Right) Slopes(double left, double right, double y) => (right, left);
    }

    public readonly struct Divide : IBinary
    {
        public static double Of(double left, double right) => left / right;

        public static (double Left, double Right) Slopes(double left, double right, double y) => (1 / right, -y / right);
    }

    public sealed class Unary<T> : IKernel
        where T : struct, IUnary
    {
        private static readonly Unary<T> Kernel = new();

        public static Taped Of(Taped x) => x.Tape.Apply(Kernel, x.Length, x);

        public void Forward(KernelCall call)
        {
            ReadOnlySpan<double> x = call.Input(0);
            Span<double> y = call.Output;
            for (int i = 0; i < y.Length; i++)
                y[i] = T.Of(x[i]);
        }

        public void Reverse(KernelCall call)
        {
            ReadOnlySpan<double> x = call.Input(0);
            ReadOnlySpan<double> y = call.Output;
            ReadOnlySpan<double> from = call.OutputAdjoint;
            Span<double> to = call.InputAdjoint(0);
            for (int i = 0; i < y.Length; i++)
            {
                // An unused element must not spread an infinite slope.
                if (from[i] != 0)
                    to[i] += from[i] * T.Slope(x[i], y[i]);
            }
        }
    }

    public sealed class Binary<T> : IKernel
        where T : struct, IBinary
    {
        private static readonly Binary<T> Kernel = new();

        public static Taped Of(Taped left, Taped right) =>
            left.Length == right.Length || left.Length == 1 || right.Length == 1
                ? left.Tape.Apply(Kernel, left.Length == 1 ? right.Length : left.Length, left, right)
                : throw new ArgumentException(Invariant($"Arrays of {left.Length} and {right.Length} do not match."));

        public void Forward(KernelCall call)
        {
            ReadOnlySpan<double> left = call.Input(0);
            ReadOnlySpan<double> right = call.Input(1);
            Span<double> y = call.Output;
            int leftStep = left.Length > 1 ? 1 : 0;
            int rightStep = right.Length > 1 ? 1 : 0;
            for (int i = 0; i < y.Length; i++)
                y[i] = T.Of(left[i * leftStep], right[i * rightStep]);
        }

        public void Reverse(KernelCall call)
        {
            ReadOnlySpan<double> left = call.Input(0);
            ReadOnlySpan<double> right = call.Input(1);
            ReadOnlySpan<double> y = call.Output;
            ReadOnlySpan<double> from = call.OutputAdjoint;
            Span<double> toLeft = call.InputAdjoint(0);
            Span<double> toRight = call.InputAdjoint(1);
            int leftStep = left.Length > 1 ? 1 : 0;
            int rightStep = right.Length > 1 ? 1 : 0;
            for (int i = 0; i < y.Length; i++)
            {
                if (from[i] == 0)
                    continue;
                (double byLeft, double byRight) = T.Slopes(left[i * leftStep], right[i * rightStep], y[i]);
                toLeft[i * leftStep] += from[i] * byLeft;
                toRight[i * rightStep] += from[i] * byRight;
            }
        }
    }

    public sealed class Sum : IKernel
    {
        public static Sum Kernel { get; } = new();

        public void Forward(KernelCall call)
        {
            double total = 0;
            foreach (double x in call.Input(0))
                total += x;
            call.Output[0] = total;
        }

        public void Reverse(KernelCall call)
        {
            double from = call.OutputAdjoint[0];
            foreach (ref double to in call.InputAdjoint(0))
                to += from;
        }
    }

    public sealed class Join : IKernel
    {
        public static Join Kernel { get; } = new();

        public void Forward(KernelCall call)
        {
            for (int part = 0, at = 0; part < call.InputCount; at += call.Input(part++).Length)
                call.Input(part).CopyTo(call.Output[at..]);
        }

        public void Reverse(KernelCall call)
        {
            for (int part = 0, at = 0; part < call.InputCount; at += call.Input(part++).Length)
                Dense.AddScaled(call.InputAdjoint(part), 1, call.OutputAdjoint[at..]);
        }
    }

    public sealed class Gather : IKernel
    {
        public static Gather Kernel { get; } = new();

        public void Forward(KernelCall call)
        {
            ReadOnlySpan<double> x = call.Input(0);
            ReadOnlySpan<double> places = call.Input(1);
            Span<double> y = call.Output;
            for (int i = 0; i < y.Length; i++)
                y[i] = x[(int)places[i]];
        }

        public void Reverse(KernelCall call)
        {
            ReadOnlySpan<double> from = call.OutputAdjoint;
            ReadOnlySpan<double> places = call.Input(1);
            Span<double> to = call.InputAdjoint(0);
            for (int i = 0; i < from.Length; i++)
                to[(int)places[i]] += from[i];
        }
    }

    public sealed class MatrixVector : IKernel
    {
        public static MatrixVector Kernel { get; } = new();

        public void Forward(KernelCall call)
        {
            ReadOnlySpan<double> matrix = call.Input(0);
            ReadOnlySpan<double> vector = call.Input(1);
            for (int row = 0; row < call.Output.Length; row++)
                call.Output[row] = Dense.Dot(vector, matrix[(row * vector.Length)..]);
        }

        public void Reverse(KernelCall call)
        {
            ReadOnlySpan<double> matrix = call.Input(0);
            ReadOnlySpan<double> vector = call.Input(1);
            ReadOnlySpan<double> from = call.OutputAdjoint;
            for (int row = 0; row < from.Length; row++)
            {
                Dense.AddScaled(call.InputAdjoint(1), from[row], matrix[(row * vector.Length)..]);
                Dense.AddScaled(call.InputAdjoint(0).Slice(row * vector.Length, vector.Length), from[row], vector);
            }
        }
    }
}
