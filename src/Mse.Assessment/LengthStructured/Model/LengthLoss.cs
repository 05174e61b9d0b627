using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>In the order of NSLSAP's codes 1 to 7.</summary>
internal enum LossForm
{
    Robust,
    StudentT,
    ZeroMeanNormal,
    Lognormal,
    NormalOfLogs,
    Normal,
    Cauchy,
}

/// <summary>One observation or penalty: <paramref name="Lambda"/> x a negative log density (equations 47 to 53).</summary>
internal sealed record LengthLoss(LossForm Form, double Observed, double Sd, double Lambda)
{
    /// <summary>Whether both values are logs already.</summary>
    public bool OfLogs { get; init; }

    public bool ComparesLogs => Form is LossForm.Robust or LossForm.StudentT or LossForm.Lognormal or LossForm.NormalOfLogs;

    /// <summary>The loss and its derivative by the prediction.</summary>
    public (double Loss, double Slope) At(double predicted, bool nslsap, bool constants)
    {
        bool takesLogs = ComparesLogs && !OfLogs;
        if (Lambda == 0)
            return (0, 0);
        if (takesLogs && (predicted <= 0 || Observed <= 0))
            return (nslsap ? 0 : double.PositiveInfinity, 0);
        double z =
            (
                takesLogs ? Math.Log(predicted / Observed)
                : Form == LossForm.ZeroMeanNormal ? predicted
                : predicted - Observed
            ) / Sd;
        (double loss, double slope) = Form switch
        {
            LossForm.Robust => Robust(z),
            LossForm.StudentT => (2.5 * Math.Log(1 + z * z / 4), 5 * z / (4 + z * z)),
            LossForm.Cauchy => (Math.Log(0.675 + z * z / 0.675), 2 * z / (0.675 * 0.675 + z * z)),
            _ => (z * z / 2, z),
        };
        if (!(nslsap && Form is LossForm.StudentT or LossForm.NormalOfLogs))
            loss += Math.Log(Sd);
        if (constants)
            loss += Constant();
        return (Lambda * loss, Lambda * slope / Sd / (takesLogs ? predicted : 1));
    }

    /// <summary>-ln(exp(-z²/2) + 0.01), a normal with a floor, and its derivative.</summary>
    public static (double Loss, double Slope) Robust(double z)
    {
        double density = Math.Exp(-z * z / 2);
        return (-Math.Log(density + 0.01), z * density / (density + 0.01));
    }

    private double Constant() =>
        Form switch
        {
            LossForm.StudentT => -Math.Log(0.375),
            LossForm.Cauchy => Math.Log(Math.PI),
            LossForm.Lognormal => Constants.LogSqrt2Pi + (OfLogs ? Observed : Math.Log(Observed)),
            _ => Constants.LogSqrt2Pi,
        };
}

/// <summary>Turns a vector of predictions into their losses.</summary>
internal sealed class LengthLossKernel(LengthLoss[] terms, LengthSpecification spec) : IKernel
{
    private readonly double[] slopes = new double[terms.Length];

    public Taped Of(Taped predicted) => predicted.Tape.Apply(this, terms.Length, predicted);

    public void Forward(KernelCall call)
    {
        for (int i = 0; i < terms.Length; i++)
            (call.Output[i], slopes[i]) = terms[i].At(call.Input(0)[i], spec.IsNslsap, spec.Constants);
    }

    public void Reverse(KernelCall call)
    {
        for (int i = 0; i < terms.Length; i++)
            call.InputAdjoint(0)[i] += call.OutputAdjoint[i] * slopes[i];
    }
}
