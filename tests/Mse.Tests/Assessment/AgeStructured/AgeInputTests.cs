using Mse.Assessment;

namespace Mse.Tests;

public sealed class AgeInputTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task SAMs_files_and_their_conversion_give_the_fit_of_the_tidy_tables()
    {
        double tidy = AgeCase.Optimum(AgeCase.Model()).Objective;
        string path = SamSample.Write(scratch);
        await CommandResult.SucceedAsync("convert", path, "--out", scratch["of-file"]);
        await CommandResult.SucceedAsync("convert", scratch["sam"], "--out", scratch["of-folder"]);
        foreach (string file in (string[])[path, scratch["of-file/assessment.yaml"], scratch["of-folder/assessment.yaml"]])
        {
            Assert.True(EditorSchema.Assessment.Accepts(YamlFile.Load(file, new InputFiles())), file);
            Assert.Equal(tidy, AgeCase.Optimum(AssessmentFile.Load(file, new InputFiles()).Model).Objective, 1e-6);
        }
    }

    [Fact]
    public async Task A_conversion_keeps_the_order_of_the_states_and_the_years_before_the_catch()
    {
        string path = SamSample.Write(scratch);
        void Edit(string file, Func<string, string> change) =>
            scratch.Write($"sam/{file}", change(File.ReadAllText(scratch[$"sam/{file}"])));
        double Objective(string file) => AgeCase.Optimum(AssessmentFile.Load(file, new InputFiles()).Model).Objective;
        Edit("cw.dat", text =>
            string.Join("\r\n", text.Split("\r\n").Where((_, line) => line != 6))
                .Replace("1997 2025", "1998 2025", StringComparison.Ordinal)
        );
        Edit("cn.dat", text => string.Join("\r\n", text.Split("\r\n").Select((row, line) => line == 6 ? "0 0 0 0 0 0 0" : row)));
        Edit("model.cfg", text => text.Replace(" 1 0 0 0", " 1 1 0 0", StringComparison.Ordinal));
        AgeData inOrder = ((AgeAssessment)AssessmentFile.Load(path, new InputFiles()).Model).Data;
        await CommandResult.SucceedAsync("convert", path, "--out", scratch["late"]);
        Assert.Equal(
            inOrder.Years.Length,
            ((AgeAssessment)AssessmentFile.Load(scratch["late/assessment.yaml"], new InputFiles()).Model).Data.Years.Length
        );
        Assert.Contains("Nothing measures the oldest age in 1997", AssessmentFile.Load(path, new InputFiles()).Model.WhyNoFit());

        double usual = Objective(SamSample.Write(scratch));
        Edit("model.cfg", text => text.Replace(" 0 1 2 3 4 5 5", " 3 0 2 1 4 5 5", StringComparison.Ordinal));
        await CommandResult.SucceedAsync("convert", path, "--out", scratch["tidy"]);
        Assert.Equal(Objective(path), Objective(scratch["tidy/assessment.yaml"]), 1e-6);
        Assert.NotEqual(usual, Objective(path), 0.01);
    }

    [Fact]
    public void A_column_of_years_is_not_read_as_the_first_age()
    {
        string path = SamSample.Write(scratch);
        IEnumerable<string> lines = File.ReadAllLines(scratch["sam/sw.dat"])
            .Select((text, line) => line < 6 ? text : Invariant($"{1991 + line} {text}"));
        scratch.Write("sam/sw.dat", string.Join('\n', lines));
        Assert.Contains(
            "sw.dat:7: the rows start with their year",
            Assert.Throws<InputException>(() => AssessmentFile.Load(path, new InputFiles())).Message
        );
    }

    [Fact]
    public void A_zero_among_the_known_values_is_refused_or_named()
    {
        static string Zeroed(string rows, int column) =>
            string.Join(
                '\n',
                AgeCase
                    .Data.Split('\n')
                    .Select(line =>
                        line.StartsWith(rows, StringComparison.Ordinal)
                            ? string.Join(',', line.Split(',').Select((cell, place) => place == column ? "0" : cell))
                            : line
                    )
            );
        Assert.Contains(
            "the catch of 2005 has a weight of 0",
            Assert.Throws<InputException>(() => AgeCase.Read("", Zeroed("2005,", 5))).Message
        );
        Assert.StartsWith(
            "In 2005 an age is caught but",
            AgeCase.Model("", Zeroed("2005,3,", 5)).Data.Notes.Single(),
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "In 2005 some age has an M of 0",
            AgeCase.Model("", Zeroed("2005,", 8)).Data.Notes.Single(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("model.cfg", "$fracMixF\n 0", "$fracMixF\n 0.1", "model.cfg:46: fracMixF: Mse does not have this option")]
    [InlineData("model.cfg", "$constRecBreaks", "$constRecBreaks\n 2005", "constRecBreaks: Mse does not have this option")]
    [InlineData("model.cfg", "$constRecBreaks", "$predVarObsLink\n -1 0", "predVarObsLink: Mse does not have this option")]
    [InlineData("model.cfg", "$constRecBreaks", "$initState\n 1", "initState: Mse does not have this option")]
    [InlineData("model.cfg", "$constRecBreaks", "$keyNew\n 1", "does not have SAM's option 'keyNew'")]
    [InlineData(
        "model.cfg",
        "\"LN\" \"LN\" \"LN\" \"LN\"",
        "\"ALN\" \"LN\" \"LN\" \"LN\"",
        "obsLikelihoodFlag: Mse does not have"
    )]
    [InlineData("model.cfg", "$corFlag\n 2", "$corFlag\n 3", "corFlag: Mse does not have the code 3")]
    [InlineData("model.cfg", "ModelCode\n 0", "ModelCode\n 61", "stockRecruitmentModelCode: Mse does not have the code 61")]
    [InlineData("model.cfg", "-1 -1 -1 5", "-1 -1 -1 1", "keyBiomassTreat: Mse does not have the code 1")]
    [InlineData("model.cfg", "5 5\n -1", "5 5\n 6", "keyLogFsta: Mse fits one catch fleet")]
    [InlineData("model.cfg", " 2 2 2 2 2 -1 -1", " 2 2 2 2 -1 -1 -1", "keyVarObs: spring has values in column 5")]
    [InlineData("model.cfg", " 4 -1 -1 -1 -1 -1 -1\n", "", "keyVarObs: expected 4 rows of 7 values")]
    [InlineData("model.cfg", "$fbarRange\n 3 5", "$fbarRange\n 3 9", "fbarRange: expected whole numbers from 1 to 7")]
    [InlineData("cn.dat", "Invented", "#' cn <- cn * 2", "cn.dat:1: SAM runs a line")]
    [InlineData("cn.dat", "1997 2025", "1997 2024", "there are more rows than the years")]
    [InlineData("cn.dat", "1997 2025", "1997 2026", "the file ends before the values of 2026")]
    [InlineData("nm.dat", "1997 2026", "1997 2025", "nm.dat: there is no value for age 1 in 2026")]
    [InlineData("mo.dat", "0.7", "70", "mo.dat:7: 70 cannot be among the values of 1997")]
    [InlineData("mo.dat", "0.7", "0,7", "expected a number for the values of 1997, found '0,7'")]
    [InlineData("survey.dat", "1997 2026\n1 1 0.07", "1997 2025\n1 1 0.07", "expected a survey's name")]
    public void What_SAMs_files_cannot_be_is_refused_by_name(string file, string old, string changed, string message)
    {
        string path = SamSample.Write(scratch);
        string text = File.ReadAllText(scratch[$"sam/{file}"]);
        Assert.Contains(old, text);
        scratch.Write($"sam/{file}", text.Replace(old, changed, StringComparison.Ordinal));
        Assert.Contains(message, Assert.Throws<InputException>(() => AssessmentFile.Load(path, new InputFiles())).Message);
    }

    [Theory]
    [InlineData("method: nuts", "integrates its states out")]
    [InlineData("sam: data", "the 'sam' folder sets this")]
    [InlineData("surveys: {winter: {time: 0}}", "winter")]
    [InlineData("surveys: {spring: {time: 3}}", "surveys.spring.time")]
    [InlineData("surveys: {spring: {sd_groups: [1, 2]}}", "expected a list of 5, found 2")]
    [InlineData("surveys: {maturity: {time: 0}}", "a survey cannot be named 'maturity'")]
    [InlineData("fishing: {sd_groups: [1, 1, 1, 1, 1, 1, 2]}", "age 7 needs a group, the same as any age that shares its F")]
    [InlineData("fishing: {groups: [1, 2, none, none, none, 3, 3]}", "none of the ages of the mean F is fished")]
    [InlineData("catch: {multipliers: {2026: estimate}}", "2025")]
    [InlineData("catch: {multipliers: {2001: 1.3}}", "{\"catch_multiplier[2001]\": 1.3}")]
    [InlineData("parameters: {\"q_spring[4]\": 1}", "q_spring[4]")]
    [InlineData("mean_f_ages: {from: 3, to: 8}", "mean_f_ages.to")]
    public void A_slip_in_the_keys_is_refused(string changes, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => AgeCase.Read(changes)).Message);

    [Theory]
    [InlineData("\n2001,3,", "\n2001,4,", "age 4 comes twice in 2001")]
    [InlineData("\n2001,3,", "\n2027,3,", "there is no row for age 3 in 2001")]
    [InlineData(",0.7,0.25", ",,0.25", "there is no value for age 3 in 1997")]
    [InlineData(",0.7,0.25", ",70,0.25", "maturity")]
    public void A_slip_in_the_table_is_refused(string old, string changed, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() => AgeCase.Read("", AgeCase.Data.Replace(old, changed, StringComparison.Ordinal)))
                .Message
        );

    [Fact]
    public void What_is_left_out_is_said()
    {
        string[] lines = AgeCase.Data.Split('\n');
        lines[9] = string.Join(',', lines[9].Split(',').Select((cell, column) => column == 3 ? "0" : cell));
        IReadOnlyList<string> notes = AgeCase
            .Model("surveys: {autumn: null}, fishing: {groups: [none, 1, 2, 3, 4, 5, 5]}", string.Join('\n', lines))
            .Data.Notes;
        Assert.Collection(
            notes,
            note => Assert.Equal("In spring, 1 value of zero or less counts as missing.", note),
            note => Assert.StartsWith("Nothing reads the column autumn", note, StringComparison.Ordinal),
            note => Assert.StartsWith("The values of catch at age 1 are left out", note, StringComparison.Ordinal)
        );
    }

    public void Dispose() => scratch.Dispose();
}
