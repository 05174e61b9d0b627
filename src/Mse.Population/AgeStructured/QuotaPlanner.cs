using System.Runtime.CompilerServices;

namespace Mse.Population;

/// <summary>
/// Plans a quota. Each group of fleets follows its own season, at the F that takes its share from the stock as all of them
/// together are expected to leave it. One instance serves one thread.
/// </summary>
/// <param name="groups">The fleets that fish.</param>
/// <param name="mix">Gives their seasons.</param>
/// <param name="byFleet">False if only a month's total is wanted of one group. It then stands as the first fleet's.</param>
internal sealed class QuotaPlanner(QuotaGroup[] groups, FleetMix mix, bool byFleet = true)
{
    private const int MostRounds = 200;
    private const int HastenedRounds = 20;

    private readonly int fleets = mix.Shares.Length;

    // [month][fleet], flat: a fleet's F for a unit of its group's yearly F.
    private readonly double[] effort = new double[12 * mix.Shares.Length];
    private readonly double[] groupF = new double[groups.Length];
    private readonly double[] next = new double[groups.Length];
    private readonly double[] lastNext = new double[groups.Length];
    private readonly double[] lastStep = new double[groups.Length];
    private readonly double[] wanted = new double[groups.Length];
    private readonly double[] yearlyF = new double[mix.Shares.Length];
    private readonly double[] f = new double[mix.Shares.Length];
    private readonly double[] caught = new double[mix.Shares.Length];

    // Whether a month's effort is that of the one before.
    private readonly bool[] repeats = new bool[12];
    private int months;

    /// <summary>
    /// The stock is not changed. <paramref name="trial"/> is any copy of it, with the events and the luck that are expected.
    /// The other arguments are those of <see cref="QuotaSplit.Of"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public QuotaPlan Plan(ExpectedAgeStock stock, ExpectedAgeStock trial, double[] effortShares, double quota, double maxF)
    {
        SetEffort(stock.Month, effortShares);
        trial.Restore(stock);

        // F = the target over the catch for a unit of F rises from below to the least F that meets every target.
        Array.Fill(groupF, 1e-9);
        bool isMet = quota == 0;
        for (int round = 0; round < MostRounds && !isMet; round++)
        {
            FishQuickly(trial, maxF);
            trial.Restore(stock);
            double change = 0;
            for (int group = 0; group < groups.Length; group++)
            {
                double taken = Total(groups[group], caught);
                next[group] = taken > 0 ? Math.Min(groupF[group] * wanted[group] * quota / taken, 12 * maxF) : groupF[group];
                change = Math.Max(change, Math.Abs(next[group] / groupF[group] - 1));
            }

            isMet = change < 1e-12;
            if (!isMet)
                Advance(hastens: round is > 0 and < HastenedRounds);
        }

        double[] shares = FishByMonth(trial, maxF);
        for (int group = 0; group < groups.Length; group++)
            isMet &= Scale(shares, groups[group], wanted[group], quota);
        double[] totals = new double[months];
        for (int month = 0; month < months; month++)
        {
            for (int fleet = 0; fleet < fleets; fleet++)
                totals[month] += shares[month * fleets + fleet];
        }

        double all = groupF.Sum();
        double[] planned = new double[fleets];
        for (int group = 0; group < groups.Length; group++)
        {
            for (int member = 0; member < groups[group].Fleets.Length; member++)
                planned[groups[group].Fleets[member]] = groupF[group] * groups[group].Proportions[member] / all;
        }

        return new QuotaPlan(stock.Month, mix with { Shares = planned }, all, shares, totals, isMet);
    }

    // Anderson's acceleration with one earlier step, which for one group is the secant. It is used only while steps shrink.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(bool hastens)
    {
        double along = 0;
        double squares = 0;
        for (int group = 0; group < groups.Length; group++)
        {
            double step = next[group] - groupF[group];
            along += step * (step - lastStep[group]);
            squares += (step - lastStep[group]) * (step - lastStep[group]);
            lastStep[group] = step;
        }

        double back = hastens && squares > 0 && Math.Abs(along) < squares ? along / squares : 0;
        for (int group = 0; group < groups.Length; group++)
        {
            groupF[group] = Math.Clamp(next[group] - back * (next[group] - lastNext[group]), next[group] / 2, 2 * next[group]);
            lastNext[group] = next[group];
        }
    }

    // Over the months of a flat table.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Total(QuotaGroup group, ReadOnlySpan<double> values)
    {
        double total = 0;
        for (int first = 0; first < values.Length; first += fleets)
        {
            foreach (int fleet in group.Fleets)
                total += values[first + fleet];
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetEffort(Month first, double[] effortShares)
    {
        months = effortShares.Length;
        for (int month = 0; month < months; month++)
        {
            double[] activity = mix.Activity[(first + month).Number - 1];
            foreach (QuotaGroup group in groups)
            {
                for (int member = 0; member < group.Fleets.Length; member++)
                    effort[month * fleets + group.Fleets[member]] =
                        effortShares[month] * activity[group.Fleets[member]] * group.Proportions[member];
            }

            repeats[month] =
                month > 0 && effort.AsSpan(month * fleets, fleets).SequenceEqual(effort.AsSpan((month - 1) * fleets, fleets));
        }

        // A whole year takes a whole share. A part takes what the group's season puts in it.
        for (int group = 0; group < groups.Length; group++)
            wanted[group] =
                groups[group].Share
                * (months == 12 && effortShares.Sum() > 0 ? 1 : Total(groups[group], effort.AsSpan(0, months * fleets)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetYearlyF()
    {
        for (int group = 0; group < groups.Length; group++)
        {
            foreach (int fleet in groups[group].Fleets)
                yearlyF[fleet] = groupF[group];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetF(int month, int span, double maxF)
    {
        for (int fleet = 0; fleet < fleets; fleet++)
            f[fleet] = span * double.MinNative(yearlyF[fleet] * effort[month * fleets + fleet], maxF);
    }

    // Months with the same mortality are taken as one step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FishQuickly(ExpectedAgeStock stock, double maxF)
    {
        SetYearlyF();
        Array.Clear(caught);
        for (int month = 0, span; month < months; month += span)
        {
            int quiet = Math.Min(stock.Population.QuietMonths(), months - month);
            span = 1;
            while (span < quiet && repeats[month + span])
                span++;
            SetF(month, span, maxF);
            stock.Fish(f, span, caught.AsSpan(0, byFleet ? fleets : 1));
            if (month + span < months)
                stock.Finish(span);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] FishByMonth(ExpectedAgeStock stock, double maxF)
    {
        SetYearlyF();
        double[] catches = new double[months * fleets];
        for (int month = 0; month < months; month++)
        {
            SetF(month, 1, maxF);
            stock.Fish(f, 1, catches.AsSpan(month * fleets, byFleet ? fleets : 1));
            if (month + 1 < months)
                stock.Finish();
        }

        return catches;
    }

    // Turns a group's catches into its shares of the quota, and says whether they made it up. A group that can catch nothing
    // still tries, by its effort.
    private bool Scale(double[] catches, QuotaGroup group, double share, double quota)
    {
        double taken = Total(group, catches);
        ReadOnlySpan<double> shape = taken > 0 ? catches : effort.AsSpan(0, catches.Length);
        double total = taken > 0 ? taken : Total(group, shape);
        for (int first = 0; first < catches.Length && total > 0; first += fleets)
        {
            foreach (int fleet in group.Fleets)
                catches[first + fleet] = share / total * shape[first + fleet];
        }

        return quota == 0 || Math.Abs(taken - share * quota) <= 1e-9 * taken;
    }
}
