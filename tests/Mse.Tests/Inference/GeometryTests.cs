using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Mse.Tests;

/// <summary>The sampler's changes of variable and its split steps, on densities that are known exactly.</summary>
public class GeometryTests
{
    private const int Size = 11;
    private const double Curve = 0.8;
    private const double Stretch = 0.5;

    private static readonly RandomStream Stream = new(1, "geometry");

    [Fact]
    public void The_whitened_density_has_the_true_Jacobian_gradient_and_inverse()
    {
        var plain = new BentNormal();
        var whitened = new WhitenedObjective(plain, RandomGeometry());
        for (int trial = 0; trial < 20; trial++)
        {
            double[] position = Normals(100 + trial, 1.5);
            var gradient = new PaddedVector(Size);
            double loss = whitened.Evaluate(new PaddedVector(position), gradient);
            double[] point = whitened.PointAt(new PaddedVector(position));
            double[][] jacobian = new double[Size][];
            for (int i = 0; i < Size; i++)
            {
                const double Step = 1e-6;
                PaddedVector Moved(double by) => new(position.Select((value, j) => j == i ? value + by : value).ToArray());
                double LossAt(double by) => whitened.Evaluate(Moved(by), new PaddedVector(Size));
                double slope = (LossAt(Step) - LossAt(-Step)) / (2 * Step);
                Assert.Equal(slope, gradient.Values[i], 1e-5 * (1 + Math.Abs(slope)));
                jacobian[i] =
                [
                    .. whitened.PointAt(Moved(Step)).Zip(whitened.PointAt(Moved(-Step)), (up, down) => (up - down) / (2 * Step)),
                ];
            }

            double logJacobian = Math.Log(CreateMatrix.DenseOfColumnArrays(jacobian).Determinant());
            Assert.Equal(plain.Evaluate(point, new double[Size]) - logJacobian, loss, 1e-6);
            double[] back = new double[Size];
            whitened.Whiten(point, back);
            Assert.All(position.Zip(back), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
        }
    }

    [Fact]
    public void Bends_are_found_that_make_a_curved_funnel_nearly_normal()
    {
        Visit[] visits = [.. Enumerable.Range(0, 2000).Select(draw => BentNormal.VisitAt(Normals(draw, 1)))];
        Geometry unit = new([], [], Dense.Square(Size, 1));
        double before = MeanSquareSurprise(unit.LearnMetric(visits));
        double after = MeanSquareSurprise(unit.LearnShape(visits, [0, 5, 6]));
        Assert.True(after < before / 4, Invariant($"{before} fell to {after}"));
    }

    [Fact]
    public void A_normal_gets_its_own_covariance_and_no_warp_or_bend()
    {
        double[][] lower = RandomGeometry().Lower;
        Matrix<double> factor = CreateMatrix.DenseOfRowArrays(lower);
        Matrix<double> toGradient = factor.Inverse().Transpose();
        Visit[] visits =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(draw => CreateVector.Dense(Normals(draw, 1)))
                .Select(normals => new Visit([.. factor * normals], [.. toGradient * normals])),
        ];
        Geometry learnt = new Geometry([], [], Dense.Square(Size, 1)).LearnShape(visits, [.. Enumerable.Range(0, Size)]);
        Assert.Empty(learnt.Warps);
        Assert.Empty(learnt.Bends);

        // The draws' own covariance would be out by about 0.03.
        Assert.InRange((CreateMatrix.DenseOfRowArrays(learnt.Lower) - factor).Enumerate().Max(Math.Abs), 0, 0.005);
    }

    [Fact]
    public void Split_steps_give_a_steep_wall_its_exact_share_without_diverging()
    {
        // Whole steps of 0.6 are over twice too long to be stable on the wall.
        var chain = new NutsChain(new TwoPieceNormal(), Stream, maxDepth: 10) { StepSize = 0.6 };
        chain.MoveTo([1], new Geometry([], [], [[1]]));
        double[] draws = new double[200_000];
        int split = 0;
        for (int i = 0; i < draws.Length; i++)
        {
            Transition transition = chain.Iterate();
            Assert.False(transition.Divergent);
            split += transition.WasSplit ? 1 : 0;
            draws[i] = chain.Point()[0];
        }

        Assert.InRange(split, 1, draws.Length - 1);
        const double Sd = TwoPieceNormal.WallSd;
        double[] onWall = Array.FindAll(draws, draw => draw < 0);
        Near.Relative(Sd / (1 + Sd), (double)onWall.Length / draws.Length, 0.04);
        Near.Relative(Sd, onWall.RootMeanSquare(), 0.03);
        Assert.Equal(Math.Sqrt(2 / Math.PI) * (1 - Sd), draws.Mean(), 0.01);
    }

