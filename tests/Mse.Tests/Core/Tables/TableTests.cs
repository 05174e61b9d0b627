using System.Globalization;
using System.Text;
using static Mse.Tests.TableSamples;

namespace Mse.Tests;

public sealed class TableTests
{
    private const string Clean = "month,catch,Sør\n2019-01,1234.5,0.5\n2019-02,7,\n2019-03,12000,0.25\n";

    [Theory]
    [InlineData(Clean, "")]
    [InlineData("month,catch,Sør\n,-,t\n2019-01,1234.5,0.5\n2019-02,7,\n2019-03,12000,0.25\n", "")]
    [InlineData("month;catch;Sør\r\n2019-01;1234,5;0,5\r\n2019-02;7;NA\r\n2019-03;12000;0,25\r\n;;\r\n", "")]
    [InlineData("month;catch;Sør\r01.2019;1.234,5;0,5\r02.2019;7;-\r03.2019;12.000;0,25", "")]
    [InlineData("month\tcatch\tSør\nJan 2019\t1\u00a0234,5\t0,5\nFeb 2019\t7\t\nMarch 2019\t12 000\t0,25\n", "")]
    [InlineData("Landings of shrimp in 2019\n month   catch Sør\n2019/1  1234.5 .5\n2019/2 7 NA\n2019/3 1.2e4 0.25\n", "")]
    [InlineData("month catch Sør\n2019-01 1234,5 0,5\n2019-02 7 NA\n2019-03 12000 0,25\n", "")]
    [InlineData("month\tcatch   Sør\n201901\t1234.5\t0.5\n201902\t7\tNA\n201903\t12000\t0.25\n", "")]
    [InlineData(
        "Landings, by month\n\n MONTH , Catch ,SØR,\n\n2019-01-31 , \"1,234.5\" ,0.5,\n  "
            + " \n2019-02-28,7,n/a,\n2019-03-31T10:00:00Z,\"12,000\",0.25,\n\nSource: logbooks\n",
        ""
    )]
    [InlineData(
        "Exported,2024-01-05\nBy,survey office\n\ndate,catch,Sør\n15/01/2019,1234.5,0.5\n01/02/2019,7,\n03/03/2019,12000,0.25\n",
        ""
    )]
    [InlineData(
        "sep=;\n# a comment; of sorts\nmonth;catch;So\u0308x;Sør\n1/15/2019;1234.5;;0.5\n2/1/2019;7;;\n3/4/2019;12000;;0.25\n",
        ""
    )]
    [InlineData(
        "\"\",\"year\",\"month\",\"catch\",\"Sør\"\n\"1\",2019,1,1234.5,0.5\n\"2\",2019,2,7,NA\n\"3\",2019,3,12000,0.25\n",
        ""
    )]
    [InlineData(
        "\"year\" \"month\" \"catch\" \"Sør\"\n\"4\" 2019 \"Jan\" 1234.5 "
            + "0.5\n\"5\" 2019 \"Feb\" 7 NA\n\"9\" 2019 \"Mar\" 12000 0.25\n",
        ""
    )]
    [InlineData("year month catch Sør\n1 2019.0 1 1234.5 0.5\n2 2019.0 2 7 NA\n3 2019.0 3 12000 0.25\n", "")]
    [InlineData(
        "month,catch,Sør\n01/01/2019,1234.5,0.5\n01/02/2019,7,-1.0\n01/03/2019,12000,0.25\n",
        "date_order: day_first, missing: -1"
    )]
    [InlineData(
        "month,catch,Sør\n(date),(t),(kg/h)\n1 Jan 2019,1234.5,0.5\n\"Feb 3, 2019\",7,none\n2019 Mar,12000,0.25\n",
        "header_row: 1, missing: [none]"
    )]
    [InlineData(
        "```csv\nmonth,catch,Sør,note\n2019M01,1234.5,0.5,\"two\nlines\"\n2019M02,7,,a;b\n2019M03,12000,0.25,c;d\n```\n",
        ""
    )]
    public void Every_form_gives_the_clean_result(string text, string options) => AssertClean(Read(text, options));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Every_encoding_gives_the_clean_result(string name, bool marked)
    {
        Encoding encoding = TextFile.ReadEncoding(Yaml.Parse(name));
        AssertClean(Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void Another_code_page_must_be_named()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("year,улов\n2019,1\n");
        Refused("encoding: windows-1251", () => Read(bytes));
        Assert.Equal([1], Read(bytes, "encoding: windows-1251").Numbers("улов", Interval.Any));
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NumberDecimalSeparator = ",";
        odd.NumberFormat.NumberGroupSeparator = ".";
        odd.DateTimeFormat.ShortDatePattern = "dd.MM.yyyy";
        CultureInfo.CurrentCulture = odd;
        try
        {
            AssertClean(Read(Clean));
            AssertClean(Read(Xlsx(("Data", CleanSheet(12000)))));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_workbook_gives_the_clean_result_from_the_sheet_that_is_named()
    {
        byte[] book = Xlsx(
            (
                "Notes",
                [
                    ["Read me"],
                ]
            ),
            ("Data", CleanSheet("12000"))
        );
        AssertClean(Read(book));
        Refused("one of: Notes, Data", () => Read(book, "sheet: Date"));
        AssertClean(Read(book, "sheet: data"));
        AssertClean(Read(book, "sheet: 2, decimal: comma"));
        AssertClean(Read(Xlsx(("Empty", []), ("Data", CleanSheet(12000)))));
    }

    [Theory]
    [InlineData(" t=\"e\"><v>#DIV/0!</v>", "t.csv:6: Catch: expected a finite number, found '#DIV/0!'")]
    [InlineData("><f>1+1</f><v></v>", "cell C6 has no stored result")]
    [InlineData("12,000", "could be 12000 or 12")]
    public void A_doubtful_cell_of_a_workbook_is_never_taken_as_missing(string cell, string message) =>
        Refused(message, () => Read(Xlsx(("Data", CleanSheet(cell)))).NumbersWithGaps("catch", Interval.Any));

    [Theory]
    [InlineData("year,catch\n2019,\"1,234\"\n", "t.csv:2: catch: '1,234' could be 1234 or 1.234. Set 'decimal: point'")]
    [InlineData("year;catch\n2019;1.234\n2020;987\n", "'1.234' could be 1.234 or 1234")]
    [InlineData("month;catch\n01.2019;1.234\n", "'1.234' could be")]
    [InlineData("year;catch\n2019;1,5\n2020;2.5\n", "Use one mark")]
    [InlineData("year,catch\n2019,1,5\n2020,2,5\n", "t.csv:2: this row has 3 values for 2 headings. A comma inside a number")]
    [InlineData("month,catch\n1,1,5\n2,2,5\n", "A comma inside a number")]
    [InlineData("year,catch,cpue\n2019,1,5,\n2020,2,3\n", "t.csv:2: this row has 4 values")]
    [InlineData("year,catch,\n2019,1,5\n", "has no heading")]
    [InlineData("year,catch,cpue\n2019,1,2\n\n2020,3\n", "t.csv:4: this row has 2 values")]
    [InlineData("year catch cpue\n2019 1 2\n2020   3\n", "write NA")]
    [InlineData("year,catch\n2019,-1\n", "'missing: -1'")]
    [InlineData("year,catch\n2019,1e999\n", "found '1e999'")]
    [InlineData("year,catch\n2019,12 34\n", "found '12 34'")]
    [InlineData("catch,year\n1,2019\n#REF!,2020\n", "t.csv:3: catch")]
    [InlineData("year,catch\n2019,1\n2020,2\nTotal,3\n", "t.csv:4: this row ('Total')")]
    [InlineData("year,catch\nyr,t\n2019,1\n", "'header_row: 1' or 'header_row: 2'")]
    [InlineData("year,catch,note\n2019,1,5\" mesh\n2020,2,6\" mesh\n2021,3,\n", "t.csv:2: a quotation mark")]
    [InlineData("year,catch,note\n2019,1,\"\n2020,2,\"\n2021,3,\n", "t.csv:2: a quotation mark")]
    [InlineData("year,catch,catch\n2019,1,2\n", "2 columns headed 'catch'")]
    [InlineData("year,Catch,CATCH\n2019,1,2\n", "could be either")]
    [InlineData("2019,1\n2020,2\n", "no headings")]
    [InlineData("year,catch\n", "has one row")]
    [InlineData("", "is empty")]
    public void What_could_be_misread_is_refused_with_its_cause(string text, string message) =>
        Refused(message, () => Read(text).NumbersWithGaps("catch", Interval.NonNegative));

    [Theory]
    [InlineData("year;catch\n2019;1,234\n", "decimal: comma", 1.234)]
    [InlineData("year;catch\n2019;1,234\n", "decimal: point", 1234)]
    [InlineData("year;catch;cpue\n2019;1.234;0,5\n", "", 1234)]
    [InlineData("year,catch,cpue\n2019,1.234,\"0,5\"\n", "", 1234)]
    [InlineData("year,catch\n2019,1.234\n", "", 1.234)]
    [InlineData("Draws\ncatch\n1,5\n", "", 1.5)]
    [InlineData("year,catch\n2019,\u22122\n", "", -2)]
    public void A_setting_or_the_rest_of_the_file_settles_the_decimal_mark(string text, string options, double expected) =>
        Assert.Equal([expected], Read(text, options).Numbers("catch", Interval.Any));

    [Theory]
    [InlineData("03/04/2019", "could be in 2019-04 or 2019-03. Set 'date_order: day_first'")]
    [InlineData("13/04/2019,1\n04/13/2019", "not in the order")]
    [InlineData("Jan-19", "four digits")]
    [InlineData("2019.1", "expected a month")]
    [InlineData("2019-02-30", "expected a month")]
    [InlineData("43466", "day number")]
    [InlineData("3", "needs a 'year' column")]
    public void A_doubtful_month_is_refused(string cell, string message) =>
        Refused(message, () => Read($"month,catch\n{cell},1\n").Months());

    [Fact]
    public void Headings_that_differ_only_in_case_stay_distinct()
    {
        Table table = Read("K,k\n100,0.2\n");
        Assert.Equal((100, 0.2), (table.Numbers("K", Interval.Any)[0], table.Numbers("k", Interval.Any)[0]));
    }

    [Theory]
    [InlineData("Lengths in mm\nyear,10,12.5,15+\n2019,1,2,3\n2020,4,5,6\n")]
    [InlineData("year 10 12.5 15+\n2019 1 2 3\n2020 4 5 6\n")]
    public void Headings_may_be_numbers(string text) => Assert.Equal([2, 5], Read(text).Numbers("12.5", Interval.Any));

    [Theory]
    [InlineData("kind,message\nwarning,a few words\n", 1)]
    [InlineData("kind,message\nwarning,a few words\nproblem,\"R-hat is 1.2; run longer, or thin\"\n", 2)]
    public void A_table_may_hold_only_words(string text, int rows)
    {
        Table table = Read(text);
        Assert.Equal((rows, "a few words"), (table.RowCount, table.Texts("message")[0]));
    }

    [Fact]
    public void A_table_past_the_limit_of_cells_is_refused() =>
        Refused("limit of 50,000,000 cells", () =>
            DelimitedText.Read(new string(',', Limits.TableCells + 1), "t.csv", new TableOptions { Separator = ',' })
        );

    private static object?[][] CleanSheet(object lastCatch) =>
        [
            ["Landings"],
            [],
            [null, "Month", "Catch ", "Sør"],
            [null, new DateTime(2019, 1, 1), 1234.5, 0.5, "checked"],
            [null, new DateTime(2019, 2, 1), 7, " t=\"e\"><v>#N/A</v>"],
            [null, "Mar 2019", lastCatch, 0.25],
        ];

    private static void AssertClean(Table table)
    {
        Assert.Equal([new Month(2019, 1), new Month(2019, 2), new Month(2019, 3)], table.Months());
        Assert.Equal([1234.5, 7, 12000], table.Numbers("catch", Interval.Positive));
        Assert.Equal([0.5, double.NaN, 0.25], table.NumbersWithGaps("sør", Interval.Positive));
    }
}
