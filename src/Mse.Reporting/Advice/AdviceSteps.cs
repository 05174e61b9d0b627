namespace Mse.Reporting;

/// <summary>The latest decision as a sum that a reader can repeat. Each row has a step, its working and its result.</summary>
internal sealed class AdviceSteps(AdviceRecord advice, RuleWorking? rule, Units units, string adviceUnit)
{
    private readonly Decision latest = advice.Decisions[^1];

    private double LastAdvice => advice.Decisions.Count > 1 ? advice.Decisions[^2].Advice : advice.InitialAdvice;

    public IEnumerable<string[]> All(FleetRules fleets) =>
        [.. Assessment(), .. Rule(), .. Advice(), .. Shares(fleets), .. Quarter()];

    private static string Number(double value) => Figures.Number(value, 5);

    private IEnumerable<string[]> Rule() =>
        latest.BindingLimit == BindingLimit.Fallback
            ? []
            : rule switch
            {
                CatchRateWorking catchRate => CatchRate(catchRate),
                IndexTargetWorking target => IndexTarget(target),
                IndexSlopeWorking slope => IndexSlope(slope),
                HockeyStickWorking hockeyStick => HockeyStick(hockeyStick),
                IcesWorking ices => Ices(ices),
                HarvestRateWorking harvestRate => HarvestRate(harvestRate),
                _ => [],
            };

    private IEnumerable<string[]> Assessment()
    {
        if (latest.Estimate is not { } estimate)
            yield break;
        if (latest.Assessed is { } own)
            yield return ["Estimated stock", $"over its reference level, at the start of {own.Month}", Number(own.SsbRatio)];
        else
            yield return ["Estimated stock", "over its reference level", Number(estimate.SsbRatio)];
        if (latest.AfterReleasedCatch is { } carried)
            yield return ["After the released catches", $"at the start of {carried.Month}", Number(carried.SsbRatio)];
        if (latest.Assessed is not null && estimate.Month?.ToString() != (latest.AfterReleasedCatch ?? latest.Assessed).Month)
            yield return
            [
                "After the fishing already settled",
                $"forecast for the start of {estimate.Month}",
                Number(estimate.SsbRatio),
            ];
        yield return ["Estimated reference F", "a year", Number(estimate.ReferenceFPerYear)];
        yield return ["Catch at the reference F", $"{units.Catch} a year", Number(estimate.CatchAt(estimate.ReferenceFPerYear))];
    }

    private IEnumerable<string[]> HockeyStick(HockeyStickWorking hockeyStick) =>
        [
            ["The rule's F", "a year, from the stock's place on the ramp", Number(hockeyStick.FPerYear)],
            RulesCatch(),
        ];

    private IEnumerable<string[]> Ices(IcesWorking ices)
    {
        yield return ["Forecast SSB", $"{units.Biomass}, at the first spawning under this advice", Number(ices.Ssb)];
        yield return
        [
            "The rule's F",
            $"{Number(ices.Target)} × the lesser of 1 and {Number(ices.Ssb)} / {Number(ices.Trigger)}",
            Number(ices.LineF),
        ];
        if (ices.FPerYear != ices.LineF)
            yield return
            [
                "F under the limit",
                ices.FPerYear > 0 ? $"that which regains {Number(ices.Limit)} a year later" : "a closure",
                Number(ices.FPerYear),
            ];
        yield return RulesCatch();
    }

    private string[] RulesCatch() =>
        ["The rule's catch", $"what that F is expected to take, in {units.Catch} a year", Number(latest.BeforeLimits)];

    private IEnumerable<string[]> HarvestRate(HarvestRateWorking rate)
    {
        double safeguard = Math.Min(1, latest.Index / rate.Trigger);
        yield return Mean(rate);
        yield return ["Safeguard", $"the lesser of 1 and {Number(latest.Index)} / {Number(rate.Trigger)}", Number(safeguard)];
        string product = $"{Number(latest.Index)} × {Number(rate.HarvestRate)} × {Number(safeguard)} × {Number(rate.Multiplier)}";
        yield return ["Index × harvest rate × safeguard × multiplier", product, Number(latest.BeforeLimits)];
    }

