using System.Runtime.CompilerServices;

namespace Mse.Population;

/// <summary>A stock on the first of January.</summary>
/// <param name="Numbers">By area and cell.</param>
/// <param name="HasRecruits">Whether that January's recruits are among them already.</param>
/// <param name="Ssb">At the last spawning.</param>
/// <param name="YearClasses">The recruits from the spawning of one year before, two, and on.
/// Any others come from that SSB.</param>
internal sealed record AgeStart(double[] Numbers, bool HasRecruits, double Ssb, double[] YearClasses);

/// <summary>
/// Numbers at age, month by month. A month is <see cref="Open"/>, <see cref="Fish"/>, <see cref="Die"/> and <see cref="Close"/>.
/// SSB is that of the last spawning.
/// </summary>
internal sealed class AgePopulation
{
    private readonly AgeLayout layout;
    private readonly Func<double, double> curve;
    private readonly Arrival first;
    private readonly double[] beforeMoves;
    private readonly int arrivalMonths;

    // By calendar years since their spawning.
    private double[] yearClasses;

    // Stock Synthesis puts recruits into their season from its start, even if they are spawned later in it. They join as the
    // coming spawning is expected to be, and are corrected for each month's F until it has taken place.
    // This is the curve's last value for them.
    private double? provisional;

    /// <param name="biology">The first year's.</param>
    /// <param name="start">Not changed.</param>
    /// <param name="curve">The recruits expected from an SSB.</param>
    public AgePopulation(AgeBiology biology, AgeStart start, Func<double, double> curve)
    {
        this.curve = curve;
        layout = biology.Layout;
        Biology = biology;
        Numbers = [.. start.Numbers];
        Kernel = new AgeKernel(layout);
        beforeMoves = new double[Numbers.Length];
        first = biology.Arrivals[0];
        int longestLag = 0;
        foreach (Arrival arrival in biology.Arrivals)
        {
            arrivalMonths |= 1 << arrival.Month;
            longestLag = Math.Max(longestLag, arrival.Lag);
            if (12 * arrival.Lag + arrival.Month < 12 * first.Lag + first.Month)
                first = arrival;
        }

        Ssb = start.Ssb;
        yearClasses = new double[longestLag + 1];
        for (int lag = 1; lag < yearClasses.Length; lag++)
            yearClasses[lag] = lag <= start.YearClasses.Length ? start.YearClasses[lag - 1] : curve(Ssb);
    }

    /// <summary>This year's. Set it before January opens.</summary>
    public AgeBiology Biology { get; set; }

    public double[] Numbers { get; private set; }

    /// <summary>Copies share it, so call <see cref="Fish"/> just before it is read.</summary>
    public AgeKernel Kernel { get; }

    /// <summary>From 0 for January.</summary>
    public int Month { get; private set; }

