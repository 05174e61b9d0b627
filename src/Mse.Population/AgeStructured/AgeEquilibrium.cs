using MathNet.Numerics.LinearAlgebra;

namespace Mse.Population;

/// <summary>The year that repeats when each year class is one recruit, from the same monthly steps as the living stock.</summary>
/// <param name="biology">The year.</param>
/// <param name="mix">How F is shared.</param>
/// <param name="pattern">F by month, with a mean of 1.</param>
/// <param name="mScale">Multiplies M.</param>
internal sealed class AgeEquilibrium(AgeBiology biology, FleetMix mix, double[] pattern, double mScale = 1)
{
    private readonly AgeLayout layout = biology.Layout;

    /// <summary>At a mean F a month.</summary>
    public Equilibrium PerRecruit(double f)
    {
        AgePopulation stock = Start(January(f), recruits: 1);
        double[] fleetF = new double[layout.Fleets];
        double[] catchPerF = new double[12];
        double biomass = 0;
        double exploitable = 0;
        double caught = 0;
        for (int month = 0; month < 12; month++)
        {
            Fish(stock, f, fleetF);
            biomass += stock.Weigh(stock.Season.Weight);
            for (int fleet = 0; fleet < layout.Fleets; fleet++)
            {
                double[] weights = stock.Season.Gears[fleet].KilledWeight;
                exploitable += mix.Shares[fleet] * stock.Weigh(layout.FleetAreas[fleet], weights);
                catchPerF[month] += mix.Shares[fleet] * mix.Activity[month][fleet] * stock.PerF(fleet, weights);
            }

            caught += stock.Die();
            stock.Close();
        }

        return new Equilibrium(stock.Ssb, biomass / 12, exploitable / 12, caught / 12, stock.Ssb)
        {
            CatchPerF = Equilibrium.ShapeOf(catchPerF) ?? [.. Enumerable.Repeat(1.0, 12)],
        };
    }

    /// <summary>The numbers on the first of January, before that month's recruits.</summary>
    public double[] January(double f)
    {
        // December's survivors are linear in January's numbers: those of the year's recruits, plus those of a fish from each
        // area.
        double[] ofRecruits = December(new double[layout.Areas * layout.Width], f, recruits: 1);
        double[][] ofArea = [.. Enumerable.Range(0, layout.Areas).Select(area => December(OneInEachCell(area), f, recruits: 0))];
        double[] january = new double[ofRecruits.Length];
        double[] survivors = new double[layout.Areas];
        for (int morph = 0; morph < layout.Morphs; morph++)
        {
            for (int cell = layout.Cell(morph, 0); cell < layout.Cell(morph, layout.Ages - 1); cell++)
            {
                for (int area = 0; area < layout.Areas; area++)
                {
                    survivors[area] = ofRecruits[area * layout.Width + cell];
                    for (int source = 0; source < layout.Areas; source++)
                        survivors[area] += january[source * layout.Width + cell] * ofArea[source][area * layout.Width + cell];
                }

                double[] moved = Moved(survivors, cell + 1);
                for (int area = 0; area < layout.Areas; area++)
                    january[area * layout.Width + cell + 1] = moved[area];
            }

            if (layout.HasPlusGroup)
                FillPlusGroup(january, ofArea, layout.Cell(morph, layout.Ages - 1));
        }

        return january;
    }

    // N = newcomers + T N, where T is a year's survival and movement.
    private void FillPlusGroup(double[] january, double[][] ofArea, int cell)
    {
        double[] ByArea(double[] numbers) =>
            [.. Enumerable.Range(0, layout.Areas).Select(area => numbers[area * layout.Width + cell])];
        Matrix<double> year = Matrix<double>.Build.DenseOfColumnArrays(
            ofArea.Select(survivors => Moved(ByArea(survivors), cell))
        );
        Vector<double> total = (Matrix<double>.Build.DenseIdentity(layout.Areas) - year).Solve(
            Vector<double>.Build.Dense(ByArea(january))
        );
        for (int area = 0; area < layout.Areas; area++)
            january[area * layout.Width + cell] = Math.Max(0, total[area]);
    }

    private double[] Moved(double[] byArea, int cell)
    {
        double[] after = [.. byArea];
        foreach (Move move in biology.Seasons[^1].Moves)
        {
            after[move.From] -= byArea[move.From] * move.Shares[cell];
            after[move.To] += byArea[move.From] * move.Shares[cell];
        }

        return after;
    }

    private double[] OneInEachCell(int area)
    {
        double[] numbers = new double[layout.Areas * layout.Width];
        Array.Fill(numbers, 1, area * layout.Width, layout.Morphs * layout.Ages);
        return numbers;
    }

    // Before they age and move.
    private double[] December(double[] january, double f, double recruits)
    {
        AgePopulation stock = Start(january, recruits);
        double[] fleetF = new double[layout.Fleets];
        for (int month = 0; month < 12; month++)
        {
            Fish(stock, f, fleetF);
            stock.Die();
            if (month < 11)
                stock.Close();
        }

        return stock.Numbers;
    }

    private AgePopulation Start(double[] january, double recruits) =>
        new(biology, new AgeStart(january, HasRecruits: false, Ssb: 0, []), _ => recruits) { MScale = mScale };

    private void Fish(AgePopulation stock, double f, double[] fleetF)
    {
        stock.Open();
        mix.Spread(stock.Month, f * pattern[stock.Month], fleetF);
        stock.Fish(stock.Season, fleetF);
    }
}
