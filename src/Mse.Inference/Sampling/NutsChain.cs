using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Inference;

/// <summary>What happened in one iteration.</summary>
internal readonly record struct Transition(double Acceptance, int Steps, bool Divergent, bool HitMaxDepth, bool WasSplit);

/// <summary>
/// One chain of the multinomial no-U-turn sampler (Hoffman and Gelman 2014; Betancourt 2017). It moves in the whitened
/// coordinates of a <see cref="Geometry"/>, so that its momenta are standard normal. After warm-up it allocates nothing.
/// </summary>
/// <remarks>
/// A step that changes the energy too much is taken again in 2, 4, 8 or 16 parts, as in the WALNUTS sampler.
/// So a narrow corner of the posterior is explored without shortening the steps in the rest.
/// </remarks>
internal sealed class NutsChain
{
    private const double DivergentError = 1000;

    // The change in energy at which a step is split, and the most parts that it is split into.
    private const double RoughStep = 2;
    private const int MostParts = 16;

    private readonly IObjective plain;
    private readonly RandomStream stream;
    private readonly Stretch whole;
    private readonly Stretch added;
    private readonly Stretch[] halves;
    private readonly Particle proposal;
    private readonly Particle current;
    private Particle moving;
    private Particle resting;
    private Particle trial;
    private WhitenedObjective objective = null!;
    private long position;
    private double startEnergy;
    private double addedWeight;
    private double acceptance;
    private int steps;
    private int gradients;
    private bool divergent;
    private bool lastWasSplit;
    private bool anyWasSplit;

    public NutsChain(IObjective objective, RandomStream stream, int maxDepth)
    {
        plain = objective;
        this.stream = stream;
        int size = objective.Dimension;
        whole = new Stretch(size);
        added = new Stretch(size);
        halves = [.. Enumerable.Range(0, maxDepth).Select(_ => new Stretch(size))];
        proposal = new Particle(size);
        current = new Particle(size);
        moving = new Particle(size);
        resting = new Particle(size);
        trial = new Particle(size);
    }

    public double StepSize { get; set; }

    public double Loss => current.Loss;

    public double[] Point() => objective.PointAt(current.Position);

    /// <summary>Puts the chain at a point, in the geometry that it will move by.</summary>
    public void MoveTo(double[] start, Geometry geometry)
    {
        objective = new WhitenedObjective(plain, geometry);
        objective.Whiten(start, current.Position.Values);
        current.Loss = objective.Evaluate(current.Position, current.Gradient);
    }

    /// <param name="visits">If given, it gains points from along the path, which warm-up learns from.</param>
    public Transition Iterate(List<Visit>? visits = null)
    {
        foreach (ref double momentum in moving.Momentum.Values)
            momentum = stream.Normal(position++);
        moving.CopyPlace(current);
        moving.Energy = current.Loss + Dense.Dot(moving.Momentum.Values, moving.Momentum.Values) / 2;
        resting.CopyPlace(current);
        resting.Momentum.CopyFrom(moving.Momentum);
        resting.Energy = moving.Energy;
        whole.Begin(moving.Momentum);
        startEnergy = moving.Energy;
        acceptance = 0;
        steps = 0;
        gradients = 0;
        divergent = false;
        anyWasSplit = false;
        double weight = 1;
        double step = StepSize;
        for (int depth = 0; depth < halves.Length; depth++)
        {
            if (Uniform() < 0.5)
            {
                (moving, resting, step) = (resting, moving, -step);
                whole.Reverse();
            }

            addedWeight = 0;
            if (!Grow(added, depth, step))
                return Result(false);
            if (Uniform() * weight < addedWeight)
                current.CopyPlace(proposal);
            weight += addedWeight;
            bool onward = whole.Join(added);
            bool isSpreadOut = depth > 0 || !onward || halves.Length == 1;
            if (visits is not null && isSpreadOut && !lastWasSplit && moving.Energy - startEnergy < RoughStep)
                visits.Add(objective.LastVisit);
            if (!onward)
                return Result(false);
        }

        return Result(true);
    }

    private Transition Result(bool hitMaxDepth) => new(acceptance / steps, gradients, divergent, hitMaxDepth, anyWasSplit);

    private double Uniform() => stream.Uniform(position++);

    // Takes 2^depth steps. False means that they diverged, turned back or cannot be retraced, and none of them may be chosen.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Grow(Stretch stretch, int depth, double step)
    {
        if (depth > 0)
            return Grow(stretch, depth - 1, step) && Grow(halves[depth - 1], depth - 1, step) && stretch.Join(halves[depth - 1]);
        steps++;
        int parts = 1;
        while (!Cross(moving, trial, step, parts) && parts < MostParts)
            parts *= 2;
        (moving, trial) = (trial, moving);
        lastWasSplit = parts > 1;
        anyWasSplit |= lastWasSplit;
        double error = moving.Energy - startEnergy;
        divergent = !(error < DivergentError) || double.IsInfinity(error);
        if (divergent || !IsRetraced(step, parts))
            return false;
        double weight = Math.Exp(Math.Min(-error, 600));

        // A split step counts as refused, so that warm-up keeps them rare.
        acceptance += lastWasSplit ? 0 : Math.Min(1, weight);
        addedWeight += weight;
        if (Uniform() * addedWeight <= weight)
            proposal.CopyPlace(moving);
        stretch.Begin(moving.Momentum);
        return true;
    }

