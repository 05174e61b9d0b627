using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// From each season's M and its exponent, each catch's F, and the padded selectivity of each block: a padded row of
/// Z = M x multiplier x weight^exponent + the sum of F x selectivity for each step, then one of F x selectivity for each catch.
/// </summary>
internal sealed class LengthMortalityKernel : LaneKernel
{
    private const int M = 0;
    private const int Exponents = 1;
    private const int F = 2;
    private const int Selectivities = 3;

    private readonly int width;
    private readonly int seasons;
    private readonly int steps;
    private readonly bool lorenzen;
    private readonly (int Step, int Block)[] catches;

    // A row for each year.
    private readonly double[] multipliers;
    private readonly double[] logWeights;

    // A row for each step: its natural mortality over the season's M.
    private readonly double[] shapes;

    // It keeps Z above zero beyond the last bin.
    private readonly double[] padding;

    /// <param name="layout">The model.</param>
    /// <param name="weights">Of one animal, by year and bin.</param>
    /// <param name="blocks">The selectivity blocks, in the order of their rows.</param>
    public LengthMortalityKernel(LengthParameters layout, double[][] weights, string[] blocks)
    {
        LengthSpecification spec = layout.Spec;
        width = WidthOf(spec.Grid.Bins);
        seasons = spec.Grid.Seasons;
        steps = spec.Years.Length * seasons;
        lorenzen = layout.Settings.Take(layout.MExponent.Range).Any(setting => setting.Spec is not { IsFixed: true, Start: 0 });
        catches = Array.ConvertAll(spec.Catches, record => (spec.Step(record), Array.IndexOf(blocks, record.Selectivity)));
        multipliers = new double[spec.Years.Length * width];
        logWeights = new double[multipliers.Length];
        for (int year = 0; year < spec.Years.Length; year++)
        {
            for (int bin = 0; bin < spec.Grid.Bins; bin++)
            {
                multipliers[year * width + bin] = spec.MSizeWeights[bin] * spec.Years[year].MWeight;
                logWeights[year * width + bin] = lorenzen ? Math.Log(weights[year][bin]) : 0;
            }
        }

        shapes = new double[steps * width];
        padding = new double[width];
        padding.AsSpan(spec.Grid.Bins).Fill(1);
    }

    public int Length => (steps + catches.Length) * width;

    /// <summary>A step's natural mortality over its season's M, by bin, in the last pass.</summary>
    public ReadOnlySpan<double> Shape(int step) => shapes.AsSpan(step * width, width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward<T>(KernelCall call)
    {
        Span<double> output = call.Output;
        var beyond = new LaneRow<T>(padding, width);
        for (int step = 0; step < steps; step++)
        {
            (int year, int season) = Math.DivRem(step, seasons);
            T m = T.All(call.Input(M)[season]);
            T exponent = T.All(call.Input(Exponents)[season]);
            var multiplier = new LaneRow<T>(multipliers, width, year);
            var logWeight = new LaneRow<T>(logWeights, width, year);
            var shape = new LaneRow<T>(shapes, width, step);
            var z = new LaneRow<T>(output, width, step);
            for (nint bin = 0; bin < width; bin += T.Count)
            {
                shape[bin] = lorenzen ? multiplier[bin] * LaneMath.Exp(exponent * logWeight[bin]) : multiplier[bin];
                z[bin] = T.MultiplyAdd(m, shape[bin], beyond[bin]);
            }
        }

        for (int place = 0; place < catches.Length; place++)
        {
            T f = T.All(call.Input(F)[place]);
            var selectivity = new LaneRow<T>(call.Input(Selectivities), width, catches[place].Block);
            var fishing = new LaneRow<T>(output, width, steps + place);
            var z = new LaneRow<T>(output, width, catches[place].Step);
            for (nint bin = 0; bin < width; bin += T.Count)
            {
                fishing[bin] = f * selectivity[bin];
                z[bin] += fishing[bin];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reverse<T>(KernelCall call)
    {
        ReadOnlySpan<double> byOutput = call.OutputAdjoint;
        for (int step = 0; step < steps; step++)
        {
            (int year, int season) = Math.DivRem(step, seasons);
            var logWeight = new LaneRow<T>(logWeights, width, year);
            var shape = new LaneRow<T>(shapes, width, step);
            var byZ = new LaneRow<T>(byOutput, width, step);
            LaneSum<T> byM = default;
            LaneSum<T> byExponent = default;
            for (nint bin = 0; bin < width; bin += T.Count)
            {
                T part = byZ[bin] * shape[bin];
                byM.Add(part);
                byExponent.Add(part * logWeight[bin]);
            }

            call.InputAdjoint(M)[season] += byM.Total;
            call.InputAdjoint(Exponents)[season] += call.Input(M)[season] * byExponent.Total;
        }

        for (int place = 0; place < catches.Length; place++)
        {
            T f = T.All(call.Input(F)[place]);
            var selectivity = new LaneRow<T>(call.Input(Selectivities), width, catches[place].Block);
            var bySelectivity = new LaneRow<T>(call.InputAdjoint(Selectivities), width, catches[place].Block);
            var byFishing = new LaneRow<T>(byOutput, width, steps + place);
            var byZ = new LaneRow<T>(byOutput, width, catches[place].Step);
            LaneSum<T> byF = default;
            for (nint bin = 0; bin < width; bin += T.Count)
            {
                T whole = byFishing[bin] + byZ[bin];
                byF.Add(whole * selectivity[bin]);
                bySelectivity[bin] += whole * f;
            }

            call.InputAdjoint(F)[place] += byF.Total;
        }
    }
}
