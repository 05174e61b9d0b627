namespace Mse.Tests;

/// <summary>
/// An invented assessment, stepped by whole seasons as Stock Synthesis steps one. It shares no code with Mse.
/// Fleet 1 discards and fishes the first area, fleet 2 fishes the last, and fleet 3 is a survey. Ages run from 0.
/// </summary>
internal sealed record InventedAssessment
{
    public const int FirstYear = 2001;
    public const int LastYear = 2008;
    public const int Ages = 7;
    public const int Bins = 8;
    public const double R0 = 50_000;
    public const double SurveyQ = 0.25;

    public int[] Seasons { get; init; } = [12];

    public int Areas { get; init; } = 1;

    public int Sexes { get; init; } = 2;

    public int SpawningSeason { get; init; }

    /// <summary>After the start of that season.</summary>
    public double SpawningYears { get; init; }

    /// <summary>Each with an equal share of the recruits.</summary>
    public (int Season, int Age, double Years)[] Settlements { get; init; } = [(0, 0, 0)];

    public int Curve { get; init; } = 3;

    public double Steepness { get; init; } = 0.7;

    /// <summary>What the SSB of a one-sex model is multiplied by.</summary>
    public double SpawnerShare { get; init; } = 1;

    public int ForecastYears { get; init; } = 4;

    public int Morphs => Sexes * Settlements.Length;

    public static double[] Lengths { get; } = [.. Enumerable.Range(0, Bins).Select(bin => 5.0 + 10 * bin)];

    public static double[] WeightAtLength { get; } = Array.ConvertAll(Lengths, length => 1e-5 * length * length * length);

    public static double[] Selected(int fleet) =>
        Array.ConvertAll(Lengths, length => 1 / (1 + Math.Exp((20 + 15 * (fleet % 2) - length) / 6)));

    public static double[] Kept(int fleet) =>
        [.. Selected(fleet).Select((selected, bin) => selected * (fleet == 0 && bin < 3 ? 0.2 : 1))];

    public static double[] Dead(int fleet) =>
        [.. Selected(fleet).Zip(Kept(fleet), (selected, kept) => kept + 0.4 * (selected - kept))];

    public static double M(int sex, int age) => 0.2 + 0.05 * sex + 0.2 / (1 + age);

    /// <summary>The share that leaves an area at the end of the year, by its new age.</summary>
    public static double Leaving(int area, int age) => 0.03 * age * (1 + area);

    /// <summary>A rate per year. It is the same from the third last year on.</summary>
    public static double F(int fleet, int year, int season) =>
        (0.12 + 0.06 * fleet + 0.05 * season) * (year < LastYear - 2 ? 1 + 0.2 * fleet * (year - FirstYear) : 1);

    public int Sex(int morph) => morph / Settlements.Length;

    public int AreaOf(int fleet) => fleet == 1 ? Areas - 1 : 0;

    public double Opens(int season) => Seasons.Take(season).Sum() / 12.0;

    /// <summary>The chance of each length at a time of year.</summary>
    public double[] Key(int morph, int age, double time)
    {
        double mean =
            4 + (75 - 8 * Sex(morph)) * (1 - Math.Exp(-0.35 * Math.Max(0, age + time - 0.2 * (morph % Settlements.Length))));
        double[] density = Array.ConvertAll(Lengths, length => Math.Exp(-Math.Pow((length - mean) / 7, 2) / 2));
        return Array.ConvertAll(density, value => value / density.Sum());
    }

    /// <summary>Σ key x a curve at length, at mid-season, and times weight if asked.</summary>
    public double AtAge(double[] curve, int morph, int age, int season, bool weighs = false) =>
        Key(morph, age, Opens(season) + Seasons[season] / 24.0)
            .Select((chance, bin) => chance * curve[bin] * (weighs ? WeightAtLength[bin] : 1))
            .Sum();

    public double Weight(int morph, int age, int season) =>
        Key(morph, age, Opens(season)).Zip(WeightAtLength, (chance, weight) => chance * weight).Sum();

    public double Fecundity(int morph, int age) =>
        Sex(morph) == 0 && age > 1 ? Weight(morph, age, SpawningSeason) * age / Ages : 0;

    public double Expected(double ssb, double virgin) =>
        Curve switch
        {
            2 => R0 * (ssb + 0.1) / virgin * Math.Exp(Steepness * (1 - (ssb + 0.1) / virgin)),
            4 => R0,
            _ => 4 * Steepness * R0 * (ssb + 0.1) / (virgin * (1 - Steepness) + (5 * Steepness - 1) * (ssb + 0.1)),
        };

