namespace Mse.Reporting;

/// <summary>The latest decision as a sum that a reader can repeat. Each row has a step, its working and its result.</summary>
internal sealed class AdviceSteps(AdviceRecord advice, RuleWorking? rule, Units units, string adviceUnit)
{
    private readonly Decision latest = advice.Decisions[^1];

    private double LastAdvice => advice.Decisions.Count > 1 ? advice.Decisions[^2].Advice : advice.InitialAdvice;

    public IEnumerable<string[]> All(FleetRules fleets) =>
        [.. Assessment(), .. Rule(), .. Advice(), .. Shares(fleets), .. Quarter()];

    private static string Number(double value) => Numerals.Number(value, 5);

    private static string AtMostOne(double value, double trigger) =>
        Say($"the lesser of 1 and {Number(value)} / {Number(trigger)}");

    private static string NotUnderZero(string sum) => Say($"{sum}, and not under 0");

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
            yield return
            [
                Say("Estimated stock"),
                Say($"over its reference level, at the start of {own.Month}"),
                Number(own.SsbRatio),
            ];
        else
            yield return [Say("Estimated stock"), Say("over its reference level"), Number(estimate.SsbRatio)];
        if (latest.AfterReleasedCatch is { } carried)
            yield return [Say("After the released catches"), Say($"at the start of {carried.Month}"), Number(carried.SsbRatio)];
        if (latest.Assessed is not null && estimate.Month?.ToString() != (latest.AfterReleasedCatch ?? latest.Assessed).Month)
            yield return
            [
                Say("After the fishing already settled"),
                Say($"forecast for the start of {estimate.Month?.ToString():month}"),
                Number(estimate.SsbRatio),
            ];
        yield return [Say("Estimated reference F"), Say("per year"), Number(estimate.ReferenceFPerYear)];
        yield return
        [
            Say("Catch at the reference F"),
            Display.AYear(units.Catch),
            Number(estimate.CatchAt(estimate.ReferenceFPerYear)),
        ];
    }

    private IEnumerable<string[]> HockeyStick(HockeyStickWorking hockeyStick) =>
        [
            [Say("The rule's F"), Say("a year, from the stock's place on the ramp"), Number(hockeyStick.FPerYear)],
            RulesCatch(),
        ];

    private IEnumerable<string[]> Ices(IcesWorking ices)
    {
        yield return
        [
            Say("Forecast SSB"),
            Say($"{StoredWords.Of(units.Biomass):unit}, at the first spawning under this advice"),
            Number(ices.Ssb),
        ];
        yield return [Say("The rule's F"), $"{Number(ices.Target)} × {AtMostOne(ices.Ssb, ices.Trigger)}", Number(ices.LineF)];
        if (ices.FPerYear != ices.LineF)
            yield return
            [
                Say("F under the limit"),
                ices.FPerYear > 0 ? Say($"that which regains {Number(ices.Limit)} a year later") : Say("a closure"),
                Number(ices.FPerYear),
            ];
        yield return RulesCatch();
    }

    private string[] RulesCatch() =>
        [
            Say("The rule's catch"),
            Say($"what that F is expected to take, in {Display.AYear(units.Catch):unit}"),
            Number(latest.BeforeLimits),
        ];

    private IEnumerable<string[]> HarvestRate(HarvestRateWorking rate)
    {
        double safeguard = Math.Min(1, latest.Index / rate.Trigger);
        yield return Mean(rate);
        yield return [Say("Safeguard"), AtMostOne(latest.Index, rate.Trigger), Number(safeguard)];
        string product = $"{Number(latest.Index)} × {Number(rate.HarvestRate)} × {Number(safeguard)} × {Number(rate.Multiplier)}";
        yield return [Say("Index × harvest rate × safeguard × multiplier"), product, Number(latest.BeforeLimits)];
    }

    private string[] Mean(IndexWorking index)
    {
        string sum = string.Join(" + ", index.Values.Reverse().Select(value => Number(value.Value)));
        string mean = index.Values.Count switch
        {
            0 => Say("the starting catch rate"),
            <= 6 => Invariant($"({sum}) / {index.Values.Count}"),
            _ => Say($"of the {index.Values.Count} values below"),
        };
        return [Say($"Mean of {index.Series}"), mean, Number(latest.Index)];
    }

    private IEnumerable<string[]> IndexTarget(IndexTargetWorking target)
    {
        (_, _, _, double level, double atTarget, double gain) = target;
        yield return Mean(target);
        string power = gain == 1 ? "" : $" ^ {Number(gain)}";
        yield return
        [
            Say("The rule's value"),
            $"{Number(atTarget)} × ({Number(latest.Index)} / {Number(level)}){power}",
            Number(latest.BeforeLimits),
        ];
    }

    private IEnumerable<string[]> IndexSlope(IndexSlopeWorking slope)
    {
        string method = slope.Values.Any(value => value.Value == 0)
            ? Say(
                $"a year, by least squares over the {slope.Values.Count} values below, "
                    + $"with a zero taken as {Number(slope.ZeroShare):share} of the highest"
            )
            : Say($"a year, by least squares over the {slope.Values.Count} values below");
        yield return [Say($"Slope of ln {slope.Series}"), method, Number(latest.IndexSlope)];
        string working =
            LastAdvice > 0 ? NotUnderZero($"{Number(LastAdvice)} × (1 + {Number(slope.Gain)} × {Number(latest.IndexSlope)})")
            : latest.BeforeLimits > 0 ? Say("the level at which it reopens")
            : Say("closed until the fall has ended");
        yield return [Say("The rule's value"), working, Number(latest.BeforeLimits)];
    }

    private IEnumerable<string[]> CatchRate(CatchRateWorking catchRate)
    {
        (double limit, double trigger, double min, double max, _, _) = catchRate;
        (double before, double rate, bool closed) = catchRate.LastStep;
        if (double.IsFinite(rate))
            yield return [Say($"Catch rate in {latest.CatchThrough:month}"), StoredWords.Of(units.CatchRate), Number(rate)];
        string index =
            closed ? Say($"no fishing, so {Number(before)} × (1 + {Number(catchRate.Recovery)})")
            : double.IsFinite(rate)
                ? $"{Number(catchRate.Smoothing)} × {Number(rate)} + {Number(1 - catchRate.Smoothing)} × {Number(before)}"
            : Say("no data, so unchanged");
        yield return [Say("Index"), index, Number(latest.Index)];
        yield return
        [
            Say("Zone"),
            Say($"limit under {Number(limit)}, trigger under {Number(trigger)}"),
            StoredWords.Of(latest.Zone),
        ];
        string ramp = $"{Number(max)} × ({Number(latest.Index)} − {Number(limit)}) / ({Number(trigger)} − {Number(limit)})";
        yield return [Say("Ramp"), Say($"{ramp:sum}, held between {Number(min)} and {Number(max)}"), Number(latest.BeforeLimits)];
    }

    private IEnumerable<string[]> Advice()
    {
        if (double.IsFinite(LastAdvice))
        {
            string since =
                advice.Decisions.Count > 1
                    ? Say($"from {advice.Decisions[^2].From:month}")
                    : Say($"taken to be in force before {advice.InForceFrom:month}");
            yield return [Say("Last advice"), since, Number(LastAdvice)];
        }

        yield return
        [
            Say($"Advice from {latest.From:month}"),
            latest.BindingLimit is { } limit ? Say($"{adviceUnit:unit}, set by {Words.Of(limit):key}") : adviceUnit,
            Number(latest.Advice),
        ];
    }

    private IEnumerable<string[]> Shares(FleetRules fleets) =>
        fleets.Allocation.Select(fleet =>
            (string[])
                [
                    Say($"Of which {fleet.Key:fleet}"),
                    $"{Number(fleet.Value)} × {Number(latest.Advice)}",
                    Number(fleet.Value * latest.Advice),
                ]
        );

    private IEnumerable<string[]> Quarter() =>
        advice.Quarter is not { } quarter
            ? []
            :
            [
                [Say("Quarterly cap"), Span(quarter.From, quarter.To), Number(quarter.Cap)],
                [Say("Used"), Say("effort so far"), Number(quarter.Used)],
                [Say("Lost"), Say("to cuts, past or already decided"), Number(quarter.Lost)],
                [
                    Say("Left in the quarter"),
                    NotUnderZero($"{Number(quarter.Cap)} − {Number(quarter.Used)} − {Number(quarter.Lost)}"),
                    Number(quarter.Remaining),
                ],
            ];
}
