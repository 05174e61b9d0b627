namespace Mse.Inference;

/// <summary>What happened in one iteration.</summary>
internal readonly record struct Transition(double Acceptance, int Steps, bool Divergent, bool HitMaxDepth);

/// <summary>
/// What warm-up learns of a posterior's shape: warps, and the Cholesky factor of the covariance of the warped coordinates.
/// </summary>
internal sealed record Geometry(SkewWarp[] Warps, double[][] Lower)
{
    public TriangularMap Unwhiten { get; } = new(Lower, transposed: false);

    public TriangularMap WhitenGradient { get; } = new(Lower, transposed: true);
}

/// <summary>
/// One chain of the multinomial no-U-turn sampler (Hoffman and Gelman 2014; Betancourt 2017). It moves in whitened coordinates,
/// warped point = L z with L L' the metric's covariance, so that its momenta are standard normal. An iteration allocates nothing.
/// </summary>
internal sealed class NutsChain
{
    private const double DivergentError = 1000;

    private readonly WarpedObjective objective;
    private readonly RandomStream stream;
    private readonly double[] point;
    private readonly double[] gradient;
    private readonly Stretch whole;
    private readonly Stretch added;
    private readonly Stretch[] halves;
    private readonly Particle proposal;
    private readonly Particle current;
    private Particle moving;
    private Particle resting;
    private Geometry geometry = null!;
    private long position;
    private double startEnergy;
    private double addedWeight;
    private double acceptance;
    private int steps;
    private bool divergent;

    public NutsChain(IObjective objective, RandomStream stream, int maxDepth)
    {
        this.objective = new WarpedObjective(objective);
        this.stream = stream;
        int size = objective.Dimension;
        point = new double[size];
        gradient = new double[size];
        whole = new Stretch(size);
        added = new Stretch(size);
        halves = [.. Enumerable.Range(0, maxDepth).Select(_ => new Stretch(size))];
        proposal = new Particle(size);
        current = new Particle(size);
        moving = new Particle(size);
        resting = new Particle(size);
    }

    public double StepSize { get; set; }

    public double Loss => current.Loss;

    /// <summary>The whitened position, and the gradient by it.</summary>
    public (double[] Position, double[] Gradient) Whitened => ([.. current.Position], [.. current.Gradient]);

    public double[] Point()
    {
        geometry.Unwhiten.Multiply(current.Position, point);
        return objective.ToPlain(point);
    }

    /// <summary>Puts the chain at a point, in the geometry that it will move by.</summary>
    public void MoveTo(double[] start, Geometry next)
    {
        geometry = next;
        objective.Warps = next.Warps;
        double[] z = current.Position;
        double[] warped = objective.ToWarped(start);
        for (int i = 0; i < z.Length; i++)
            z[i] = (warped[i] - Dense.Dot(z.AsSpan(0, i), next.Lower[i])) / next.Lower[i][i];
        Evaluate(current);
    }

    public Transition Iterate()
    {
        for (int i = 0; i < point.Length; i++)
            moving.Momentum[i] = resting.Momentum[i] = stream.Normal(position++);
        moving.CopyPlace(current);
        resting.CopyPlace(current);
        whole.Begin(moving.Momentum);
        startEnergy = moving.Energy;
        acceptance = 0;
        steps = 0;
        divergent = false;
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
            if (!whole.Join(added))
                return Result(false);
        }

        return Result(true);
    }

    private Transition Result(bool hitMaxDepth) => new(acceptance / steps, steps, divergent, hitMaxDepth);

    private double Uniform() => stream.Uniform(position++);

    // Takes 2^depth steps. False means that they diverged or turned back, and none of them may be chosen.
    private bool Grow(Stretch stretch, int depth, double step)
    {
        if (depth > 0)
            return Grow(stretch, depth - 1, step) && Grow(halves[depth - 1], depth - 1, step) && stretch.Join(halves[depth - 1]);
        Dense.AddScaled(moving.Momentum, -step / 2, moving.Gradient);
        Dense.AddScaled(moving.Position, step, moving.Momentum);
        Evaluate(moving);
        Dense.AddScaled(moving.Momentum, -step / 2, moving.Gradient);
        steps++;
        double error = moving.Energy - startEnergy;
        divergent = !(error < DivergentError) || double.IsInfinity(error);
        if (divergent)
            return false;
        double weight = Math.Exp(Math.Min(-error, 600));
        acceptance += Math.Min(1, weight);
        addedWeight += weight;
        if (Uniform() * addedWeight <= weight)
            proposal.CopyPlace(moving);
        stretch.Begin(moving.Momentum);
        return true;
    }

    private void Evaluate(Particle particle)
    {
        geometry.Unwhiten.Multiply(particle.Position, point);
        particle.Loss = objective.Evaluate(point, gradient);
        geometry.WhitenGradient.Multiply(gradient, particle.Gradient);
    }

    private sealed class Particle(int size)
    {
        public double[] Position { get; } = new double[size];

        public double[] Gradient { get; } = new double[size];

        public double[] Momentum { get; } = new double[size];

        public double Loss { get; set; }

        public double Energy => Loss + Dense.Dot(Momentum, Momentum) / 2;

        public void CopyPlace(Particle other)
        {
            other.Position.AsSpan().CopyTo(Position);
            other.Gradient.AsSpan().CopyTo(Gradient);
            Loss = other.Loss;
        }
    }

    // A run of steps: the sum of its momenta, and those at its ends.
    private sealed class Stretch(int size)
    {
        private readonly double[] sum = new double[size];
        private double[] first = new double[size];
        private double[] last = new double[size];
        private bool single;

        public void Begin(ReadOnlySpan<double> momentum)
        {
            momentum.CopyTo(sum);
            momentum.CopyTo(first);
            momentum.CopyTo(last);
            single = true;
        }

        public void Reverse() => (first, last) = (last, first);

        // Appends the next run. False if the two turn back, as a whole or across the seam.
        public bool Join(Stretch next)
        {
            bool onward = single || (Onward(sum, next.first, first) && Onward(next.sum, last, next.last));
            Dense.AddScaled(sum, 1, next.sum);
            (last, next.last, single) = (next.last, last, false);
            return onward && Dense.Dot(sum, first) > 0 && Dense.Dot(sum, last) > 0;
        }

        private static bool Onward(double[] sum, double[] extra, double[] farEnd) =>
            Dense.Dot(sum, farEnd) + Dense.Dot(extra, farEnd) > 0 && Dense.Dot(sum, extra) + Dense.Dot(extra, extra) > 0;
    }
}
