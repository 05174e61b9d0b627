using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>The model's curves over length, on the tape.</summary>
internal static class LengthCurves
{
    /// <summary>
    /// Equations 5 and 6 and the double normal, each scaled to a maximum of 1. Free values are taken as they are.
    /// </summary>
    public static Taped Selectivity(SelectivityForm form, Taped parameters, Taped lengths)
    {
        if (form == SelectivityForm.Free)
            return parameters;
        Taped curve =
            form == SelectivityForm.DoubleNormal
                ? DoubleNormal(parameters, lengths)
                : ((lengths - parameters[0]) * parameters[1]).Logistic();
        if (form == SelectivityForm.DoubleLogistic)
            curve *= ((parameters[2] - lengths) * parameters[3]).Logistic();
        int highest = 0;
        for (int bin = 1; bin < curve.Length; bin++)
            highest = curve.Values[bin] > curve.Values[highest] ? bin : highest;
        return curve / curve[highest];
    }

    /// <summary>
    /// Numbers at the start of the first year, before its recruits (equations 12 to 16). The parameters start with the total.
    /// </summary>
    public static Taped InitialNumbers(LengthSpecification spec, Taped parameters, Taped lengths)
    {
        if (spec.Initial == InitialForm.Free)
            return parameters;
        Taped shape = spec.Initial switch
        {
            InitialForm.Proportions or InitialForm.Logits => lengths.Tape.Constant(spec.InitialProportions),
            InitialForm.Lognormal or InitialForm.LognormalLogits => Density(lengths.Log(), parameters[1], parameters[2])
                / lengths,
            InitialForm.Normal or InitialForm.NormalLogits => Density(lengths, parameters[1], parameters[2]),
            _ => parameters[7] * Density(lengths, parameters[1], parameters[2])
                + parameters[8] * Density(lengths, parameters[3], parameters[4])
                + (1 - parameters[7] - parameters[8]) * Density(lengths, parameters[5], parameters[6]),
        };
        if (spec.Initial is InitialForm.Logits or InitialForm.LognormalLogits or InitialForm.NormalLogits)
            shape = shape.Logistic();
        bool normalised = spec.Initial == InitialForm.Mixture || (spec.Initial > InitialForm.Logits && !spec.IsNslsap);
        return parameters[0] * (normalised ? shape / shape.Sum() : shape);
    }

    // 1 from the peak to the end of the plateau, with a half normal on each side that falls to a floor.
    private static Taped DoubleNormal(Taped parameters, Taped lengths)
    {
        Taped Limb(Taped beyond, Taped sd, Taped floor) =>
            floor + (1 - floor) * (-0.5 * (PositivePart(beyond) / sd).Square()).Exp();
        return Limb(parameters[0] - lengths, parameters[2], parameters[4])
            * Limb(lengths - parameters[0] - parameters[1], parameters[3], parameters[5]);
    }

    /// <summary>max(0, x).</summary>
    public static Taped PositivePart(Taped values)
    {
        Taped mask = values.Tape.Constant(values.Values.ToArray());
        foreach (ref double value in mask.Values)
            value = value > 0 ? 1 : 0;
        return values * mask;
    }

    private static Taped Density(Taped x, Taped mean, Taped sd) =>
        (-0.5 * ((x - mean) / sd).Square()).Exp() / (sd * Constants.Sqrt2Pi);
}
