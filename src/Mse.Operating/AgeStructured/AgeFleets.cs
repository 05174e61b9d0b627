using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>Shares a month's fishing among the fleets of one age-structured stock, and keeps what each took.</summary>
internal sealed class AgeFleets : IFleets
{
    private const int MostRounds = 1000;

    private readonly AgeDraw draw;
    private readonly Timeline timeline;
    private readonly ExpectedAgeStock stock;
    private readonly AgePopulation population;
    private readonly Func<double, double> catchAt;
    private readonly double[] f;
    private readonly double[] targets;
    private readonly bool[] capped;
    private readonly FleetMonth[] months;
    private Control control;
    private bool isUsual;
    private int sharedMonth = -1;
    private double efficiency = 1;

    private QuotaPlanner? planner;
    private ExpectedAgeStock? trial;

    // The guess for the next month's F.
    private double lastF;

    public AgeFleets(AgeDraw draw, Timeline timeline, ExpectedAgeStock stock)
    {
        this.draw = draw;
        this.timeline = timeline;
        this.stock = stock;
        population = stock.Population;
        catchAt = stock.CatchAt;
        int count = draw.Cycles.Usual.Layout.Fleets;
        f = new double[count];
        targets = new double[count];
        capped = new bool[count];
        months = new FleetMonth[count];
        isUsual = !draw.Fleets.HasErrors;
        draw.Cycles.Mix.Spread(0, draw.StartF * draw.Cycles.Pattern[0], f);
    }

    /// <summary>By fleet, as last shared.</summary>
    public ReadOnlySpan<double> F => f;

    public ReadOnlySpan<FleetMonth> Months => months;

    public void Impose(FleetRules rules, Control control)
    {
        this.control = control;
        if (rules.IsEmpty)
            return;
        isUsual &= rules is { Allocation.Count: 0, ClosedAreas.Count: 0, MinimumSize: 0 };
        stock.Impose(draw.Fleets.Set.Regulate(draw.Cycles.Mix, rules, control, draw.Fleets.EffortWeights), timeline.RunStart);
    }

    public double FFor(double caught, double maxF)
    {
        if (caught <= 0)
            return 0;
        return lastF = CatchEquation.SolveFrom(lastF is > 0 and < 1 ? lastF : 0.01, catchAt, caught, maxF)
            ?? CatchEquation.SolveForF(catchAt, caught, maxF);
    }

