namespace Mse.Population;

/// <summary>One season of a length-structured year.</summary>
/// <param name="M">Natural mortality over the whole season, by bin.</param>
/// <param name="Growth">The matrix that acts at the season's end. A row is the bin of origin.</param>
/// <param name="Selectivity">The fishery's, by bin.</param>
/// <param name="FShare">The season's share of the year's F.</param>
/// <param name="RecruitShare">The share of the year's recruits that joins at its start.</param>
internal sealed record LengthSeason(double[] M, double[] Growth, double[] Selectivity, double FShare, double RecruitShare)
{
    /// <summary>Natural mortality by bin: M x weight^exponent x each bin's multiplier.</summary>
    public static double[] Mortality(double m, double exponent, double[] weight, double[] multipliers) =>
        [.. weight.Zip(multipliers, (grams, multiplier) => m * Math.Pow(grams, exponent) * multiplier)];

    /// <summary>Whether a given row of a growth matrix adds up to 1, but for rounding.</summary>
    public static bool IsGrowthRow(double[] chances) => !(Math.Abs(chances.Sum() - 1) > 0.02);

    /// <summary>Baranov's catch in numbers x <paramref name="worth"/>, over a time in which natural mortality is M x <paramref name="mScale"/>.</summary>
    public double Catch(ReadOnlySpan<double> numbers, ReadOnlySpan<double> worth, double f, double mScale = 1)
    {
        double total = 0;
        for (int bin = 0; bin < numbers.Length; bin++) total += numbers[bin] * worth[bin] * Baranov.CaughtShare(f * Selectivity[bin], M[bin] * mScale);
        return total;
    }

    public double Survival(int bin, double f, double mScale = 1) => Math.Exp(-f * Selectivity[bin] - M[bin] * mScale);

    public void Grow(Span<double> numbers)
    {
        Span<double> grown = stackalloc double[numbers.Length];
        for (int from = 0; from < numbers.Length; from++)
        {
            ReadOnlySpan<double> row = Growth.AsSpan(from * numbers.Length, numbers.Length);
            for (int to = 0; to < row.Length; to++) grown[to] += numbers[from] * row[to];
        }

        grown.CopyTo(numbers);
    }
}

/// <summary>A year of a length-structured stock that repeats, for reference points, projections and the operating model. F is per year.</summary>
/// <param name="Grid">The bins and seasons.</param>
/// <param name="Seasons">What differs between the seasons.</param>
/// <param name="Weight">Of one animal, by bin.</param>
/// <param name="Spawners">The share of each bin that counts towards SSB.</param>
/// <param name="RecruitSizes">The share of the recruits that enters each bin.</param>
/// <param name="SpawningMonth">SSB is taken at the start of this month, 1 to 12.</param>
internal sealed record LengthBiology(LengthGrid Grid, LengthSeason[] Seasons, double[] Weight, double[] Spawners, double[] RecruitSizes, int SpawningMonth)
{
    public void AddRecruits(Span<double> numbers, double recruits)
    {
        for (int bin = 0; bin < numbers.Length; bin++) numbers[bin] += recruits * RecruitSizes[bin];
    }

    /// <summary>The SSB some way into a season that began with these numbers and has this F in all.</summary>
    public double Ssb(ReadOnlySpan<double> numbers, int season, double f, double elapsed)
    {
        double ssb = 0;
        for (int bin = 0; bin < numbers.Length; bin++) ssb += numbers[bin] * Seasons[season]
            .Survival(bin, f * elapsed, elapsed) * Weight[bin] * Spawners[bin];
        return ssb;
    }

    /// <summary>
    /// What a rule needs to turn F into catch: the biomass and M with which Baranov's equation gives this model's own catch
    /// over the next twelve months at <paramref name="f"/>. M is the mean over that catch.
    /// </summary>
    /// <param name="start">Numbers now, with the recruits that have joined.</param>
    /// <param name="monthsPassed">Since the first of January.</param>
    /// <param name="f">The reference F.</param>
    /// <param name="recruits">This calendar year's, of which later seasons bring their share.</param>
    /// <param name="nextRecruits">Next year's.</param>
    /// <param name="mScale">Multiplies natural mortality.</param>
    public Estimate Outlook(ReadOnlySpan<double> start, int monthsPassed, double f, double recruits, double nextRecruits, double mScale = 1)
    {
        Span<double> numbers = stackalloc double[start.Length];
        start.CopyTo(numbers);
        double landed = 0, meanM = 0;
        for (int month = monthsPassed, end = monthsPassed + 12; month < end;)
        {
            (int place, double elapsed) = Grid.Locate(month % 12);
            int length = Grid.SeasonMonths[place], months = Math.Min(end - month, (int)Math.Round((1 - elapsed) * length));
            LengthSeason season = Seasons[place];
            double part = (double)months / length, fishing = f * season.FShare * part;
            for (int bin = 0; bin < numbers.Length; bin++)
            {
                double caught = numbers[bin] * Weight[bin] * Baranov.CaughtShare(fishing * season.Selectivity[bin], season.M[bin] * mScale * part);
                (landed, meanM) = (landed + caught, meanM + caught * season.M[bin] * mScale * 12 / length);
                numbers[bin] *= season.Survival(bin, fishing, mScale * part);
            }

            month += months;
            season.Grow(numbers);
            AddRecruits(numbers, (month < 12 ? recruits : nextRecruits) * Seasons[(place + 1) % Seasons.Length].RecruitShare);
        }

        double m = landed > 0 ? meanM / landed : 0;
        return new Estimate(double.NaN, landed > 0 ? landed / Baranov.CaughtShare(f, m) : 0, f) { MPerYear = m };
    }

