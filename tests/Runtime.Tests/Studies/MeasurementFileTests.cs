using System.Text;
using FracBem.Studies;
using FracBem.Studies.Measuring;

namespace FracBem.Tests.Studies;

public sealed class MeasurementFileTests
{
    private static readonly Reading[] Expected = [new(0.5, -0.25, 1, 1234.5), new(2, 0.75, 1.125, 3e-4)];

    [Theory]
    [InlineData("x,y,t,u\n0.5,-0.25,1,1234.5\n2,0.75,1.125,3e-4")]
    [InlineData("x,y,t,u\r0.5,-0.25,1,1234.5\r2,0.75,1.125,3e-4\r")]
    [InlineData("x;y;t;u\r\n0,5;-0,25;1;1234,5\r\n2;0,75;1,125;3,0E-04\r\n")]
    [InlineData("sep=;\nx;y;t;u\n0,5;−0,25;1;1.234,5\n2;0,75;1,125;0,0003")]
    [InlineData("x\ty\tt\tu\n0,5\t-0,25\t1\t1\u00A0234,5\n2\t0,75\t1,125\t0,0003")]
    [InlineData("# Log, with a \" mark\n# x,y,t,u\n0.5,-0.25,1,1234.5\n# moved, at 5\" depth\n2,0.75,1.125,3e-4")]
    [InlineData("x|y|t|u\n.5|-.25|+1|1234.5|\n2|.75|1.125|3D-4|")]
    [InlineData("# x  y  t  u\n  0.5  -0.25  1  1234.5\n# moved\n  2\t0.75  1.125  3e-4")]
    [InlineData("Readings of u at x y t\n\nx (m)  y (m)  t (s)  u (mg / l)\n0.5 -0.25 1 1234.5\n2 0.75 1.125 3e-4")]
    [InlineData("\"x\",\"y\",\"t\",\"u\"\n\"0,5\",\"-0,25\",\"1\",\"1234,5\"\n\"2\",\"0,75\",\"1,125\",\"0,0003\"")]
    [InlineData("x,y,t,u\n0.5,-0.25,1,\"1,234.5\"\n2,0.75,1.125,3e-4")]
    [InlineData("Site 4, 5\" bore,,,\n,,,\nU [mg/l], Well ,Time (s),Y,X\n1234.5,a,1,-0.25,0.5\n,,,,\n\n3e-4,b,1.125,0.75,2\n")]
    [InlineData("x,y,t,u\nm,m,s,mg/l\n0.5,-0.25,1,1234.5\nx,y,t,u\n2,0.75,1.125,3e-4")]
    [InlineData(",x,y,T,t,u,note\n0,0.5,-0.25,20,1,1234.5,5\" bore\n1,2,0.75,21,1.125,3e-4,\"two,\nlines\"")]
    public void A_table_reads_the_same_however_it_is_written(string text)
    {
        var file = Parse(Encoding.UTF8.GetBytes(text));

        Assert.Equal(Expected, file.Readings);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void A_table_reads_the_same_in_any_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes("x (µm);y;t;u\n0,5;-0,25;1;1\u00A0234,5\n2;0,75;1,125;0,0003");

        Assert.Equal(Expected, Parse(marked ? [.. encoding.GetPreamble(), .. text] : text).Readings);
    }

