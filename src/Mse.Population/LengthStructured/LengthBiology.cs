using System.Runtime.CompilerServices;

namespace Mse.Population;

/// <summary>One season of a length-structured year.</summary>
/// <param name="M">Natural mortality over the whole season, by bin.</param>
/// <param name="Growth">The matrix that acts at the season's end. A row is the bin of origin.</param>
/// <param name="Selectivity">The fishery's, by bin.</param>
/// <param name="FShare">The season's share of the year's F.</param>
/// <param name="RecruitShare">The share of the year's recruits that joins at its start.</param>
internal sealed record LengthSeason(double[] M, double[] Growth, double[] Selectivity, double FShare, double RecruitShare)
{
    /// <summary>Natural mortality by bin: M x weight^exponent x each bin's multiplier.</summary>
    public static double[] Mortality(double m, double exponent, double[] weight, double[] multipliers) =>
        [.. weight.Zip(multipliers, (grams, multiplier) => m * Math.Pow(grams, exponent) * multiplier)];

    /// <summary>Whether a given row of a growth matrix adds up to 1, but for rounding.</summary>
    public static bool IsGrowthRow(double[] chances) => !(Math.Abs(chances.Sum() - 1) > 0.02);

    /// <summary>
    /// Baranov's catch in numbers x <paramref name="worth"/>, over a time in which natural mortality is M x
    /// <paramref name="mScale"/>.
    /// </summary>
    public double Catch(ReadOnlySpan<double> numbers, ReadOnlySpan<double> worth, double f, double mScale = 1)
    {
        double total = 0;
        for (int bin = 0; bin < numbers.Length; bin++)
            total += numbers[bin] * worth[bin] * Baranov.CaughtShare(f * Selectivity[bin], M[bin] * mScale);
        return total;
    }

    public double Survival(int bin, double f, double mScale = 1) => Math.Exp(-f * Selectivity[bin] - M[bin] * mScale);

    /// <summary>Removes those that die in such a time, and gives the numbers caught.</summary>
    public void Fish(Span<double> numbers, Span<double> caught, double f, double mScale)
    {
        for (int bin = 0; bin < numbers.Length; bin++)
        {
            double fishing = f * Selectivity[bin];
            double deaths = numbers[bin] * (1 - Survival(bin, f, mScale));
            caught[bin] = fishing > 0 ? deaths * fishing / (fishing + M[bin] * mScale) : 0;
            numbers[bin] -= deaths;
        }
    }

    /// <summary>Whether growth can take an animal to a lower bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Shrinks()
    {
        for (int from = 1; from < M.Length; from++)
        {
            foreach (double chance in Growth.AsSpan(from * M.Length, from))
            {
                if (chance != 0)
                    return true;
            }
        }

        return false;
    }

    public void Grow(Span<double> numbers)
    {
        Span<double> grown = stackalloc double[numbers.Length];
        for (int from = 0; from < numbers.Length; from++)
        {
            ReadOnlySpan<double> row = Growth.AsSpan(from * numbers.Length, numbers.Length);
            for (int to = 0; to < row.Length; to++)
                grown[to] += numbers[from] * row[to];
        }

        grown.CopyTo(numbers);
    }
}