    private string[] Mean(IndexWorking index)
    {
        string sum = string.Join(" + ", index.Values.Reverse().Select(value => Number(value.Value)));
        string mean = index.Values.Count switch
        {
            0 => "the starting catch rate",
            <= 6 => Invariant($"({sum}) / {index.Values.Count}"),
            _ => Invariant($"of the {index.Values.Count} values below"),
        };
        return [$"Mean of {index.Series}", mean, Number(latest.Index)];
    }

    private IEnumerable<string[]> IndexTarget(IndexTargetWorking target)
    {
        (_, _, _, double level, double atTarget, double gain) = target;
        yield return Mean(target);
        string power = gain == 1 ? "" : $" ^ {Number(gain)}";
        yield return
        [
            "The rule's value",
            $"{Number(atTarget)} × ({Number(latest.Index)} / {Number(level)}){power}",
            Number(latest.BeforeLimits),
        ];
    }

    private IEnumerable<string[]> IndexSlope(IndexSlopeWorking slope)
    {
        string zeros = slope.Values.Any(value => value.Value == 0)
            ? $", with a zero taken as {Number(slope.ZeroShare)} of the highest"
            : "";
        string method = Invariant($"a year, by least squares over the {slope.Values.Count} values below{zeros}");
        yield return [$"Slope of ln {slope.Series}", method, Number(latest.IndexSlope)];
        string working =
            LastAdvice > 0 ? $"{Number(LastAdvice)} × (1 + {Number(slope.Gain)} × {Number(latest.IndexSlope)}), and not under 0"
            : latest.BeforeLimits > 0 ? "the level at which it reopens"
            : "closed until the fall has ended";
        yield return ["The rule's value", working, Number(latest.BeforeLimits)];
    }

    private IEnumerable<string[]> CatchRate(CatchRateWorking catchRate)
    {
        (double limit, double trigger, double min, double max, _, _) = catchRate;
        (double before, double rate, bool closed) = catchRate.LastStep;
        if (double.IsFinite(rate))
            yield return [$"Catch rate in {latest.CatchThrough}", units.CatchRate, Number(rate)];
        string index =
            closed ? $"no fishing, so {Number(before)} × (1 + {Number(catchRate.Recovery)})"
            : double.IsFinite(rate)
                ? $"{Number(catchRate.Smoothing)} × {Number(rate)} + {Number(1 - catchRate.Smoothing)} × {Number(before)}"
            : "no data, so unchanged";
        yield return ["Index", index, Number(latest.Index)];
        yield return ["Zone", $"limit under {Number(limit)}, trigger under {Number(trigger)}", Words.Of(latest.Zone)];
        string ramp = $"{Number(max)} × ({Number(latest.Index)} − {Number(limit)}) / ({Number(trigger)} − {Number(limit)})";
        yield return ["Ramp", $"{ramp}, held between {Number(min)} and {Number(max)}", Number(latest.BeforeLimits)];
    }

    private IEnumerable<string[]> Advice()
    {
        if (double.IsFinite(LastAdvice))
        {
            string since =
                advice.Decisions.Count > 1
                    ? $"from {advice.Decisions[^2].From}"
                    : $"taken to be in force before {advice.InForceFrom}";
            yield return ["Last advice", since, Number(LastAdvice)];
        }

        yield return
        [
            $"Advice from {latest.From}",
            latest.BindingLimit is { } limit ? $"{adviceUnit}, set by {Words.Of(limit)}" : adviceUnit,
            Number(latest.Advice),
        ];
    }

    private IEnumerable<string[]> Shares(FleetRules fleets) =>
        fleets.Allocation.Select(fleet =>
            (string[])
                [$"Of which {fleet.Key}", $"{Number(fleet.Value)} × {Number(latest.Advice)}", Number(fleet.Value * latest.Advice)]
        );

    private IEnumerable<string[]> Quarter() =>
        advice.Quarter is not { } quarter
            ? []
            :
            [
                ["Quarterly cap", $"{quarter.From} to {quarter.To}", Number(quarter.Cap)],
                ["Used", "effort so far", Number(quarter.Used)],
                ["Lost", "to cuts, past or already decided", Number(quarter.Lost)],
                [
                    "Left in the quarter",
                    $"{Number(quarter.Cap)} − {Number(quarter.Used)} − {Number(quarter.Lost)}, and not under 0",
                    Number(quarter.Remaining),
                ],
            ];
}