    [Theory]
    [InlineData("", "FPDE0401", 1, "No header")]
    [InlineData("1,2,3,4", "FPDE0401", 1, "No header")]
    [InlineData("Title\nx,y,t,c\n1,2,3,4", "FPDE0401", 2, "`u`")]
    [InlineData("x,y,t,u,u\n1,2,3,4,5", "FPDE0402", 1, "both named `u`")]
    [InlineData("x,y,t,u\n\n1,2,3,0,5", "FPDE0403", 3, "decimal commas")]
    [InlineData("x,y,t,u,,\n1,2,3,0,5,", "FPDE0403", 2, "decimal commas")]
    [InlineData("n x y t u\n1 1 2 3 4\n2 2 3 4", "FPDE0403", 3, "4 cells")]
    [InlineData("x,y,t,u,note\n1,2,3,4,\"open\n1,2,4,5,next\n", "FPDE0403", 2, "quotation mark")]
    [InlineData("x,y,t,u\n1,2,3,4\ny,x,t,u\n1,2,3,4", "FPDE0403", 3, "another order")]
    [InlineData("x,y,t,u\n1,2,3,4\n1;2;3;4", "FPDE0404", 3, "`x`")]
    [InlineData("x,y,t,u,note\n1,2,3,4,\"a\nb\"\n\n1,2,3,<0.1,", "FPDE0404", 5, "`<0.1`")]
    [InlineData("x,y,t,u\n#DIV/0!,2,3,4", "FPDE0404", 2, "`#DIV/0!`")]
    [InlineData("x,y,t,u\n1,,3,4", "FPDE0404", 2, "no value of `y`")]
    [InlineData("x,y,t,u\n1,2,01.02.2024,4", "FPDE0404", 2, "`t`")]
    [InlineData("x;y;t;u\n1;2;3;0 123", "FPDE0404", 2, "`0 123`")]
    [InlineData("x,y,t,u\n1,2,3,1e999", "FPDE0404", 2, "`u`")]
    [InlineData("x;y;t;u\n1;2;3;1,234", "FPDE0405", 2, "1.234 or 1234")]
    [InlineData("x;y;t;u\n0,5;2;3;1.234", "FPDE0405", 2, "1.234 or 1234")]
    [InlineData("x,y,t,u\n\n", "FPDE0406", 1, "no measurements")]
    [InlineData("PK\u0003\u0004", "FPDE0400", 0, "workbook")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_row(string text, string code, int line, string cause)
    {
        var fault = Assert.Single(Assert.Throws<ModelException>(() => Parse(Encoding.UTF8.GetBytes(text))).Diagnostics);

        Assert.Equal((code, line), (fault.Code, fault.Span.Line));
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void A_fault_in_aligned_columns_is_placed_at_its_cell()
    {
        var fault = Assert.Single(Assert.Throws<ModelException>(() => Parse("x  y  t  u\n  1  2\t3   oops"u8.ToArray())).Diagnostics);

        Assert.Equal(new SourceSpan(2, 12, 4), fault.Span);
    }

    [Fact]
    public void Zeros_that_pad_a_file_do_not_make_it_UTF16() =>
        Assert.Equal([new Reading(1, 2, 3, 4)], Parse([.. "x,y,t,u\n1,2,3,4\n"u8, .. new byte[4096]]).Readings);

    [Fact]
    public void Rows_that_are_left_out_are_named()
    {
        var file = Parse("x,y,t,u\n1,2,3,4\n1,2,4,NA\n1,2,5,\nEnd of log\n#1,2,6,4"u8.ToArray());

        Assert.Equal([new Reading(1, 2, 3, 4)], file.Readings);
        Assert.Equal([3, 4, 5, 6], file.Warnings.Select(warning => warning.Span.Line));
    }

    [Fact]
    public void A_damaged_table_is_read_or_refused_but_never_crashes()
    {
        const string Noise = "\",;\t\n .-e#()x\0";
        var random = new Random(5);
        for (int round = 0; round < 3000; round++)
        {
            var text = new StringBuilder("Title\nx,y,t,u,note\n0.5,1,2,3,\"a, b\"\n1,2,3.25,4,c\n");
            for (int edits = random.Next(1, 5); edits > 0; edits--)
                text[random.Next(text.Length)] = Noise[random.Next(Noise.Length)];

            var fault = Record.Exception(() => Parse(Encoding.UTF8.GetBytes(text.ToString())));

            Assert.True(fault is null or ModelException, $"{text}\n{fault}");
        }
    }

    private static MeasurementFile Parse(byte[] bytes) => MeasurementParser.Parse(TableText.Decode(bytes));
}
