using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Population;

/// <summary>
/// One month's mortality: Z = M + Σ F x killed over an area's fleets, survivors N exp(-Z), and a fleet's catch
/// F x Σ N x weight x (1 - exp(-Z)) / Z. It is worked out again only when F or the season changes.
/// Sums run over eight lanes on every processor, so they have the same bits at any vector width. One instance serves one thread.
/// </summary>
internal sealed class AgeKernel(AgeLayout layout)
{
    // Keeps the padding from dividing by zero.
    private const double LeastZ = 1e-9;

    private readonly int width = layout.Width;
    private readonly double[] z = new double[layout.Areas * layout.Width];
    private readonly double[] survival = new double[layout.Areas * layout.Width];
    private readonly double[] meanAlive = new double[layout.Areas * layout.Width];
    private readonly double[] yield = new double[layout.Areas * layout.Width];
    private readonly double[] fleetF = new double[layout.Fleets];
    private AgeSeason? season;
    private double mScale;
    private bool countsLandings;

    /// <summary>By area and cell, per month.</summary>
    public ReadOnlySpan<double> Z => z;

    public ReadOnlySpan<double> MeanAlive => meanAlive;

    /// <summary>Σ left x right over the length of the second, which is whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double first = ref MemoryMarshal.GetReference(left[..right.Length]);
        ref double second = ref MemoryMarshal.GetReference(right);
        var sum = Lanes512.All(0);
        for (nint cell = 0; cell < right.Length; cell += Lanes512.Count)
            sum = Lanes512.MultiplyAdd(Lanes512.Load(ref first, cell), Lanes512.Load(ref second, cell), sum);
        return sum.Sum();
    }

    /// <summary>Adds numbers x shares to a row, or with a sign of -1 takes them from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddShares(Span<double> row, ReadOnlySpan<double> numbers, double[] shares, double sign)
    {
        ref double target = ref MemoryMarshal.GetReference(row[..shares.Length]);
        ref double source = ref MemoryMarshal.GetReference(numbers[..shares.Length]);
        for (nint cell = 0; cell < shares.Length; cell += Lanes512.Count)
        {
            Lanes512 moved = Lanes512.Load(ref source, cell) * Lanes512.Load(ref First(shares), cell);
            Lanes512 total = Lanes512.MultiplyAdd(moved, Lanes512.All(sign), Lanes512.Load(ref target, cell));
            Lanes512.Max(total, Lanes512.All(0)).Store(ref target, cell);
        }
    }

    /// <param name="now">The season, with the gear in use.</param>
    /// <param name="mFactor">Multiplies M.</param>
    /// <param name="f">By fleet, per month.</param>
    /// <param name="landings">Whether <see cref="Counted"/> leaves discards out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(AgeSeason now, double mFactor, ReadOnlySpan<double> f, bool landings)
    {
        if (ReferenceEquals(now, season) && mFactor == mScale && landings == countsLandings && IsSetTo(f))
            return;
        season = now;
        mScale = mFactor;
        countsLandings = landings;
        f.CopyTo(fleetF);
        for (int area = 0; area < layout.Areas; area++)
            AddRates(now, area);
        Exponentiate();
    }

    /// <summary>The weight that all fleets catch, or land.</summary>
    public double Counted(double[] numbers) => Dot(numbers, yield);

    /// <summary>What a unit of a fleet's F takes, given one of its gear's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PerF(int fleet, double[] numbers, double[] perFish)
    {
        int first = layout.FleetAreas[fleet] * width;
        ref double stock = ref numbers[first];
        ref double alive = ref meanAlive[first];
        var sum = Lanes512.All(0);
        for (nint cell = 0; cell < width; cell += Lanes512.Count)
        {
            Lanes512 exposed = Lanes512.Load(ref stock, cell) * Lanes512.Load(ref alive, cell);
            sum = Lanes512.MultiplyAdd(exposed, Lanes512.Load(ref First(perFish), cell), sum);
        }

        return sum.Sum();
    }

    /// <summary>Leaves the survivors, and returns <see cref="Counted"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Survive(double[] numbers)
    {
        ref double stock = ref First(numbers);
        ref double surviving = ref First(survival);
        ref double yielded = ref First(yield);
        var sum = Lanes512.All(0);
        for (nint cell = 0; cell < numbers.Length; cell += Lanes512.Count)
        {
            var before = Lanes512.Load(ref stock, cell);
            sum = Lanes512.MultiplyAdd(before, Lanes512.Load(ref yielded, cell), sum);
            (before * Lanes512.Load(ref surviving, cell)).Store(ref stock, cell);
        }

        return sum.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(double[] values) => ref MemoryMarshal.GetArrayDataReference(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSetTo(ReadOnlySpan<double> f)
    {
        for (int fleet = 0; fleet < f.Length; fleet++)
        {
            if (f[fleet] != fleetF[fleet])
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRates(AgeSeason now, int area)
    {
        ref double total = ref z[area * width];
        ref double taken = ref yield[area * width];
        for (nint cell = 0; cell < width; cell += Lanes512.Count)
        {
            (Lanes512.Load(ref First(now.M), cell) * Lanes512.All(mScale / 12)).Store(ref total, cell);
            Lanes512.All(0).Store(ref taken, cell);
        }

        foreach (int fleet in layout.FleetsIn[area])
        {
            var f = Lanes512.All(fleetF[fleet]);
            Gear gear = now.Gears[fleet];
            ref double killed = ref First(gear.Killed);
            ref double weight = ref First(countsLandings ? gear.LandedWeight : gear.KilledWeight);
            for (nint cell = 0; cell < width; cell += Lanes512.Count)
            {
                Lanes512.MultiplyAdd(f, Lanes512.Load(ref killed, cell), Lanes512.Load(ref total, cell)).Store(ref total, cell);
                Lanes512.MultiplyAdd(f, Lanes512.Load(ref weight, cell), Lanes512.Load(ref taken, cell)).Store(ref taken, cell);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate()
    {
        for (nint cell = 0; cell < z.Length; cell += Lanes512.Count)
        {
            var total = Lanes512.Max(Lanes512.Load(ref First(z), cell), Lanes512.All(LeastZ));
            Lanes512 surviving = LaneMath.Exp(Lanes512.All(0) - total);
            Lanes512 alive = (Lanes512.All(1) - surviving) / total;
            surviving.Store(ref First(survival), cell);
            alive.Store(ref First(meanAlive), cell);
            (alive * Lanes512.Load(ref First(yield), cell)).Store(ref First(yield), cell);
        }
    }
}
