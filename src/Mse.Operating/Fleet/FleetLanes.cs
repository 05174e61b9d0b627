namespace Mse.Operating;

/// <summary>A <see cref="FleetDraw"/> in each lane. Its arrays are by month of the timeline, and are reused.</summary>
internal sealed class FleetLanes<T>(int months)
    where T : struct, ILanes<T>
{
    private const int ByQuarter = -1;

    // By closed months, with the count of the loads that they were woven for.
    private readonly Dictionary<int, (T[] Shares, int Load)> shares = [];
    private int loads;

    public FleetDraw[] Draws { get; private set; } = [];

    public T Catchability { get; private set; }

    public T ReportedShare { get; private set; }

    public bool IsHyperstable { get; private set; }

    public T[] Efficiency { get; } = new T[months];

    public T[] Overrun { get; } = new T[months];

    public T[] OfCalendarQuarter => OfYear(ByQuarter);

    public void Load(FleetDraw[] draws)
    {
        Draws = draws;
        loads++;
        Catchability = Lanes.Of<T, FleetDraw>(draws, draw => draw.Catchability);
        ReportedShare = Lanes.Of<T, FleetDraw>(draws, draw => draw.ReportedShare);
        IsHyperstable = Array.Exists(draws, draw => draw.Hyperstability != 1);
        Lanes.Weave<T, FleetDraw>(draws, draw => draw.Efficiency, Efficiency);
        Lanes.Weave<T, FleetDraw>(draws, draw => draw.Overrun, Overrun);
    }

    /// <summary>See <see cref="FleetShares.OfYear"/>.</summary>
    public T[] OfYear(int closedMonths)
    {
        if (shares.TryGetValue(closedMonths, out (T[] Shares, int Load) known) && known.Load == loads)
            return known.Shares;
        T[] woven = known.Shares ?? new T[months];
        double[] Own(FleetDraw draw) =>
            closedMonths == ByQuarter ? draw.Shares.OfCalendarQuarter : draw.Shares.OfYear(closedMonths);
        Lanes.Weave<T, FleetDraw>(Draws, Own, woven);
        shares[closedMonths] = (woven, loads);
        return woven;
    }
}