    public AgeSeason Season
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Biology.Seasons[layout.SeasonOf(Month)];
    }

    public double Ssb { get; private set; }

    /// <summary>Multiplies a year class when its first recruits join.</summary>
    public double Luck { get; set; } = 1;

    public double RecruitScale { get; set; } = 1;

    public double MScale { get; set; } = 1;

    public double WeightScale { get; set; } = 1;

    private double YearsToSpawning => (Biology.Spawning.Month - Month) / 12.0 + Biology.Spawning.YearsLater;

    public AgePopulation Copy()
    {
        var copy = (AgePopulation)MemberwiseClone();
        copy.Numbers = [.. Numbers];
        copy.yearClasses = [.. yearClasses];
        return copy;
    }

    /// <summary>Goes back to the state that this is a copy of.</summary>
    public void Restore(AgePopulation original)
    {
        original.Numbers.CopyTo(Numbers, 0);
        original.yearClasses.CopyTo(yearClasses, 0);
        provisional = original.provisional;
        Biology = original.Biology;
        Month = original.Month;
        Ssb = original.Ssb;
    }

    /// <summary>How many months from this one can be taken as one step: in them the stock only dies.</summary>
    public int QuietMonths()
    {
        if (provisional is not null || (Month == Biology.Spawning.Month && Biology.Spawning.YearsLater > 0))
            return 1;
        int next = Month + 1;
        while (!layout.EndsSeason(next - 1) && next != Biology.Spawning.Month && (arrivalMonths >> next & 1) == 0)
            next++;
        return next - Month;
    }

    /// <summary>The month's recruits join, unless they have already, and the stock may spawn. Returns how many joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Open(bool withRecruits = true)
    {
        if ((arrivalMonths >> Month & 1) == 0 && Month != Biology.Spawning.Month)
            return 0;
        if (Month == first.Month && first.Lag > 0)
            yearClasses[first.Lag] *= Luck;
        double joined = withRecruits ? Join(thisYears: false) : 0;
        if (Month == Biology.Spawning.Month && Biology.Spawning.YearsLater == 0)
            Spawn(Weigh(Biology.Fecundity), withRecruits);
        else if (Month == first.Month && first.Lag == 0 && YearsToSpawning > 0)
            provisional = yearClasses[0] = curve(UnfishedSpawning());
        if (Month == first.Month && first.Lag == 0)
            yearClasses[0] *= Luck;
        return joined + (withRecruits ? Join(thisYears: true) : 0);
    }

    /// <summary>Sets the mortality of this month, or of some quiet ones, from each fleet's F over them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fish(AgeSeason season, ReadOnlySpan<double> f, bool countsLandings = false, int months = 1)
    {
        Kernel.Set(season, months * MScale, f, countsLandings);
        if (provisional is not null)
            Correct(FishedSpawning());
    }

    /// <summary>The weight that a unit of a fleet's F takes, given one of its gear's rows.</summary>
    public double PerF(int fleet, double[] weights) => WeightScale * Kernel.PerF(fleet, Numbers, weights);

    /// <summary>The weight in one area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weigh(int area, double[] weights) => WeightScale * AgeKernel.Dot(Numbers.AsSpan(area * layout.Width), weights);

    /// <summary>The weight in all areas.</summary>
    public double Weigh(double[] weights)
    {
        double total = 0;
        for (int area = 0; area < layout.Areas; area++)
            total += Weigh(area, weights);
        return total;
    }

    /// <summary>Leaves the month's survivors, and returns the weight caught, or landed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Die()
    {
        if (Month == Biology.Spawning.Month && Biology.Spawning.YearsLater > 0)
            Spawn(FishedSpawning(), withRecruits: false);
        return WeightScale * Kernel.Survive(Numbers);
    }

    /// <summary>
    /// Moves on by a month, or by some quiet ones. After December all grow a year older. After any season they move.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(int months = 1)
    {
        Month += months - 1;
        if (Month == 11)
            GrowOlder();
        if (layout.EndsSeason(Month) && Season.Moves is [_, ..] moves)
            Move(moves);
        Month = Month == 11 ? 0 : Month + 1;
    }

    private double Join(bool thisYears)
    {
        double joined = 0;
        foreach (Arrival arrival in Biology.Arrivals)
        {
            if (arrival.Month != Month || arrival.Lag == 0 != thisYears)
                continue;
            double recruits = yearClasses[arrival.Lag] * arrival.Share * RecruitScale;
            Numbers[arrival.Area * layout.Width + arrival.Cell] += recruits;
            joined += recruits;
        }

        return joined;
    }

    private void Spawn(double ssb, bool withRecruits)
    {
        if (provisional is not null)
        {
            Ssb = ssb;
            Correct(ssb);
            provisional = null;
            return;
        }

        // Recruits that join at their own spawning count in it: S = the others' + R(S) x their fecundity.
        double own = withRecruits ? FecundityOfNewRecruits() : 0;
        Ssb = ssb;
        for (int step = 0; own > 0 && step < 200; step++)
        {
            double before = Ssb;
            Ssb = ssb + own * curve(Ssb);
            if (Math.Abs(Ssb - before) <= 1e-14 * Ssb)
                break;
        }

        yearClasses[0] = curve(Ssb);
    }

    private double FecundityOfNewRecruits()
    {
        double total = 0;
        foreach (Arrival arrival in Biology.Arrivals)
        {
            if (arrival.Month == Month && arrival.Lag == 0)
                total += arrival.Share * Biology.Fecundity[arrival.Cell];
        }

        return total * Luck * RecruitScale * WeightScale;
    }

    private void Correct(double ssb)
    {
        double expected = curve(ssb);
        double factor = provisional > 0 ? expected / provisional.Value : 1;
        provisional = expected;
        yearClasses[0] *= factor;
        foreach (Arrival arrival in Biology.Arrivals)
        {
            if (arrival.Lag == 0 && arrival.Month <= Month)
                Numbers[arrival.Area * layout.Width + arrival.Cell] *= factor;
        }
    }

    // Σ N x fecundity x exp(-Z t), if this month's mortality lasts.
    private double FishedSpawning()
    {
        double months = 12 * YearsToSpawning;
        double total = 0;
        for (int place = 0; place < Numbers.Length; place++)
            total += Numbers[place] * Biology.Fecundity[place % layout.Width] * Math.Exp(-Kernel.Z[place] * months);
        return WeightScale * total;
    }

    private double UnfishedSpawning()
    {
        double[] m = Season.M;
        return Weigh([
            .. Biology.Fecundity.Select((fecundity, cell) => fecundity * Math.Exp(-m[cell] * MScale * YearsToSpawning)),
        ]);
    }

    private void GrowOlder()
    {
        for (int area = 0; area < layout.Areas; area++)
        {
            for (int morph = 0; morph < layout.Morphs; morph++)
            {
                Span<double> ages = Numbers.AsSpan(area * layout.Width + layout.Cell(morph, 0), layout.Ages);
                double plusGroup = layout.HasPlusGroup ? ages[^1] : 0;
                ages[..^1].CopyTo(ages[1..]);
                ages[0] = 0;
                ages[^1] += plusGroup;
            }
        }

        Array.Copy(yearClasses, 0, yearClasses, 1, yearClasses.Length - 1);
    }

    private void Move(Move[] moves)
    {
        Numbers.CopyTo(beforeMoves, 0);
        foreach (Move move in moves)
        {
            ReadOnlySpan<double> source = beforeMoves.AsSpan(move.From * layout.Width);
            AgeKernel.AddShares(Numbers.AsSpan(move.To * layout.Width), source, move.Shares, 1);
            AgeKernel.AddShares(Numbers.AsSpan(move.From * layout.Width), source, move.Shares, -1);
        }
    }
}
