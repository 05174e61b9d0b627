using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// The Dirichlet-multinomial likelihood of random samples of the catch, over three groups and all classes at once.
/// </summary>
internal sealed class SampleLikelihood
{
    /// <summary>
    /// Added to each class's Dirichlet parameter, so that an animal where none is expected is unlikely but not impossible.
    /// </summary>
    public const double Floor = 1e-10;

    private const int Groups = SampleGroups.Count;
    private readonly SizeStructure structure;
    private readonly SizeData data;
    private readonly SizeDynamics stock;
    private readonly RisingFactorial[] counts;
    private readonly Workspace fine;
    private readonly Workspace? coarse;
    private readonly BinRows? coarseBack;

    // By sex and bin: the share that is recognised, and the slope in that.
    private readonly BinRows recognised;
    private readonly BinRows recognisedSlopes;

    // Of the samples' sizes, with a row for the concentration and one for the slopes in it.
    private readonly RisingFactorial totals;
    private readonly BinRows ofTotals;
    private readonly double logCoefficients;

    public SampleLikelihood(SizeStructure structure, SizeData data, SizeDynamics stock)
    {
        this.structure = structure;
        this.data = data;
        this.stock = stock;
        counts = Array.ConvertAll(data.Samples, sample => new RisingFactorial(BinRows.Of(sample.Counts)));
        fine = new Workspace(structure.Bins.Count);
        recognised = new BinRows(2, structure.Bins.Count);
        recognisedSlopes = new BinRows(2, structure.Bins.Count);
        if (data.WholeGrams is { } grams)
        {
            coarse = new Workspace(grams.Classes);
            coarseBack = grams.Shares.Transposed();
        }
        totals = new RisingFactorial(BinRows.Of(Array.ConvertAll(data.Samples, sample => sample.Total)));
        ofTotals = new BinRows(2, data.Samples.Length);
        logCoefficients = data.Samples.Sum(sample =>
            SpecialFunctions.FactorialLn((int)sample.Total)
            - sample.Counts.Sum(group => group.Sum(count => SpecialFunctions.FactorialLn((int)count)))
        );
    }

    public static SampleGroups GroupsOf(SizeValues values) =>
        new(values[SampleMaturityWeight], values[SampleMaturitySlope], values[MatureFemaleShare], values[MaleIdentification]);

    public double Evaluate(SizeValues values, SizeValues gradient, List<SizeResidual>? residuals)
    {
        SampleGroups groups = GroupsOf(values);
        double[] grams = structure.Bins.MidWeight;
        for (int bin = 0; bin < grams.Length; bin++)
        {
            recognised[0][bin] = groups.OfFemales(groups.Maturity(grams[bin]));
            recognised[1][bin] = groups.OfMales(groups.Maturity(grams[bin]));
        }
        recognisedSlopes.All.Clear();

        double weight = structure.Weights[(int)SizeSource.Samples];
        double concentration = values[SampleConcentration];
        ofTotals[0].Fill(concentration);
        double value = logCoefficients - totals.LogSum(ofTotals.Vectors(0), ofTotals.Vectors(1));
        double inConcentration = 0;
        for (int index = 0; index < counts.Length; index++)
        {
            SizeSample sample = data.Samples[index];
            Workspace classes = sample.ToTheGram ? coarse! : fine;
            double caught = Sort(sample.Month);
            for (int group = 0; group < Groups && sample.ToTheGram; group++)
                data.WholeGrams!.Shares.Combine(fine.Expected[group], classes.Expected.Vectors(group));
            (double rising, double meanSlope) = classes.Compare(counts[index], concentration, caught, weight);
            value += rising;
            inConcentration += meanSlope - ofTotals[1][index];
            for (int group = 0; group < Groups && sample.ToTheGram; group++)
                coarseBack!.Combine(classes.Slopes[group], fine.Slopes.Vectors(group));
            ReverseSort(sample.Month);
            residuals?.AddRange(Residuals(sample, classes.Expected, caught, concentration));
        }

        gradient[SampleConcentration] += weight * inConcentration;
        ReverseGroups(groups, gradient);
        return weight * value;
    }

