using System.Text;
using static Mse.Tests.InventedAssessment;

namespace Mse.Tests;

/// <summary>Prints an <see cref="InventedAssessment"/> in the layout of a Report.sso of version 3.30.16.</summary>
internal sealed class InventedReport
{
    private readonly InventedAssessment model;
    private readonly StringBuilder text = new();
    private readonly Year[] years;
    private readonly Year unfished;

    public InventedReport(InventedAssessment model)
    {
        this.model = model;
        List<Year> all = model.Run();
        unfished = all[0];
        years = [.. all.Skip(1)];
        Definitions();
        Distribution();
        Series();
        Recruits();
        Selectivity();
        Numbers();
        Biology();
        Line($"\nDynamic_Bzero\nThe end.");
        Text = text.ToString();
    }

    public static InventedReport Plain { get; } = new(new InventedAssessment());

    public string Text { get; }

    public IEnumerable<Year> Forecast => years.Where(year => year.Number > LastYear);

    private IEnumerable<(int Morph, int Season)> MorphSeasons =>
        from morph in Enumerable.Range(0, model.Morphs)
        from season in Enumerable.Range(0, model.Seasons.Length)
        select (morph, season);

    private static string AgeHeadings => string.Join(' ', Enumerable.Range(0, Ages));

    private static string Values(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => Invariant($"{value:G6}")));

    private static string ByAge(Func<int, double> value) => Values(Enumerable.Range(0, Ages).Select(value));

    private static string Era(Year year) => year.Number > LastYear ? "FORE" : "TIME";

    private void Line(FormattableString line) => text.Append(Invariant(line)).Append('\n');

    private void Definitions()
    {
        Line($"#V3.30.16.00;_invented\n\nDEFINITIONS report:1\nN_sub_seasons: 2");
        Line($"Season_Durations: {Values(model.Seasons.Select(months => months / 12.0))}");
        Line($"Spawn_timing_in_season: {model.SpawningYears}\nRetro_year: {LastYear}\nEmpirical_wt_at_age(0,1): 0\n#");
        Line($"Fleet fleet_type timing area catch_units catch_mult survey_units survey_error Fleet_name");
        Line($"1 1 -1 1 1 0 1 0 trawl\n2 1 -1 {model.Areas} 1 0 1 0 line\n3 3 1 1 1 0 1 0 survey\n\nLIKELIHOOD 1\n");
        Line(
            $"PARAMETERS report:5\nNum Label Value\n1 Eggs/kg_inter_Fem_GP_1 1\n2 Eggs/kg_slope_wt_Fem_GP_1 0\n3 FracFemale_GP_1 0.4"
        );
        Line($"4 SR_LN(R0) {Math.Log(R0):G6}\n5 {(model.Curve == 2 ? "SR_Ricker_beta" : "SR_BH_steep")} {model.Steepness}");
        Line($"6 SR_sigmaR 0.5\n7 SR_autocorr 0{(model.Areas > 1 ? "\n8 MoveParm_A_seas_1_GP_1from_1to_2 -3" : "")}\n");
    }

    private void Distribution()
    {
        Line($"RECRUITMENT_DIST report:10\nSettle# settle_timing# G_pattern Area Settle_Month Seas Age Time_w/in_seas Frac/sex");
        foreach ((int place, (int season, int age, double late)) in model.Settlements.Index())
            Line($"{place + 1} {place + 1} 1 1 1 {season + 1} {age} {late} 0.5");
        Line($"\nMOVEMENT report:13\nSeas GP Source_area Dest_area minage maxage {AgeHeadings}");
        foreach (int area in model.Areas > 1 ? [0, 1] : (int[])[])
            Line($"{model.Seasons.Length} 1 {area + 1} {2 - area} 0 6 {ByAge(age => Leaving(area, age))}");
    }

    private void Series()
    {
        Line(
            $"\nTIME_SERIES report:16\nArea Yr Era Seas Bio_all SpawnBio dead(B):_1 retain(B):_1 F:_1 dead(B):_2 retain(B):_2 F:_2"
        );
        foreach (
            (int area, Year year, int season) in from area in Enumerable.Range(0, model.Areas)
                                                 from year in years
                                                 from season in Enumerable.Range(0, model.Seasons.Length)
                                                 select (area, year, season)
        )
        {
            double biomass = Enumerable
                .Range(0, model.Morphs)
                .Sum(morph =>
                    Enumerable
                        .Range(0, Ages)
                        .Sum(age => year.Numbers[season][area, morph, age] * model.Weight(morph, age, season))
                );
            string ssb = season == model.SpawningSeason ? Values([year.Ssb / model.Areas]) : "_";
            string Fleet(int fleet) =>
                model.AreaOf(fleet) == area
                    ? Values([year.Dead[season][fleet], year.Landed[season][fleet], F(fleet, year.Number, season)])
                    : "0 0 0";
            Line($"{area + 1} {year.Number} {Era(year)} {season + 1} {biomass:G6} {ssb} {Fleet(0)} {Fleet(1)}");
        }
    }

    private void Recruits()
    {
        Line($"\nSPAWN_RECRUIT report:19 Function: {model.Curve}\nYr SpawnBio exp_recr with_regime pred_recr dev");
        Line($"Virg {unfished.Ssb:G6} {R0} {R0} {R0} -\nInit {unfished.Ssb:G6} {R0} {R0} {R0} -");
        foreach (Year year in years)
        {
            double expected = model.Expected(year.Ssb, unfished.Ssb);
            Line($"{year.Number} {Values([year.Ssb, expected, expected, year.Recruits, Math.Log(year.Recruits / expected)])}");
        }

        Line($"\nINDEX_2 report:22\nFleet Yr Seas Subseas Month Vuln_bio Obs Exp Calc_Q Eff_Q SE Use");
        foreach (Year year in years.Except(Forecast))
            Line(
                $"3 {year.Number} 1 2 {Values([1 + 0.6 * model.Seasons[0], year.Surveyed, SurveyQ * year.Surveyed, SurveyQ * year.Surveyed, SurveyQ, SurveyQ])} 0.2 1"
            );
    }

    private void Selectivity()
    {
        Line($"\nLEN_SELEX report:31\nFactor Fleet Yr Sex Label {Values(Lengths)}");
        foreach (
            (int fleet, int sex) in from fleet in Enumerable.Range(0, 3)
                                    from sex in Enumerable.Range(1, model.Sexes)
                                    select (fleet, sex)
        )
        {
            foreach (
                (string factor, double[] curve) in (ReadOnlySpan<(string, double[])>)
                    [
                        ("Lsel", Selected(fleet)),
                        ("Keep", Kept(fleet)),
                        ("Dead", Dead(fleet)),
                        ("Mort", [.. Lengths.Select(_ => 0.4)]),
                    ]
            )
                Line($"{factor} {fleet + 1} {FirstYear} {sex} label {Values(curve)}");
        }

        Line($"\nAGE_SELEX report:32\nFactor Fleet Yr Seas Sex Morph Label {AgeHeadings}");
        foreach ((int morph, int season) in MorphSeasons)
        {
            string key = Invariant($"{FirstYear} {season + 1} {model.Sex(morph) + 1} {morph + 1} label");
            foreach (int fleet in Enumerable.Range(0, 3))
            {
                double Selects(int age, bool weighs) => model.AtAge(Selected(fleet), morph, age, season, weighs);
                Line($"Asel {fleet + 1} {key} {ByAge(_ => 1)}\nAsel2 {fleet + 1} {key} {ByAge(age => Selects(age, false))}");
                Line($"bodywt {fleet + 1} {key} {ByAge(age => Selects(age, true) / Selects(age, false))}");
            }

            if (model.Sex(morph) == 0 && season == 0)
                Line($"Fecund NA {key} {ByAge(age => model.Fecundity(morph, age))}");
        }
    }

    private void Numbers()
    {
        Line($"\nNUMBERS_AT_AGE report:35\nArea Bio_Pattern Sex BirthSeas Settlement Morph Yr Seas Beg/Mid Era {AgeHeadings}");
        foreach (
            (int area, Year year, (int morph, int season)) in from area in Enumerable.Range(0, model.Areas)
                                                              from year in years
                                                              from cell in MorphSeasons
                                                              select (area, year, cell)
        )
        {
            int settlement = morph % model.Settlements.Length;
            string kind = Invariant(
                $"{model.Sex(morph) + 1} {model.Settlements[settlement].Season + 1} {settlement + 1} {morph + 1}"
            );
            Line(
                $"{area + 1} 1 {kind} {year.Number} {season + 1} B {Era(year)} {ByAge(age => year.Numbers[season][area, morph, age])}"
            );
        }
    }

    private void Biology()
    {
        Line($"\nBIOLOGY report:42\nGP Bin Low Wt_len_F Wt_len_M");
        foreach (int bin in Enumerable.Range(0, Bins))
            Line($"1 {bin + 1} {Values([10 * bin, WeightAtLength[bin], WeightAtLength[bin]])}");
        Line($"\nNatural_Mortality report:43\nBio_Pattern Sex Settlement Seas {AgeHeadings}");
        foreach ((int morph, int season) in MorphSeasons)
            Line(
                $"1 {model.Sex(morph) + 1} {morph % model.Settlements.Length + 1} {season + 1} {ByAge(age => M(model.Sex(morph), age))}"
            );
        Line($"\nMEAN_BODY_WT(Begin) report:48\nMorph Yr Seas {AgeHeadings}");
        foreach ((int morph, int season) in MorphSeasons)
            Line($"{morph + 1} {FirstYear} {season + 1} {ByAge(age => model.Weight(morph, age, season))}");
        Line($"\nAGE_LENGTH_KEY report:50");
        foreach ((int morph, int season) in MorphSeasons)
        {
            Line($"#\n Seas: {season + 1} Sub_Seas: 2 Morph: {morph + 1}\nAge: {AgeHeadings}");
            foreach (int bin in Enumerable.Range(0, Bins).Reverse())
                Line(
                    $"{10 * bin} {ByAge(age => model.Key(morph, age, model.Opens(season) + model.Seasons[season] / 24.0)[bin])}"
                );
        }
    }
}
