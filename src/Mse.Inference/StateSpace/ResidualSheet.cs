using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Inference;

/// <summary>
/// Where a <see cref="ResidualLikelihood"/> writes its groups of normal residuals, and how each depends on the values.
/// Every recording must have the same groups, rows and places, in the same order.
/// </summary>
/// <param name="firstState">The states are the values from here on.</param>
internal sealed class ResidualSheet(int firstState)
{
    private readonly List<Group> groups = [];
    private readonly List<Coupling> couplings = [];
    private readonly List<(Jet Jet, Jet Spare, double[] Covariance)> jets = [];
    private readonly List<(Covariance Covariance, int Component, List<int> Rows, int FirstTerm)> opened = [];
    private double[] residuals = new double[256];
    private Term[] terms = new Term[256];
    private Slope[] slopes = new Slope[256];
    private int residualCount;
    private int termCount;
    private int slopeCount;
    private int jetCount;
    private bool isKnown;
    private WideBand? stateCovariance;

    public int FirstState => firstState;

    /// <summary>The furthest apart that two states of one group are.</summary>
    public int Bandwidth { get; private set; }

    public Precision[] Precisions { get; private set; } = [];

    public ReadOnlySpan<Group> Groups => CollectionsMarshal.AsSpan(groups);

    public ReadOnlySpan<double> Residuals => residuals.AsSpan(0, residualCount);

    public ReadOnlySpan<Term> Terms => terms.AsSpan(0, termCount);

    public ReadOnlySpan<Slope> Slopes => slopes.AsSpan(0, slopeCount);

    public ReadOnlySpan<Coupling> Couplings => CollectionsMarshal.AsSpan(couplings);

    /// <summary>Starts a group, whose loss counts towards one of the model's components.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(Covariance covariance, int component)
    {
        if (!isKnown)
            opened.Add((covariance, component, [], termCount));
    }

    /// <summary>Starts a residual, at a row of its group's covariance. What is added next is added to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Residual(int row, double constant)
    {
        if (!isKnown)
        {
            opened[^1].Rows.Add(row);
            MakeRoom(ref residuals, residualCount);
        }

        residuals[residualCount++] = constant;
    }

    /// <summary>Adds a function of one value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int place, Curve curve)
    {
        residuals[residualCount - 1] += curve.Value;
        if (!isKnown)
        {
            MakeRoom(ref terms, termCount);
            MakeRoom(ref slopes, slopeCount);
        }

        if (place >= firstState)
            terms[termCount++] = new Term(place - firstState, residualCount - 1, curve.First, curve.Second, curve.Third);
        else
            slopes[slopeCount++] = new Slope(place, residualCount - 1, curve.First);
    }

    /// <summary>Adds a function of several values, which must be a <see cref="NewJet"/>.</summary>
    public void Add(Jet jet)
    {
        if (!isKnown)
            couplings.Add(new Coupling(jet, residualCount - 1, termCount));
        residuals[residualCount - 1] += jet.Value;
        for (int variable = 0; variable < jet.Places.Length; variable++)
            Add(jet.Places[variable], new Curve(0, jet.First[variable]));
    }

    /// <summary>Two cleared functions of these values, the second for working.</summary>
    public (Jet Jet, Jet Spare) NewJet(ReadOnlySpan<int> places)
    {
        if (!isKnown)
            jets.Add((new Jet([.. places]), new Jet([.. places]), new double[places.Length * places.Length]));
        (Jet jet, Jet spare, double[] block) = jets[jetCount++];
        double[]? covariance = stateCovariance is null ? null : Gather(stateCovariance, places, block);
        return (jet.Clear(covariance), spare.Clear(covariance));
    }

    /// <summary>With the states' covariance, each jet also finds its <see cref="Jet.Bend"/>.</summary>
    public void Begin(WideBand? covariance)
    {
        stateCovariance = covariance;
        residualCount = 0;
        termCount = 0;
        slopeCount = 0;
        jetCount = 0;
    }

    public void End()
    {
        if (isKnown)
            return;
        isKnown = true;
        Dictionary<Covariance, List<(List<int> Rows, Precision Precision)>> patterns = [];
        List<Precision> precisions = [];
        for (int index = 0, first = 0; index < opened.Count; index++)
        {
            (Covariance covariance, int component, List<int> rows, int firstTerm) = opened[index];
            if (rows.Count == 0)
                continue;
            var known = CollectionsMarshal.GetValueRefOrAddDefault(patterns, covariance, out _) ??= [];
            int match = known.FindIndex(pattern => pattern.Rows.SequenceEqual(rows));
            if (match < 0)
            {
                match = known.Count;
                precisions.Add(new Precision(covariance, [.. rows]));
                known.Add((rows, precisions[^1]));
            }

            known[match].Precision.Uses++;
            int endTerm = index + 1 < opened.Count ? opened[index + 1].FirstTerm : termCount;
            groups.Add(new Group(known[match].Precision, component, first, firstTerm, endTerm));
            Bandwidth = Math.Max(Bandwidth, Reach(Terms[firstTerm..endTerm]));
            first += rows.Count;
        }

        Precisions = [.. precisions];
        opened.Clear();
    }

    // A parameter's row and column stay at zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Gather(WideBand band, ReadOnlySpan<int> places, double[] block)
    {
        double[] elements = band.Elements;
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] < firstState)
                continue;
            int row = band.Row(places[i] - firstState) - firstState;
            for (int j = 0; j < places.Length; j++)
            {
                if (places[j] >= firstState)
                    block[i * places.Length + j] = elements[row + places[j]];
            }
        }

        return block;
    }

    private static int Reach(ReadOnlySpan<Term> ofGroup)
    {
        int lowest = int.MaxValue;
        int highest = 0;
        foreach (Term term in ofGroup)
        {
            lowest = Math.Min(lowest, term.State);
            highest = Math.Max(highest, term.State);
        }

        return highest - lowest;
    }

    private static void MakeRoom<T>(ref T[] items, int count)
    {
        if (count == items.Length)
            Array.Resize(ref items, 2 * count);
    }

    internal readonly record struct Group(Precision Precision, int Component, int FirstResidual, int FirstTerm, int EndTerm);

    /// <summary>A residual's derivatives by one state.</summary>
    internal readonly record struct Term(int State, int Residual, double First, double Second, double Third);

    /// <summary>A residual's derivative by one parameter.</summary>
    internal readonly record struct Slope(int Place, int Residual, double First);

    /// <summary>
    /// The mixed derivatives of a residual. Its jet's states have the terms from <paramref name="FirstTerm"/> on.
    /// </summary>
    internal readonly record struct Coupling(Jet Jet, int Residual, int FirstTerm);
}