    // The chain is reversible only if the step back would be split into as many parts.
    private bool IsRetraced(double step, int parts)
    {
        for (int fewer = parts / 2; fewer > 0; fewer /= 2)
        {
            if (Cross(moving, trial, -step, fewer))
                return false;
        }

        return true;
    }

    // Takes one step in some equal parts. False if it is too rough.
    private bool Cross(Particle from, Particle to, double step, int parts)
    {
        Leapfrog(from, to, step / parts);
        for (int part = 1; part < parts && double.IsFinite(to.Energy); part++)
            Leapfrog(to, to, step / parts);
        return Math.Abs(to.Energy - from.Energy) < RoughStep;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leapfrog(Particle from, Particle to, double step)
    {
        Span<Vector512<double>> momenta = to.Momentum.Blocks;
        Span<Vector512<double>> positions = to.Position.Blocks;
        Span<Vector512<double>> slopes = to.Gradient.Blocks;
        Span<Vector512<double>> oldMomenta = from.Momentum.Blocks;
        Span<Vector512<double>> oldPositions = from.Position.Blocks;
        Span<Vector512<double>> oldSlopes = from.Gradient.Blocks;
        for (int at = 0; at < momenta.Length; at++)
        {
            momenta[at] = oldMomenta[at] - oldSlopes[at] * (step / 2);
            positions[at] = oldPositions[at] + momenta[at] * step;
        }

        to.Loss = objective.Evaluate(to.Position, to.Gradient);
        gradients++;
        Vector512<double> squares = default;
        for (int at = 0; at < momenta.Length; at++)
        {
            momenta[at] -= slopes[at] * (step / 2);
            squares += momenta[at] * momenta[at];
        }

        to.Energy = to.Loss + EightLanes.Sum(squares) / 2;
    }

    private sealed class Particle(int size)
    {
        public PaddedVector Position { get; } = new(size);

        public PaddedVector Gradient { get; } = new(size);

        public PaddedVector Momentum { get; } = new(size);

        public double Loss { get; set; }

        public double Energy { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void CopyPlace(Particle other)
        {
            Position.CopyFrom(other.Position);
            Gradient.CopyFrom(other.Gradient);
            Loss = other.Loss;
        }
    }

    // A run of steps: the sum of its momenta, and those at its ends.
    private sealed class Stretch(int size)
    {
        private readonly PaddedVector sum = new(size);
        private PaddedVector first = new(size);
        private PaddedVector last = new(size);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Begin(PaddedVector momentum)
        {
            sum.CopyFrom(momentum);
            first.CopyFrom(momentum);
            last.CopyFrom(momentum);
        }

        public void Reverse() => (first, last) = (last, first);

        // Appends the next run. False if the two turn back: as a whole, or either of them with the nearest step of the other.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Join(Stretch next)
        {
            Span<Vector512<double>> sums = sum.Blocks;
            Span<Vector512<double>> starts = first.Blocks;
            Span<Vector512<double>> beforeSeam = last.Blocks;
            Span<Vector512<double>> nextSums = next.sum.Blocks;
            Span<Vector512<double>> afterSeam = next.first.Blocks;
            Span<Vector512<double>> ends = next.last.Blocks;
            Vector512<double> wholeStart = default;
            Vector512<double> wholeEnd = default;
            Vector512<double> earlyStart = default;
            Vector512<double> earlyEnd = default;
            Vector512<double> lateStart = default;
            Vector512<double> lateEnd = default;
            for (int at = 0; at < sums.Length; at++)
            {
                Vector512<double> early = sums[at] + afterSeam[at];
                Vector512<double> late = nextSums[at] + beforeSeam[at];
                Vector512<double> both = sums[at] + nextSums[at];
                sums[at] = both;
                wholeStart = Vector512.FusedMultiplyAdd(both, starts[at], wholeStart);
                wholeEnd = Vector512.FusedMultiplyAdd(both, ends[at], wholeEnd);
                earlyStart = Vector512.FusedMultiplyAdd(early, starts[at], earlyStart);
                earlyEnd = Vector512.FusedMultiplyAdd(early, afterSeam[at], earlyEnd);
                lateStart = Vector512.FusedMultiplyAdd(late, beforeSeam[at], lateStart);
                lateEnd = Vector512.FusedMultiplyAdd(late, ends[at], lateEnd);
            }

            (last, next.last) = (next.last, last);
            return Onward(wholeStart, wholeEnd) && Onward(earlyStart, earlyEnd) && Onward(lateStart, lateEnd);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool Onward(Vector512<double> atStart, Vector512<double> atEnd) =>
            EightLanes.Sum(atStart) > 0 && EightLanes.Sum(atEnd) > 0;
    }
}