    // Returns the number caught.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sort(int month)
    {
        Span<Vector512<double>> females = stock.Caught[0].Vectors(month);
        Span<Vector512<double>> males = stock.Caught[1].Vectors(month);
        Span<Vector512<double>> ofFemales = recognised.Vectors(0);
        Span<Vector512<double>> ofMales = recognised.Vectors(1);
        Span<Vector512<double>> mature = fine.Expected.Vectors(0);
        Span<Vector512<double>> identified = fine.Expected.Vectors(1);
        Span<Vector512<double>> immature = fine.Expected.Vectors(2);
        Vector512<double> caught = default;
        Vector512<double> one = Vector512<double>.One;
        for (int at = 0; at < females.Length; at++)
        {
            mature[at] = females[at] * ofFemales[at];
            identified[at] = males[at] * ofMales[at];
            immature[at] = females[at] * (one - ofFemales[at]) + males[at] * (one - ofMales[at]);
            caught += females[at] + males[at];
        }

        return EightLanes.Sum(caught);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReverseSort(int month)
    {
        Span<Vector512<double>> inImmature = fine.Slopes.Vectors(2);
        for (int sex = 0; sex < 2; sex++)
        {
            Span<Vector512<double>> caught = stock.Caught[sex].Vectors(month);
            Span<Vector512<double>> inCaught = stock.CaughtSlopes[sex].Vectors(month);
            Span<Vector512<double>> inOwnGroup = fine.Slopes.Vectors(sex);
            Span<Vector512<double>> share = recognised.Vectors(sex);
            Span<Vector512<double>> inShare = recognisedSlopes.Vectors(sex);
            for (int at = 0; at < caught.Length; at++)
            {
                Vector512<double> difference = inOwnGroup[at] - inImmature[at];
                inCaught[at] += inImmature[at] + difference * share[at];
                inShare[at] += difference * caught[at];
            }
        }
    }

    private void ReverseGroups(SampleGroups groups, SizeValues gradient)
    {
        for (int bin = 0; bin < structure.Bins.Count; bin++)
        {
            double grams = structure.Bins.MidWeight[bin];
            double maturity = groups.Maturity(grams);
            double inFemales = recognisedSlopes[0][bin];
            double inMales = recognisedSlopes[1][bin];
            double inLogit =
                (inFemales * groups.MatureFemaleShare + inMales * (1 - groups.MaleIdentification)) * maturity * (1 - maturity);
            gradient[MatureFemaleShare] += inFemales * maturity;
            gradient[MaleIdentification] += inMales * (1 - maturity);
            gradient[SampleMaturityWeight] -= inLogit * groups.MaturitySlope;
            gradient[SampleMaturitySlope] += inLogit * (grams - groups.MaturityWeight);
        }
    }

    private IEnumerable<SizeResidual> Residuals(SizeSample sample, BinRows expected, double caught, double concentration) =>
        sample.Counts.SelectMany(
            (ofGroup, group) =>
                ofGroup.Select(
                    (count, place) =>
                    {
                        double share = expected[group][place] / caught;
                        double inflation = (sample.Total + concentration) / (1 + concentration);
                        double grams = sample.ToTheGram
                            ? place * data.WholeGrams!.PeelingFactor
                            : structure.Bins.MidWeight[place];
                        return new SizeResidual(
                            SizeSource.Samples,
                            sample.Month,
                            SizeSample.Groups[group],
                            grams,
                            count,
                            sample.Total * share,
                            Math.Sqrt(sample.Total * share * (1 - share) * inflation)
                        );
                    }
                )
        );

    private sealed class Workspace(int classes)
    {
        private readonly BinRows alpha = new(Groups, classes);

        /// <summary>Numbers caught, by group and class.</summary>
        public BinRows Expected { get; } = new(Groups, classes);

        public BinRows Slopes { get; } = new(Groups, classes);

        /// <summary>
        /// Returns the sum of ln Gamma(alpha + count) - ln Gamma(alpha) and its slope in the concentration, and leaves the slopes
        /// in numbers.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (double Value, double InConcentration) Compare(
            RisingFactorial counts,
            double concentration,
            double caught,
            double weight
        )
        {
            Span<Vector512<double>> expected = Expected.AllVectors;
            Span<Vector512<double>> alphas = alpha.AllVectors;
            Span<Vector512<double>> slopes = Slopes.AllVectors;
            double perAnimal = concentration / caught;
            for (int at = 0; at < expected.Length; at++)
                alphas[at] = expected[at] * perAnimal + Vector512.Create(Floor);
            double value = counts.LogSum(alphas, slopes);
            double meanSlope = BinRows.Dot(expected, slopes) / caught;
            foreach (ref Vector512<double> slope in slopes)
                slope = (slope - Vector512.Create(meanSlope)) * (weight * perAnimal);
            return (value, meanSlope);
        }
    }
}
