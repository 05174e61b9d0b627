using System.IO.Compression;
using static Mse.Tests.TableSamples;

namespace Mse.Tests;

public sealed class WorkbookTests
{
    private const string Sheet = "xl/worksheets/sheet1.xml";

    private static readonly object?[][] Catches =
    [
        ["year", "catch"],
        [2000, 5],
        [2001, 7],
    ];

    [Theory]
    [InlineData("><f>1+1</f>")]
    [InlineData(" t=\"str\"><f>1+1</f>")]
    [InlineData(" t='str'>\n <f>1+1</f>")]
    [InlineData(" t=\"n\"><f>1+1</f><v/>")]
    [InlineData("><f t=\"shared\" si=\"0\"/>")]
    [InlineData(" t=\"inlineStr\"><f>1+1</f>")]
    [InlineData("><f t=\"array\" ref=\"B3:B4\">A2:A3</f><v> </v>")]
    public void A_formula_with_no_result_is_refused_however_it_is_written(string cell)
    {
        byte[] workbook = Xlsx(
            (
                "Data",
                [
                    ["year", "catch"],
                    [2000, 5],
                    [2001, cell],
                ]
            )
        );
        Refused("the formula in cell B3 has no stored result", () => Read(workbook));
        Refused("cell B3", () =>
            Read(
                Edited(workbook, Sheet, xml =>
                    xml.Replace("<c r=\"A3\"", "<c", StringComparison.Ordinal)
                        .Replace("<c r=\"B3\"", "<c", StringComparison.Ordinal)
                )
            )
        );
    }

    [Fact]
    public void A_zero_is_a_result_unless_the_workbook_waits_to_be_calculated()
    {
        byte[] workbook = Xlsx(
            (
                "Data",
                [
                    ["year", "catch"],
                    [2000, " t=\"str\"><f>\"\"</f><v></v>"],
                    [2001, "><f>1-1</f><v>0</v>"],
                ]
            )
        );
        Assert.Equal([double.NaN, 0], Read(workbook).NumbersWithGaps("catch", Interval.Any));
        byte[] waiting = Xlsx(
            (
                "Data",
                [
                    ["year", "catch"],
                    [2000, 0],
                    [2001, "><f>3+4</f><v>0</v>"],
                ]
            )
        );
        Refused("cell B3", () =>
            Read(
                Edited(waiting, "xl/workbook.xml", xml =>
                    xml.Replace("</sheets>", "</sheets><calcPr fullCalcOnLoad=\"1\"/>", StringComparison.Ordinal)
                )
            )
        );
    }

    [Fact]
    public void Formatted_blanks_in_the_far_corner_change_nothing()
    {
        const string Corner = "<row r=\"1048576\"><c r=\"XFD1048576\" s=\"1\"/></row></sheetData>";
        byte[] workbook = Edited(Xlsx(("Data", Catches)), Sheet, xml =>
            xml.Replace("</sheetData>", Corner, StringComparison.Ordinal)
        );
        Assert.Equal([5, 7], Read(workbook).Numbers("catch", Interval.Any));
    }

    [Fact]
    public void Notes_beside_one_table_need_no_setting_but_a_second_table_does()
    {
        object?[][] notes =
        [
            ["About these data"],
            ["Source", "Logbooks"],
            ["Version", 2],
            ["Updated", new DateTime(2026, 3, 1)],
        ];
        Assert.Equal([5, 7], Read(Xlsx(("Notes", notes), ("Data", Catches))).Numbers("catch", Interval.Any));
        Refused("as in 'sheet: Data'", () => Read(
                Xlsx(
                    ("Notes", notes),
                    ("Data", Catches),
                    (
                        "Latest",
                        [
                            ["year", "catch"],
                            [2002, 9],
                        ]
                    )
                )
            ));
        Refused("several sheets", () => Read(
                Xlsx(
                    ("Data", Catches),
                    (
                        "Sums",
                        [
                            ["year", "catch"],
                            ["><f>1</f>", "><f>2</f>"],
                        ]
                    )
                )
            ));
    }

    [Fact]
    public void Fishing_years_that_a_spreadsheet_took_for_dates_read() =>
        Assert.Equal(
            [2010, 2011, 2012],
            Read(
                    Xlsx(
                        (
                            "Data",
                            [
                                ["year", "catch"],
                                [new DateTime(2010, 11, 1), 5],
                                [new DateTime(2011, 12, 1), 7],
                                ["2012/13", 9],
                            ]
                        )
                    )
                )
                .Years()
        );

    private static byte[] Edited(byte[] workbook, string part, Func<string, string> edit)
    {
        var copy = new MemoryStream();
        copy.Write(workbook);
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Update))
        {
            using Stream content = archive.GetEntry(part)!.Open();
            string xml = edit(new StreamReader(content).ReadToEnd());
            content.SetLength(0);
            content.Write(Bytes(xml));
        }

        return copy.ToArray();
    }
}