    /// <summary>The unfished year, and then each year of the assessment and of its forecast.</summary>
    public List<Year> Run()
    {
        double[,,] numbers = new double[Areas, Morphs, Ages];
        Year unfished = new(0);
        for (int year = 0; year < 150; year++)
            unfished = Step(numbers, 0, R0, _ => R0);
        List<Year> years = [unfished];
        for (int year = FirstYear; year <= LastYear + ForecastYears; year++)
        {
            double luck = year > LastYear ? 1 : Math.Exp(0.3 * Math.Sin(year));
            years.Add(Step(numbers, year, years[^1].Recruits, ssb => luck * Expected(ssb, unfished.Ssb)));
        }

        return years;
    }

    private IEnumerable<(int Area, int Morph, int Age)> Cells() =>
        from area in Enumerable.Range(0, Areas)
        from morph in Enumerable.Range(0, Morphs)
        from age in Enumerable.Range(0, Ages)
        select (area, morph, age);

    private Year Step(double[,,] numbers, int number, double lastRecruits, Func<double, double> recruits)
    {
        var year = new Year(number);
        for (int season = 0; season < Seasons.Length; season++)
        {
            double Rate(int fleet, int area) => number > 0 && AreaOf(fleet) == area ? F(fleet, number, season) : 0;
            double Z((int Area, int Morph, int Age) cell) =>
                M(Sex(cell.Morph), cell.Age)
                + (
                    number == 0
                        ? 0
                        : Enumerable
                            .Range(0, 2)
                            .Sum(fleet => Rate(fleet, cell.Area) * AtAge(Dead(fleet), cell.Morph, cell.Age, season))
                );
            if (season == SpawningSeason)
            {
                year.Ssb =
                    SpawnerShare
                    * Cells()
                        .Sum(cell =>
                            numbers[cell.Area, cell.Morph, cell.Age]
                            * Math.Exp(-Z(cell) * SpawningYears)
                            * Fecundity(cell.Morph, cell.Age)
                        );
                year.Recruits = recruits(year.Ssb);
            }

            Settle(numbers, season, year.Recruits, lastRecruits);
            year.Numbers.Add((double[,,])numbers.Clone());
            double length = Seasons[season] / 12.0;
            double Caught(int fleet, double[] curve) =>
                number == 0
                    ? 0
                    : Cells()
                        .Sum(cell =>
                            Rate(fleet, cell.Area)
                            * numbers[cell.Area, cell.Morph, cell.Age]
                            * AtAge(curve, cell.Morph, cell.Age, season, weighs: true)
                            * (1 - Math.Exp(-Z(cell) * length))
                            / Z(cell)
                        );
            year.Dead.Add([Caught(0, Dead(0)), Caught(1, Dead(1))]);
            year.Landed.Add([Caught(0, Kept(0)), Caught(1, Kept(1))]);
            if (season == 0 && number > 0)
                year.Surveyed = Cells()
                    .Where(cell => cell.Area == 0)
                    .Sum(cell =>
                        numbers[0, cell.Morph, cell.Age]
                        * Math.Exp(-Z(cell) * 0.6 * length)
                        * AtAge(Selected(2), cell.Morph, cell.Age, 0, weighs: true)
                    );
            foreach ((int area, int morph, int age) in Cells())
                numbers[area, morph, age] *= Math.Exp(-Z((area, morph, age)) * length);
        }

        GrowOlderAndMove(numbers);
        return year;
    }

    private void Settle(double[,,] numbers, int season, double recruits, double lastRecruits)
    {
        foreach ((int area, int morph, int age) in Cells())
        {
            (int own, int settlingAge, double years) = Settlements[morph % Settlements.Length];
            double share = (Areas == 1 ? 1 : 0.7 - 0.4 * area) / Morphs;
            if (own == season && age == settlingAge)
                numbers[area, morph, age] = (age > 0 ? lastRecruits : recruits) * share * Math.Exp(M(Sex(morph), age) * years);
        }
    }

    private void GrowOlderAndMove(double[,,] numbers)
    {
        double[,,] before = (double[,,])numbers.Clone();
        double Older(int area, int morph, int age) =>
            age == 0 ? 0 : before[area, morph, age - 1] + (age == Ages - 1 ? before[area, morph, age] : 0);
        foreach ((int area, int morph, int age) in Cells())
        {
            numbers[area, morph, age] =
                Areas == 1
                    ? Older(area, morph, age)
                    : Older(area, morph, age) * (1 - Leaving(area, age)) + Older(1 - area, morph, age) * Leaving(1 - area, age);
        }
    }

    /// <summary>Lists are by season, and then by fleet.</summary>
    internal sealed record Year(int Number)
    {
        public double Ssb { get; set; }

        public double Recruits { get; set; }

        /// <summary>What the survey saw, 60% into the first season.</summary>
        public double Surveyed { get; set; }

        public List<double[,,]> Numbers { get; } = [];

        public List<double[]> Dead { get; } = [];

        public List<double[]> Landed { get; } = [];
    }
}