    public double[] SplitQuota(int month, double[] effortShares, double quota, double maxF)
    {
        Regulation terms = stock.Terms;
        bool isAllocated = terms.Groups.Length > 0;
        if (effortShares.Length == 1 && !isAllocated)
            return effortShares;
        planner ??= new QuotaPlanner(
            isAllocated ? terms.Groups : [new QuotaGroup(1, [.. Enumerable.Range(0, f.Length)], terms.Mix.Shares)],
            terms.Mix,
            byFleet: isAllocated
        );
        trial ??= stock.Copy();
        trial.Population.Expect(timeline, month);
        QuotaPlan plan = planner.Plan(stock, trial, effortShares, quota, maxF);
        lastF = plan.FPerYear * effortShares[0];
        if (isAllocated)
            return stock.Adopt(plan);

        // A quota beyond the stock is split as a forecast splits it.
        trial.Restore(stock);
        return plan.IsMet ? plan.Totals : QuotaSplit.Of(trial, effortShares, quota, maxF);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Fishing Share(int month, Fishing fishing, in FleetAim aim)
    {
        sharedMonth = month;
        efficiency = aim.Efficiency;
        stock.Mix.Spread(population.Month, fishing.F, f);
        for (int fleet = 0; fleet < f.Length; fleet++)
            capped[fleet] = f[fleet] > 0 && fishing.BindingLimit == BindingLimit.MaxF;
        bool isAsUsual = isUsual || month < timeline.InterimMonths;
        if (fishing.F == 0 || (isAsUsual && draw.Fleets.EffortWeights is null && double.IsInfinity(aim.FOfMostEffort)))
            return fishing;
        double reported = fishing.ReportedEffort * MatchEffort(fishing.F, aim.IsBudgeted && month >= timeline.InterimMonths);
        BindingLimit binding = isAsUsual ? fishing.BindingLimit : Stray(month, fishing.BindingLimit, aim);
        if (HoldToMostEffort(aim.FOfMostEffort))
            binding = BindingLimit.MaxEffort;
        double effort = fishing.Effort * StandardEffort(withCreep: true) / fishing.F;
        return fishing with
        {
            F = isAsUsual ? f.Sum() : AtUsualMix(),
            Effort = effort,
            ReportedEffort = control == Control.EffortPerMonth && month >= timeline.InterimMonths ? reported : effort,
            BindingLimit = binding,
        };
    }

    public double Creep(int fleet) =>
        draw.Fleets.Creep is { } yearly ? Math.Pow(yearly[fleet], (stock.Month - timeline.Start) / 12.0) : 1;

    /// <summary>Sets the month's mortality, notes each fleet's part, and returns the whole catch.</summary>
    /// <param name="month">The coming month.</param>
    /// <param name="total">The stock's F, which is shared as usual unless <see cref="Share"/> has settled this month.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Fish(int month, double total)
    {
        if (sharedMonth != month)
            stock.Mix.Spread(population.Month, total, f);
        stock.Fish(f);
        Gear[] gears = stock.Season.Gears;
        double all = 0;
        for (int fleet = 0; fleet < f.Length; fleet++)
        {
            double caught = f[fleet] * population.PerF(fleet, gears[fleet].KilledWeight);
            double landed = gears[fleet].Discards
                ? Math.Min(caught, f[fleet] * population.PerF(fleet, gears[fleet].LandedWeight))
                : caught;
            double effort = f[fleet] / (draw.Fleets.OwnCatchability[fleet] * efficiency * Creep(fleet));
            months[fleet] = new FleetMonth(caught, landed, f[fleet], effort, capped[fleet]);
            all += caught;
        }

        return all;
    }

    // The fleets' efforts added up, as the F that they would give at the usual shares.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double StandardEffort(bool withCreep)
    {
        double total = 0;
        for (int fleet = 0; fleet < f.Length; fleet++)
            total += f[fleet] * (draw.Fleets.EffortWeights?[fleet] ?? 1) / (withCreep ? Creep(fleet) : 1);
        return total;
    }

    // The fleets' seasons move effort between months, unless a budget sets this month's. Returns it over what was asked.
    private double MatchEffort(double asked, bool isBudgeted)
    {
        double ratio = StandardEffort(withCreep: false) / asked;
        if (!isBudgeted || ratio == 0)
            return ratio;
        for (int fleet = 0; fleet < f.Length; fleet++)
            f[fleet] /= ratio;
        return 1;
    }

    private bool HoldToMostEffort(double fOfMostEffort)
    {
        if (double.IsInfinity(fOfMostEffort))
            return false;
        FleetMix usual = draw.Cycles.Mix;
        double most = 0;
        for (int fleet = 0; fleet < f.Length; fleet++)
            most +=
                fOfMostEffort
                * usual.Shares[fleet]
                * usual.Activity[population.Month][fleet]
                * (draw.Fleets.EffortWeights?[fleet] ?? 1);
        double share = most / StandardEffort(withCreep: true);
        if (!(share < 1 - 1e-9))
            return false;
        for (int fleet = 0; fleet < f.Length; fleet++)
        {
            capped[fleet] = f[fleet] > 0;
            f[fleet] *= share;
        }

        return true;
    }

    // Each fleet takes its own part, with its own errors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BindingLimit Stray(int month, BindingLimit binding, in FleetAim aim)
    {
        if (!double.IsNaN(aim.Catch) && (stock.Plan is not null || binding != BindingLimit.MaxF))
        {
            SetTargets(month, aim.Catch);
            SolveTogether(aim.MaxF);
            binding = binding == BindingLimit.MaxF ? BindingLimit.None : binding;
        }
        else
        {
            Overshoot(month, aim.MaxF);
        }

        if (binding == BindingLimit.MaxF || !capped.AsSpan().Contains(true))
            return binding;
        return AreAllCapped() ? BindingLimit.MaxF : BindingLimit.FleetMaxF;
    }

    private bool AreAllCapped() => Enumerable.Range(0, f.Length).All(fleet => capped[fleet] || f[fleet] == 0);

    private double Overrun(int fleet, int month) => draw.Fleets.Overrun?[fleet][month] ?? 1;

    private void Overshoot(int month, double maxF)
    {
        for (int fleet = 0; fleet < f.Length; fleet++)
        {
            double wanted = f[fleet] * Overrun(fleet, month) * (control == Control.EffortPerMonth ? Creep(fleet) : 1);
            capped[fleet] |= wanted > maxF;
            f[fleet] = Math.Min(wanted, maxF);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetTargets(int month, double aim)
    {
        QuotaPlan? plan = stock.Plan;
        stock.Fish(f);
        for (int fleet = 0; fleet < f.Length; fleet++)
            targets[fleet] =
                (plan is null ? f[fleet] * CountedPerF(fleet) : aim * plan.PartOf(fleet, stock.Month)) * Overrun(fleet, month);
    }

    private double CountedPerF(int fleet) => population.PerF(fleet, stock.Terms.Counted(stock.Season.Gears[fleet]));

    // A fleet's catch for a unit of F falls with every fleet's F, so F = target / that closes in from any start.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveTogether(double maxF)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            stock.Fish(f);
            bool settled = true;
            for (int fleet = 0; fleet < f.Length; fleet++)
            {
                double next = targets[fleet] > 0 ? Math.Min(targets[fleet] / CountedPerF(fleet), maxF) : 0;
                bool moved = Math.Abs(next - f[fleet]) > 1e-11 * next;
                capped[fleet] = moved || next == maxF;
                settled &= !moved;
                if (moved)
                    f[fleet] = next;
            }

            if (settled)
                return;
        }
    }

    // The F that would take the same catch with the usual shares and gear, which is the scale of the reference F.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AtUsualMix()
    {
        FleetMix usual = draw.Cycles.Mix;
        int[] areas = population.Biology.Layout.FleetAreas;
        double taken = 0;
        double perF = 0;
        for (int fleet = 0; fleet < f.Length; fleet++)
        {
            taken += f[fleet] * population.Weigh(areas[fleet], stock.Season.Gears[fleet].KilledWeight);
            perF +=
                usual.Shares[fleet]
                * usual.Activity[population.Month][fleet]
                * population.Weigh(areas[fleet], population.Season.Gears[fleet].KilledWeight);
        }

        return perF > 0 && taken > 0 ? taken / perF : f.Sum();
    }
}
