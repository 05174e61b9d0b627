namespace Mse.Reporting;

/// <summary>The warnings of a piece of advice, and the names of its indicators.</summary>
internal static class AdviceWords
{
    public static string AssessmentFailed => Say("The latest assessment failed, so this advice is the procedure's fallback.");

    public static string TooFewData => Say("The rule had too few data to act on, so this advice does not come from them.");

    public static string PastSimulatedYears =>
        Say(
            "The data run past the simulated years, and are compared with the last of those. "
                + "The procedure is due to be tested again."
        );

    public static string NothingSimulated =>
        Say("Exceptional circumstances were not checked: the data hold nothing that was simulated.");

    public static string LastFishedCatchRate => Say("catch rate, last 3 months fished");

    public static string EstimatedStock => Say("estimated stock over its reference level");

    public static string BeforeSimulations(string start) =>
        Say($"Exceptional circumstances were not checked: the data end before the simulations start, in {start}.");

    public static string NoStoredSeries(string version, IEnumerable<string> series) =>
        Say(
            $"These results of Mse {version} hold no series, so {string.Join(", ", series)} could not be checked. "
                + $"Run the scenario again."
        );

    public static string StartsEarly(Month tested, Month needed, Month start) =>
        Say(
            $"The procedure was tested from {tested}, and its first decision needs data through {needed}. "
                + $"This is what it would have advised had it begun in {start}."
        );

    public static string UnknownEffort(string month) =>
        Say($"The effort of {month} is not known. The budget assumes that its allowance was used.");

    public static string OverCeiling(AdvisedMonth month) =>
        Say($"Effort in {month.Month} was {Number(month.Effort, 4)}, over that month's ceiling of {Number(month.Ceiling, 4)}.");

    public static string Missing(IReadOnlyList<string> months, bool refits) =>
        refits
            ? Say($"Data are missing for {Months(months)}. A missing month is not a closure: the assessment fills in its catch.")
            : Say(
                $"Data are missing for {Months(months)}. A missing month is not a closure: "
                    + $"it leaves a catch-rate index where it was."
            );

    public static string Absent(string series, IReadOnlyList<string> months) =>
        Say($"The series '{series}' has no value for {Months(months)}, though the procedure was tested with one.");

    public static string NotYetDue(string series, IReadOnlyList<string> months, Month decision) =>
        Say(
            $"The series '{series}' has values for {Months(months)} that this advice does not use. "
                + $"The latest decision is that after {decision}, and they were not due by then."
        );

    public static string AssumedCatch(Month month) =>
        Say(
            $"The catch from {month} on is not in the data. The forecast takes the quota in force, "
                + $"or before the start the scenario's interim."
        );

    public static string BlankRows(Month month) =>
        Say($"The rows after {month} have no catch or effort, and are taken as months still to come.");

    public static string Revised(IReadOnlyList<string> months) =>
        Say($"For {Months(months)}, these data replace different values in the scenario's history.");

    public static string Unused(IEnumerable<string> unused, IEnumerable<string> read) =>
        Say($"These columns were not used: {string.Join(", ", unused)}. The scenario reads {string.Join(", ", read)}.");

    public static string OddCatchRate(double rate, double trigger) =>
        Say(
            $"The data's recent catch rate is {Number(rate)}, but the trigger is {Number(trigger)}. "
                + $"Check that catch and effort are in the scenario's units."
        );

    public static string OddCatch(double value, double usual, string unit) =>
        Say(
            $"The data have a catch of {Number(value)} a year, and the scenario one of about {Number(usual)}. "
                + $"Check that it is in {StoredWords.Of(unit)}."
        );

    public static string OddValue(string series, double value, double usual) =>
        Say(
            $"The series '{series}' has a value of {Number(value)}, and its history one of about {Number(usual)}. Check its unit."
        );

    public static string UnknownAges(string series, int[] ages) =>
        Say(
            $"The series '{series}' has values for ages that its history lacks: {string.Join(", ", ages)}. "
                + $"An assessment leaves those out. Check that the number in each heading is the age."
        );

    public static string LackingAges(string series, int year, int[] ages) =>
        Say(
            $"In {year} the series '{series}' has no value for these ages, which are taken as missing: {string.Join(", ", ages)}."
        );

    public static string LatestValue(string series) => Say($"{series}, latest value");

    public static string MeanOfLast(string series, int count) => Say($"{series}, mean of the last {count} values");

    public static string RecentCatchRate(int months) => Say($"catch rate, last {months} months");

    public static string RecentCatch(int months) => Say($"catch, last {months} months");

    public static string RecentEffort(int months) => Say($"effort, last {months} months");
}
