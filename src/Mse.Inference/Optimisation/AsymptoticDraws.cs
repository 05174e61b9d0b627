using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Mse.Inference;

/// <summary>
/// Draws about an optimum, one parameter at a time, each given those before it.
/// Each has its own random numbers, so a parameter that bears on no other changes no other's draws.
/// Draws come in mirrored pairs, which centres them.
/// </summary>
internal sealed class AsymptoticDraws
{
    // Following a ridge takes a search for each parameter of each draw.
    private const int MostToFollow = 40;

    private const int Blocks = 8;

    // In the log of an sd.
    private const double LongStep = 0.5;

    private readonly Func<ILikelihood> newLikelihood;
    private readonly int componentCount;
    private readonly Optimum optimum;
    private readonly RandomStream[] streams;

    // Step k moves the k-th free coordinate by its sd given those before it, and the later ones by their regression on it.
    private readonly double[][] steps;
    private readonly bool followsRidge;

    public AsymptoticDraws(Func<ILikelihood> newLikelihood, int componentCount, Optimum optimum, int seed)
    {
        this.newLikelihood = newLikelihood;
        this.componentCount = componentCount;
        this.optimum = optimum;
        int[] free =
            optimum.Directions.Length == 0
                ? []
                : [.. Enumerable.Range(0, optimum.Point.Length).Where(coordinate => !optimum.IsHeld(coordinate))];
        steps = free.Length == 0 ? [] : Triangular(optimum.Directions, free);
        streams = Array.ConvertAll(free, coordinate => new RandomStream(
            seed,
            $"asymptotic {optimum.Space.Parameters[optimum.Space.Places[coordinate]].Name}"
        ));
        followsRidge =
            optimum.Converged
            && free.Length <= MostToFollow
            && optimum.Space.Parameters.Specs.All(spec => spec.IsFixed || spec.Role == ParameterRole.Ordinary);
    }

    /// <summary>
    /// The values of each draw, and the share of attempts that the data ruled out, which were made again or drawn in.
    /// </summary>
    public (double[][] Draws, double RuledOut) Make(int count, ParallelOptions parallel)
    {
        const int MostRounds = 20;
        List<Attempt> attempts = [];
        int Kept() => attempts.Count(attempt => attempt.Values is not null);
        for (int round = 0; round < MostRounds && Kept() < count && (round == 0 || Kept() > 0); round++)
        {
            var made = new Attempt[
                round == 0 ? count : Math.Min(count, (int)(1.1 * (count - Kept()) * attempts.Count / Kept()) + 2)
            ];
            Parallel.For(0, Blocks, parallel, block =>
            {
                ILikelihood likelihood = newLikelihood();
                for (int place = block; place < made.Length; place += Blocks)
                {
                    parallel.CancellationToken.ThrowIfCancellationRequested();
                    made[place] = Draw(attempts.Count + place, likelihood);
                }
            });
            attempts.AddRange(made);
        }

        double[][] draws = [.. attempts.Select(attempt => attempt.Values).OfType<double[]>().Take(count)];
        double ruledOut = (double)attempts.Count(attempt => attempt.Values is null || attempt.DrawnIn) / attempts.Count;
        return (draws.Length > 0 ? draws : [optimum.Values], ruledOut);
    }

    // The R of a QR factoring has the same outer products as the directions.
    private static double[][] Triangular(double[][] directions, int[] free)
    {
        Matrix<double> upper = CreateMatrix
            .Dense(directions.Length, free.Length, (row, column) => directions[row][free[column]])
            .QR(QRMethod.Thin)
            .R;
        double[][] rows = [.. free.Select(_ => new double[directions[0].Length])];
        for (int row = 0; row < free.Length; row++)
        {
            for (int column = row; column < free.Length; column++)
                rows[row][free[column]] = Math.CopySign(1, upper[row, row]) * upper[row, column];
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Attempt Draw(int attempt, ILikelihood likelihood)
    {
        double[] point = [.. optimum.Point];
        double[] values = [.. optimum.Values];
        RidgeWalk? walk = followsRidge
            ? new RidgeWalk(new JointObjective(optimum.Space.Copy(), likelihood, componentCount, values), steps, point)
            : null;
        bool drawnIn = false;
        for (int step = 0; step < steps.Length; step++)
        {
            double deviate = (attempt % 2 == 0 ? 1 : -1) * streams[step].Normal(attempt / 2);
            if (walk is null)
                Dense.AddScaled(point.AsSpan(step), deviate, steps[step].AsSpan(step));
            else
                drawnIn |= !walk.Take(step, deviate);
        }

        if (walk is null)
            TemperSds(point);
        optimum.Space.Place(point, values);
        return new Attempt(likelihood.IsPossible(values) ? values : null, drawnIn);
    }

    // The likelihood of an sd near zero is flat in its log below and steep above, so a long step up is taken on the sd's own
    // scale.
    private void TemperSds(double[] point)
    {
        for (int coordinate = 0; coordinate < point.Length; coordinate++)
        {
            double beyond = point[coordinate] - optimum.Point[coordinate] - LongStep;
            if (beyond > 0 && optimum.Space.Parameters[optimum.Space.Places[coordinate]].CollapsesUnder > 0)
                point[coordinate] += Math.Log(1 + beyond) - beyond;
        }
    }

    private readonly record struct Attempt(double[]? Values, bool DrawnIn);
}