/// <summary>
/// A year of a length-structured stock that repeats, for reference points, projections and the operating model. F is per year.
/// </summary>
/// <param name="Grid">The bins and seasons.</param>
/// <param name="Seasons">What differs between the seasons.</param>
/// <param name="Weight">Of one animal, by bin.</param>
/// <param name="Spawners">The share of each bin that counts towards SSB.</param>
/// <param name="RecruitSizes">The share of the recruits that enters each bin.</param>
/// <param name="SpawningMonth">SSB is taken at the start of this month, 1 to 12.</param>
internal sealed record LengthBiology(
    LengthGrid Grid,
    LengthSeason[] Seasons,
    double[] Weight,
    double[] Spawners,
    double[] RecruitSizes,
    int SpawningMonth
)
{
    public void AddRecruits(Span<double> numbers, double recruits)
    {
        for (int bin = 0; bin < numbers.Length; bin++)
            numbers[bin] += recruits * RecruitSizes[bin];
    }

    /// <summary>The SSB some way into a season that began with these numbers and has this F in all.</summary>
    public double Ssb(ReadOnlySpan<double> numbers, int season, double f, double elapsed)
    {
        double ssb = 0;
        for (int bin = 0; bin < numbers.Length; bin++)
            ssb += numbers[bin] * Seasons[season].Survival(bin, f * elapsed, elapsed) * Weight[bin] * Spawners[bin];
        return ssb;
    }

    /// <summary>The year's yield in weight and the SSB at spawning, in equilibrium with one recruit a year.</summary>
    public (double Yield, double Ssb) PerRecruit(double f)
    {
        double[][] numbers = NumbersPerRecruit(f);
        return (YieldOf(numbers, f), SsbOf(numbers, f));
    }

    public double YieldPerRecruit(double f) => YieldOf(NumbersPerRecruit(f), f);

    public double SsbPerRecruit(double f) => SsbOf(NumbersPerRecruit(f), f);

    /// <summary>
    /// The same equilibrium month by month, when F follows a pattern of twelve weights and not the seasons' own shares.
    /// </summary>
    public Equilibrium MonthlyPerRecruit(double f, double[] pattern)
    {
        LengthSeason Fished(LengthSeason season, int place) =>
            season with
            {
                FShare = pattern.Skip(Grid.MonthsBefore(place)).Take(Grid.SeasonMonths[place]).Sum() / 12,
            };
        double[][] numbers = (this with { Seasons = [.. Seasons.Select(Fished)] }).NumbersPerRecruit(f);
        double ssb = 0;
        double biomass = 0;
        double exploitable = 0;
        double yield = 0;
        double[] caught = new double[Grid.Bins];
        double[] catchPerF = new double[12];
        for (int month = 0; month < 12; month++)
        {
            int season = Grid.Locate(month).Season;
            if (month + 1 == SpawningMonth)
                ssb = Weigh(numbers[season], Spawners);
            biomass += Weigh(numbers[season]);
            exploitable += Weigh(numbers[season], Seasons[season].Selectivity);
            double fishing = f * pattern[month] / 12;
            Seasons[season].Fish(numbers[season], caught, fishing, 1.0 / Grid.SeasonMonths[season]);
            double landed = Weigh(caught);
            catchPerF[month] = fishing > 0 ? landed / fishing : 0;
            yield += landed;
        }

        return new Equilibrium(ssb, biomass / 12, exploitable / 12, yield / 12, ssb) { CatchPerF = catchPerF };
    }

    /// <summary>The weight of some animals, or of a share of each bin.</summary>
    public double Weigh(ReadOnlySpan<double> numbers, double[]? shares = null)
    {
        double total = 0;
        for (int bin = 0; bin < numbers.Length; bin++)
            total += numbers[bin] * Weight[bin] * (shares?[bin] ?? 1);
        return total;
    }

    /// <summary>
    /// Equilibrium numbers at the start of each season. A bin depends on the bins below it and, round the year, on itself,
    /// so one sweep upwards is exact. A given matrix that lets animals shrink takes more sweeps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] NumbersPerRecruit(double f)
    {
        int bins = Grid.Bins;
        int count = Seasons.Length;
        double[][] numbers = new double[count][];
        double[][] survivors = new double[count][];
        for (int season = 0; season < count; season++)
        {
            numbers[season] = new double[bins];
            survivors[season] = new double[bins];
        }

        bool shrinks = Array.Exists(Seasons, season => season.Shrinks());
        Span<double> working = stackalloc double[2 * count];
        for (int sweep = 0; sweep < 10_000; sweep++)
        {
            bool settled = true;
            for (int bin = 0; bin < bins; bin++)
            {
                double before = numbers[0][bin];
                SolveBin(bin, shrinks ? bins : bin, f, numbers, survivors, working);
                settled &= !(Math.Abs(numbers[0][bin] - before) > 1e-14 * numbers[0][bin]);
            }

            if (settled || !shrinks)
                break;
        }

        return numbers;
    }

    private double YieldOf(double[][] numbers, double f)
    {
        double yield = 0;
        for (int season = 0; season < Seasons.Length; season++)
            yield += Seasons[season].Catch(numbers[season], Weight, f * Seasons[season].FShare);
        return yield;
    }

    private double SsbOf(double[][] numbers, double f)
    {
        (int spawning, double elapsed) = Grid.Locate(SpawningMonth - 1);
        return Ssb(numbers[spawning], spawning, f * Seasons[spawning].FShare, elapsed);
    }

    // Next season's numbers are arrivals, from so many bins of origin, + staying x this season's.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveBin(int bin, int origins, double f, double[][] numbers, double[][] survivors, Span<double> working)
    {
        int bins = Grid.Bins;
        int count = Seasons.Length;
        Span<double> arrivals = working[..count];
        Span<double> survival = working[count..];
        double yearArrivals = 0;
        double yearStaying = 1;
        for (int season = 0; season < count; season++)
        {
            double[] growth = Seasons[season].Growth;
            double[] others = survivors[season];
            others[bin] = 0;
            double arriving = Seasons[season + 1 < count ? season + 1 : 0].RecruitShare * RecruitSizes[bin];
            for (int from = 0; from < origins; from++)
                arriving += others[from] * growth[from * bins + bin];
            arrivals[season] = arriving;
            survival[season] = Seasons[season].Survival(bin, f * Seasons[season].FShare);
            double staying = survival[season] * growth[bin * bins + bin];
            yearArrivals = arriving + staying * yearArrivals;
            yearStaying = staying * yearStaying;
        }

        double alive = yearArrivals / (1 - yearStaying);
        for (int season = 0; season < count; season++)
        {
            numbers[season][bin] = alive;
            survivors[season][bin] = alive * survival[season];
            alive = arrivals[season] + survivors[season][bin] * Seasons[season].Growth[bin * bins + bin];
        }
    }
}
