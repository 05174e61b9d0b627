using CsCheck;
using Mse.Population;

namespace Mse.Tests;

public class SizeBiologyTests
{
    private static readonly Gen<SizeBiology> Biology =
        from bins in Gen.Int[2, 41]
        from linf in Gen.Double[15, 45]
        from k in Gen.Double[0.02, 0.6]
        from sd in Gen.Double[0.2, 5]
        from m in Gen.Double[0.02, 0.5]
        let grid = new SizeBins(bins, 6.0 / bins, 0.0005246, 2.7)
        select new SizeBiology(
            grid,
            m,
            Array.ConvertAll(grid.MidWeight, weight => Selectivity.Logistic(weight, 1.2, 3)),
            Array.ConvertAll(grid.MidLength, length => Selectivity.Logistic(length, 15, 0.6)),
            WeightBinGrowth.Matrix(grid, linf, k, sd),
            WeightBinGrowth.Matrix(grid, 0.9 * linf, k, sd)
        );

    [Fact]
    public void Growth_rows_sum_to_one_and_nothing_shrinks() => Biology.SampleSeeded(200, biology =>
        {
            foreach ((int from, double[] row) in biology.FemaleGrowth.Chunk(biology.Bins.Count).Index())
            {
                Assert.Equal(1, row.Sum(), 1e-14);
                Assert.All(row[..from], share => Assert.Equal(0, share));
                Assert.All(row, share => Assert.InRange(share, 0, 1));
            }
        });

    [Fact]
    public void The_kernel_leaves_the_solved_equilibrium_where_it_is_at_every_width() =>
        Biology
            .Select(Gen.Double[0, 2])
            .SampleSeeded(100, sample =>
            {
                (SizeBiology biology, double f) = sample;
                Equilibrium expected = biology.PerRecruit(f);
                double[] found = Step<Lanes128>(biology, f, shareGrowth: true);
                Near.Relative(expected.Catch, found[0], 1e-12);
                Near.Relative(expected.Ssb, found[1], 1e-12);
                Near.Relative(expected.Biomass, found[2], 1e-12);
                Near.Relative(expected.ExploitableBiomass, found[3], 1e-12);
                Assert.Equal(found, Step<Twice<Lanes256>>(biology, f, shareGrowth: false));
                Assert.Equal(found, Step<Twice<Lanes512>>(biology, f, shareGrowth: true));
                Assert.Equal(found, Step<Lanes512>(biology, f, shareGrowth: false));
            });

    [Fact]
    public void A_spline_is_natural_and_goes_on_in_a_straight_line()
    {
        // Through (0, 0), (1, 1), (2, 0) it is 1.5 x - 0.5 x³ on the first interval.
        double[] selectivity = new SplineBasis([0, 1, 2], [0.5, 1, 3]).SelectivityAt([0, 1, 0]);
        Assert.All(selectivity.Zip([0.6875, 1, -1.5]), pair => Assert.Equal(1 / (1 + Math.Exp(-pair.Second)), pair.First, 1e-12));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(2.0)]
    [InlineData(0.6)]
    [InlineData(4.5)]
    public void The_search_finds_the_production_models_closed_form(double shape)
    {
        var curve = new ProductionCurve(0.5, 1000, shape);
        double f = ReferenceSearch.Maximum(trial => trial * curve.EquilibriumBiomass(trial), 20)!.Value;
        Near.Relative(0.5 / shape, f, 1e-6);
        Near.Relative(curve.BMsy, curve.EquilibriumBiomass(f), 1e-6);
        Near.Relative(curve.Msy, curve.Surplus(curve.BMsy), 1e-12);
    }

    [Fact]
    public void Newton_s_method_finds_the_F_of_Baranov_s_catch_from_any_last_F_or_says_that_the_cap_is_too_low() =>
        Biology
            .Select(Gen.Double[0.001, 2.9], Gen.Double[0, 3])
            .SampleSeeded(100, sample =>
            {
                (SizeBiology biology, double f, double lastF) = sample;
                double[] numbers = biology.NumbersPerRecruit(f);
                var kernel = new SizeKernel<Lanes256>([biology, biology, biology, biology]);
                kernel.SetStart([numbers, numbers, numbers, new double[numbers.Length]]);
                kernel.Restart();
                kernel.F = lastF;
                double caught = biology.PerRecruit(f).Catch;
                Lanes256 aims = Lanes.At<Lanes256>([caught, 0, 2 * biology.PerRecruit(f).Biomass, caught], 0);
                Lanes256 found = kernel.FFor(aims, 1, maxF: 3);
                Near.Relative(f, found.Lane(0), 1e-10);
                Assert.Equal(
                    [0, double.PositiveInfinity, double.PositiveInfinity],
                    [found.Lane(1), found.Lane(2), found.Lane(3)]
                );

                // Rounding does not decide whether a catch that was planned at the cap is beyond it.
                Lanes256 atCap = kernel.FFor(caught * Lanes.At<Lanes256>([1 + 1e-11, 1 + 1e-7, 0, 0], 0), 1, maxF: f);
                Assert.Equal([f, double.PositiveInfinity], [atCap.Lane(0), atCap.Lane(1)]);
                Assert.Equal(f, CatchEquation.SolveForF(trial => trial * caught / f, caught * (1 + 1e-11), maxF: f));
            });

    [Fact]
    public void A_yield_that_never_turns_down_has_no_maximum() => Assert.Null(ReferenceSearch.Maximum(f => f / (1 + f), 20));

    private static double[] Step<T>(SizeBiology biology, double f, bool shareGrowth)
        where T : struct, ILanes<T>
    {
        var kernel = new SizeKernel<T>([.. Enumerable.Repeat(biology, T.Count)]);
        var shared = new PackedGrowth(biology);
        kernel.SetGrowth([.. Enumerable.Range(0, T.Count).Select(_ => shareGrowth ? shared : new PackedGrowth(biology))]);
        kernel.SetStart([.. Enumerable.Repeat(new double[2 * biology.Bins.Count], T.Count - 1), biology.NumbersPerRecruit(f)]);
        kernel.Restart();
        kernel.Step(f, mortalityMultiplier: 1, recruits: 1);
        return Array.ConvertAll([kernel.Catch, kernel.Ssb, kernel.Biomass, kernel.ExploitableBiomass], all =>
            all.Lane(T.Count - 1)
        );
    }
}
