using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>What a fleet does in a month. NaN marks what its kind of advice does not have.</summary>
internal readonly record struct Fishing(double F, double Effort, double ReportedEffort, double Allowance, double AdvisedCatch, BindingLimit BindingLimit);

/// <summary>Turns advice into fishing mortality on one stock.</summary>
internal sealed class Fleet(FleetDraw draw, Control control, int closedMonths, IStocks stocks, int lane)
{
    // Effort lost to a closed month is lost for good. A year's catch or F moves to the open months.
    private readonly double[] shares = control == Control.EffortPerMonth ? draw.Shares(3, 0) : draw.Shares(12, closedMonths);
    private readonly double startingBiomass = stocks.States[lane].ExploitableBiomass;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fishing Implement(int month, Permit permit)
    {
        double q = draw.Catchability[month], advised = permit.Advice.Value;
        BindingLimit binding = permit.Advice.BindingLimit;
        if (draw.Hyperstability != 1) q *= Hyperstability();
        if (control == Control.EffortPerMonth)
        {
            double wanted = 3 * shares[month] * advised, reported = double.MinNative(wanted, permit.Ceiling), effort = reported * draw.Overrun[month];
            if (wanted > permit.Ceiling * (1 + 1e-9)) binding = permit.CeilingCause;
            return q * effort > draw.MaxF
                ? new Fishing(draw.MaxF, effort, reported, advised, double.NaN, BindingLimit.MaxF)
                : new Fishing(q * effort, effort, reported, advised, double.NaN, binding);
        }

        // A catch limit holds what is reported, so unreported catch comes on top of it.
        double monthly = advised * shares[month], aim = monthly * draw.Overrun[month];
        double f = control == Control.FPerYear ? aim : SolveForF(month, aim / draw.ReportedShare);
        if (f > draw.MaxF) (f, binding) = (draw.MaxF, BindingLimit.MaxF);
        return new Fishing(f, f / q, f / q, double.NaN, control == Control.CatchPerYear ? monthly : double.NaN, binding);
    }

    private double Hyperstability() =>
        startingBiomass > 0 ? Math.Pow(Math.Max(stocks.States[lane].ExploitableBiomass / startingBiomass, 1e-12), draw.Hyperstability - 1) : 1;

    // The Illinois method between no fishing and the cap. Infinite if the cap takes too little.
    private double SolveForF(int month, double target)
    {
        if (target <= 0) return 0;
        double low = 0, high = draw.MaxF, shortfall = target, excess = stocks.CatchAt(lane, month, high) - target;
        if (excess < 0) return double.PositiveInfinity;
        for (int step = 0, lastSide = 0; step < 200; step++)
        {
            double f = low + (high - low) * shortfall / (shortfall + excess), error = stocks.CatchAt(lane, month, f) - target;
            if (Math.Abs(error) <= 1e-12 * target || high - low <= 1e-14) return f;
            int side = error > 0 ? 1 : -1;
            if (side > 0) (high, excess, shortfall) = (f, error, lastSide == side ? shortfall / 2 : shortfall);
            else (low, shortfall, excess) = (f, -error, lastSide == side ? excess / 2 : excess);
            lastSide = side;
        }

        throw new RunException(Invariant($"no F gives a catch of {target} in month {month + 1} of the run. Check the stock's parameters."));
    }
}