    [Fact]
    public void The_whole_sampler_recovers_a_curved_funnel()
    {
        var settings = new SamplerSettings { Draws = 5000 };
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = 1 };
        var sampler = new Sampler(() => new BentNormal(), new double[Size], Dense.Square(Size, 1), settings, 1, parallel)
        {
            Leaders = [0, 1, 2],
        };
        sampler.WarmUp();
        sampler.Sample();
        double[] Column(int i) => [.. sampler.Points.Select(point => point[i])];
        Assert.Equal(0, sampler.Counts.Divergences);
        Assert.Equal(0, Column(0).Mean(), 0.04);
        Near.Relative(1, Column(0).StandardDeviation(), 0.03);
        Assert.Equal(Curve, Column(1).Mean(), 0.06);
        Near.Relative(Math.Exp(Stretch * Stretch), Column(Size - 1).StandardDeviation(), 0.05);
    }

    [Fact]
    public void A_run_that_doubles_shortens_only_steps_that_fell_short_of_their_target()
    {
        static double StepAfterDoubling(double sd)
        {
            // With no warm-up the step stays at 0.2, in units of the metric's sd.
            var settings = new SamplerSettings { Draws = 200 };
            var sampler = new Sampler(() => new TwoPieceNormal(), [1], [[sd]], settings, 1, new ParallelOptions());
            sampler.Sample();
            sampler.Double();
            return sampler.StepSize;
        }

        Assert.Equal(0.2, StepAfterDoubling(0.2));
        Assert.InRange(StepAfterDoubling(5), 0.1, 0.15);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e9, 1e-6)]
    [InlineData(-5, 0)]
    public void The_sort_is_the_librarys(double centre, double sd)
    {
        double[] values = [.. Enumerable.Range(0, 3000).Select(i => centre + sd * Stream.Normal(i % 2500)), 0, -1e300, 1e300];
        double[] sorted = [.. values];
        int[] order = [.. new SortOrder(4000).Sort(sorted)];
        Assert.Equal(values.Order(), sorted);
        Assert.Equal(sorted, order.Select(place => values[place]));
        Assert.Equal(values.Length, order.Distinct().Count());
    }

    private static double[] Normals(int draw, double sd) =>
        [.. Enumerable.Range(0, Size).Select(i => sd * Stream.Normal(draw * Size + i))];

    private static Geometry RandomGeometry()
    {
        double[] Others(int leader, int draw) => [.. Normals(draw, 0.2).Select((value, i) => i == leader ? 0 : value)];
        Bend RandomBend(int leader) => new(leader, 0.7, Normals(20, 1), Normals(21, 0.5), Others(leader, 22), Others(leader, 23));
        double[][] lower = [.. Enumerable.Range(0, Size).Select(row => Normals(row, 0.2))];
        for (int row = 0; row < Size; row++)
        {
            lower[row][row] = 1;
            lower[row].AsSpan(row + 1).Clear();
        }

        return new Geometry(
            [new Warp(1, [-0.5, -0.3, 0, 0.9, 3]), new Warp(9, [-4, -1, 0.2, 0.5, 2])],
            [RandomBend(1), RandomBend(10)],
            lower
        );
    }

    // Of fresh draws: the whitened gradient less the whitened position, which is constant for a normal posterior.
    private static double MeanSquareSurprise(Geometry geometry)
    {
        var whitened = new WhitenedObjective(new BentNormal(), geometry);
        var position = new PaddedVector(Size);
        var gradient = new PaddedVector(Size);
        List<double[]> surprises = [];
        for (int draw = 5000; draw < 7000; draw++)
        {
            whitened.Whiten(BentNormal.VisitAt(Normals(draw, 1)).Point, position.Values);
            whitened.Evaluate(position, gradient);
            Dense.AddScaled(gradient.Values, -1, position.Values);
            surprises.Add([.. gradient.Values]);
        }

        return Enumerable.Range(0, Size).Sum(i => surprises.Select(surprise => surprise[i]).Variance());
    }

    // x[0] is standard normal. Given it, x[1] is normal about Curve x[0]², and each of the rest has an sd of exp(Stretch x[0]).
    private sealed class BentNormal : IObjective
    {
        public int Dimension => Size;

        public static Visit VisitAt(double[] normals)
        {
            double[] point = Array.ConvertAll(normals, normal => normal * Math.Exp(Stretch * normals[0]));
            point[0] = normals[0];
            point[1] = normals[1] + Curve * normals[0] * normals[0];
            double[] gradient = new double[Size];
            new BentNormal().Evaluate(point, gradient);
            return new Visit(point, gradient);
        }

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double offset = point[1] - Curve * point[0] * point[0];
            double precision = Math.Exp(-2 * Stretch * point[0]);
            double squares = Dense.Dot(point[2..], point[2..]) * precision;
            gradient[0] = point[0] * (1 - 2 * Curve * offset) + Stretch * (Size - 2 - squares);
            gradient[1] = offset;
            for (int i = 2; i < Size; i++)
                gradient[i] = point[i] * precision;
            return (point[0] * point[0] + offset * offset + squares) / 2 + (Size - 2) * Stretch * point[0];
        }
    }

    // Its sd is 1 above zero, and far less below.
    private sealed class TwoPieceNormal : IObjective
    {
        public const double WallSd = 0.1;

        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            gradient[0] = point[0] < 0 ? point[0] / (WallSd * WallSd) : point[0];
            return gradient[0] * point[0] / 2;
        }
    }
}