    /// <summary>The year's yield in weight and the SSB at spawning, in equilibrium with one recruit a year.</summary>
    public (double Yield, double Ssb) PerRecruit(double f)
    {
        double[][] numbers = NumbersPerRecruit(f);
        (int spawning, double elapsed) = Grid.Locate(SpawningMonth - 1);
        double yield = 0;
        for (int season = 0; season < Seasons.Length; season++) yield += Seasons[season].Catch(numbers[season], Weight, f * Seasons[season].FShare);
        return (yield, Ssb(numbers[spawning], spawning, f * Seasons[spawning].FShare, elapsed));
    }

    /// <summary>
    /// The same equilibrium as an operating model sees it: the biomasses are means over the starts of the twelve months, with the catch of a mean
    /// month.
    /// </summary>
    public Equilibrium MonthlyPerRecruit(double f)
    {
        double[][] numbers = NumbersPerRecruit(f);
        double biomass = 0, exploitable = 0;
        for (int season = 0; season < Seasons.Length; season++)
        {
            int months = Grid.SeasonMonths[season];
            for (int bin = 0; bin < Grid.Bins; bin++)
            {
                double survival = Seasons[season].Survival(bin, f * Seasons[season].FShare / months, 1.0 / months);
                double alive = numbers[season][bin] * Weight[bin] / 12, mean = 0;
                for (int month = 0; month < months; month++, alive *= survival) mean += alive;
                (biomass, exploitable) = (biomass + mean, exploitable + mean * Seasons[season].Selectivity[bin]);
            }
        }

        (double yield, double ssb) = PerRecruit(f);
        return new Equilibrium(ssb, biomass, exploitable, yield / 12, ssb);
    }

    /// <summary>
    /// Equilibrium numbers at the start of each season. A bin depends on the bins below it and, round the year, on itself,
    /// so one sweep upwards is exact. A given matrix that lets animals shrink takes more sweeps.
    /// </summary>
    public double[][] NumbersPerRecruit(double f)
    {
        int bins = Grid.Bins, count = Seasons.Length;
        double[][] numbers = new double[count][], survivors = new double[count][];
        for (int season = 0; season < count; season++) (numbers[season], survivors[season]) = (new double[bins], new double[bins]);
        for (int sweep = 0; sweep < 10_000; sweep++)
        {
            bool settled = true, shrinks = false;
            for (int bin = 0; bin < bins; bin++)
            {
                double before = numbers[0][bin];
                SolveBin(bin, f, numbers, survivors);
                settled &= !(Math.Abs(numbers[0][bin] - before) > 1e-14 * numbers[0][bin]);
                foreach (LengthSeason season in Seasons) shrinks = shrinks || season.Growth.AsSpan(bin * bins, bin).ContainsAnyExcept(0.0);
            }

            if (settled || !shrinks) break;
        }

        return numbers;
    }

    // Next season's numbers are arrivals + staying x this season's.
    private void SolveBin(int bin, double f, double[][] numbers, double[][] survivors)
    {
        int bins = Grid.Bins, count = Seasons.Length;
        Span<double> arrivals = stackalloc double[count], survival = stackalloc double[count];
        double yearArrivals = 0, yearStaying = 1;
        for (int season = 0; season < count; season++)
        {
            double[] growth = Seasons[season].Growth, others = survivors[season];
            others[bin] = 0;
            double arriving = Seasons[(season + 1) % count].RecruitShare * RecruitSizes[bin];
            for (int from = 0; from < bins; from++) arriving += others[from] * growth[from * bins + bin];
            (arrivals[season], survival[season]) = (arriving, Seasons[season].Survival(bin, f * Seasons[season].FShare));
            double staying = survival[season] * growth[bin * bins + bin];
            (yearArrivals, yearStaying) = (arriving + staying * yearArrivals, staying * yearStaying);
        }

        double alive = yearArrivals / (1 - yearStaying);
        for (int season = 0; season < count; season++)
        {
            (numbers[season][bin], survivors[season][bin]) = (alive, alive * survival[season]);
            alive = arrivals[season] + survivors[season][bin] * Seasons[season].Growth[bin * bins + bin];
        }
    }
}
