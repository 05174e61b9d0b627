namespace Mse.Operating;

/// <summary>How events reach an age-structured stock.</summary>
internal static class AgePressures
{
    public static void Feel(this AgePopulation population, in Pressures pressures)
    {
        population.RecruitScale = pressures.Recruitment;
        population.MScale = pressures.NaturalMortality;
        population.WeightScale = pressures.Weight;
    }

    /// <summary>Makes a copy know no future luck, and take the events of the month just gone to last.</summary>
    public static void Expect(this AgePopulation copy, Timeline timeline, int month)
    {
        copy.Feel(timeline.Before(month));
        copy.Luck = 1;
    }
}
