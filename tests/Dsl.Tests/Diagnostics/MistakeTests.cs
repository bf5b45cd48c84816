namespace FracBem.Dsl.Tests.Diagnostics;

/// <summary>Each model has one mistake, whose span is marked «thus», and must give one message.</summary>
public class MistakeTests
{
    [Theory]
    [InlineData("initial u = x «$» y", 1, "`$`")]
    [InlineData("initial u = «|»x|", 1, "abs")]
    [InlineData("initial u = «\u0007»", 1, "U+0007")]
    [InlineData("«%» a comment", 1, "`#`")]
    [InlineData("initial u = x «+»", 2, "Expected a value")]
    [InlineData("initial u = x * «/» y", 2, "found `/`")]
    [InlineData("time 0 «to» 1", 2, "`..`")]
    [InlineData("boundary left«:» u = 0", 2, "boundary on left")]
    [InlineData("equation D[0.5] «u» = u_xx", 2, "D[0.5](u)")]
    [InlineData("let f«(»x) = x\ninitial u = f(y)", 2, "takes no arguments")]
    [InlineData("param a = 1«,» b = 2\ninitial u = a * b", 2, "line of its own")]
    [InlineData("equation«:» u_t = u_xx", 2, "Nothing stands")]
    [InlineData("hole disk((0, 0), 1) «well»\nboundary on well, outer: u = 0", 2, "`as well`")]
    [InlineData("probe (0, 0) at t «=» 1", 2, "just the values")]
    [InlineData("equation D^0.5«(»u) = u_xx", 3, "`D[order](u)`")]
    [InlineData("initial u = sin^2«(»x)", 3, "`sin(...)^2`")]
    [InlineData("initial u = 2«x»", 3, "`2 * x`")]
    [InlineData("initial u = sin «x»", 3, "`sin(x)`")]
    [InlineData("initial u = (1 - x)«(»1 + x)", 3, "`*`")]
    [InlineData("initial u = «x»(1 - x)", 3, "`x * (...)`")]
    [InlineData("time 0 .. «10 000»", 3, "side by side")]
    [InlineData("param a = «0,5» in (0, 1]\nequation D[a](u) = a * u_xx", 4, "`0.5`")]
    [InlineData("time 0 .. «3,650»", 4, "`3.650` or `3650`")]
    [InlineData("equation D[«0,5»](u) = u_xx", 4, "`0.5`")]
    [InlineData("initial u = sin«(»pi * (x + y)", 5, "`)`")]
    [InlineData("equation D[0.5]«(»u = u_xx", 5, "`)`")]
    [InlineData("initial u = x«)»", 5, "closes no")]
    [InlineData("time 0 .. 1\n«equaton» D[0.5](u) = u_xx", 6, "`equation`")]
    [InlineData("«k» = 2\ninitial u = k", 6, "`param k")]
    [InlineData("«parameter» k = 2\ninitial u = k", 6, "`param`")]
    [InlineData("«const» k = 2\ninitial u = k", 6, "keyword")]
    [InlineData("initial u = «1e999»", 7, "too large")]
    [InlineData("domain outline(«\"lake.csv)»", 8, "not closed")]
    [InlineData("time 0«...»10", 2, "two")]
    [InlineData("equation D^0.5 «u» = u_xx", 3, "`D[order](u)`")]
    [InlineData("equation D_t^(0.5)«(»u) = u_xx", 3, "`D[order](u)`")]
    [InlineData("equation D(0.5)«(»u) = u_xx", 3, "`D[order](u)`")]
    [InlineData("initial u = if(x < 1 «&»& y < 1, 1, 0)", 1, "with `and`")]
    [InlineData("boundary on left «and» right: u = 0", 2, "commas")]
    [InlineData("boundary u = 0 «on» left", 2, "come first")]
    [InlineData("initial «condition» u = 0", 2, "Leave out")]
    [InlineData("model heat«-»flow", 2, "one word")]
    [InlineData("param a «in» (0, 1]", 2, "default")]
    [InlineData("time «[»0, 1]", 2, "`time 0 .. 1`")]
    [InlineData("domain «[»0, 2] * [0, 1]", 2, "rectangle")]
    [InlineData("probe (0, 0) at 0«..»1", 2, "List the times")]
    [InlineData("probe (0, 0) at 1, (1, 1) «at» 0.5", 2, "of their own")]
    [InlineData("domain outline(lake«.»csv)", 1, "quotation marks")]
    [InlineData("initial u = x«.»^2", 1, "`^` alone")]
    [InlineData("initial u = np«.»sin(x)", 1, "`sin` with no prefix")]
    [InlineData("initial u = «\\»sin(x)", 1, "LaTeX")]
    [InlineData("initial u = x < 1 «?» 1 : 0", 1, "`if(")]
    [InlineData("«tolerance» = 1e-8", 6, "`solve tolerance")]
    public void A_slip_of_syntax_gives_one_located_message(string marked, int code, string words) => AssertOne(marked, code, words);

    [Theory]
    [InlineData("param alpha = 0.5\nequation D[«alhpa»](u) = alhpa * u_xx", 101, "`alpha`")]
    [InlineData("equation D[0.5](u) = «uxx»", 101, "`u_xx`")]
    [InlineData("equation u_t = «Δu»", 101, "`laplace(u)`")]
    [InlineData("initial u = «X»", 101, "`x`")]
    [InlineData("initial u = sin(«πx»)", 101, "`π * x`")]
    [InlineData("initial u = «e»^x", 101, "exp(")]
    [InlineData("let r = cos(«theta»)\ninitial u = r", 101, "polar")]
    [InlineData("let k = x\nequation u_t = «k_x» * u_x", 101, "`dx(k)`")]
    [InlineData("exact u = x\ninitial u = 2 * «exact»", 101, "whole right side")]
    [InlineData("let unused = «nowhere»", 101, "not defined")]
    [InlineData("initial u = «sine»(x)", 102, "`sin`")]
    [InlineData("initial u = «heaviside»(x)", 102, "`step`")]
    [InlineData("domain «circle»((0, 0), 1)", 102, "`disk`")]
    [InlineData("initial u = «sin(0,5)»", 103, "decimal point")]
    [InlineData("domain «disk(0, 0, 1)»", 103, "disk(centre, r)")]
    [InlineData("initial u = if(«x» = 1, 2, 3)", 103, "`<=`")]
    [InlineData("param «t» = 1\ninitial u = t", 104, "reserved")]
    [InlineData("let «u_xx» = 1", 104, "reserved")]
    [InlineData("param «time» = 1\ntime 0 .. time", 104, "reserved")]
    [InlineData("param a = 1\nlet «a» = 2", 105, "line 1")]
    [InlineData("let a = b\nlet b = 1 + «a»\ninitial u = a + b", 106, "through `b`")]
    [InlineData("param a = «a»", 106, "itself")]
    [InlineData("let a = «a»\ndomain a", 106, "itself")]
    [InlineData("equation u_t = «grad(u)»", 107, "div")]
    [InlineData("equation u_t = div(«u»)", 107, "vector")]
    [InlineData("probe «(0,5, 0,5)»", 107, "decimal point")]
    [InlineData("probe «0.5», 0.5", 107, "`(x, y)`")]
    [InlineData("initial u = if(x < 1 and «y», 1, 0)", 107, "takes conditions")]
    [InlineData("initial u = 2 * «inside(disk((0, 0), 1))»", 107, "a condition")]
    [InlineData("initial u = if(«disk»((0, 0), 1), 1, 0)", 107, "inside(shape)")]
    [InlineData("initial u = if(inside(«2»), 1, 0)", 107, "a closed shape")]
    [InlineData("let c = disk((0, 0), if(«inside(c)», 1, 2))\ninitial u = if(inside(c), 1, 0)", 106, "itself")]
    [InlineData("solve method = «mesh»", 125, "`cells`")]
    [InlineData("«solve method = cells, method = auto»", 125, "comma")]
    [InlineData("initial u = «(x < 1)» * 2", 107, "if(")]
    [InlineData("domain «line((0, 0), (1, 1))»", 107, "closed shape")]
    [InlineData("exact «u_x» = 1\ninitial u = exact", 107, "exact u")]
    [InlineData("domain disk((0, 0), «1 + t»)", 108, "`t`")]
    [InlineData("domain polar(«1 + x»)", 108, "`x`")]
    [InlineData("initial u = «u + 1»", 108, "unknown")]
    [InlineData("equation u_t = «u_n»", 108, "boundary")]
    [InlineData("param a = «x»", 108, "`x`")]
    [InlineData("time 0 .. 1\n«time 0 .. 2»", 110, "line 1")]
    [InlineData("initial u = 0\n«initial u = 1»", 110, "line 1")]
    [InlineData("param a = «0» in (0, 1]\nequation D[a](u) = u_xx", 111, "(0, 1]")]
    [InlineData("param a = «1/0»", 111, "finite")]
    [InlineData("param a = 1 in «[2, 0]»", 112, "no number")]
    [InlineData("equation D[«3.5»](u) = u_xx", 114, "3.5")]
    [InlineData("equation D[«0»](u) = u_xx", 114, "(0, 3]")]
    [InlineData("«equation dt(u_ttt) = u_xx»", 114, "4")]
    [InlineData("«equation u_t = u_t + u_xx»", 115, "time derivative")]
    [InlineData("«equation D[2.5](u) = u_xx»", 116, "`initial u_t = ...` and `initial u_tt = ...`")]
    [InlineData("initial «2*u» = 1", 117, "`u_t`")]
    [InlineData("boundary on «lfet»: u = 1\nboundary on right, top, bottom: u = 0", 118, "`left`")]
    [InlineData("domain disk((0, 0), 1)\nboundary on «left»: u = 0", 118, "`outer`")]
    [InlineData("boundary on outer: u = 1\nboundary on top, «outer»: u = 0", 119, "line 1")]
    [InlineData("boundary u = 1\n«boundary u = 0»", 119, "Line 1")]
    [InlineData("«domain rectangle((0, 0), (1, 1))»\nboundary on left, right: u = 0", 120, "`bottom` and `top`")]
    [InlineData("«hole disk((0.5, 0.5), 0.1)»\nboundary on outer: u = 0", 120, "hole")]
    [InlineData("«boundary x = 0»", 121, "nothing of `u`")]
    [InlineData("initial u = «exact»\nboundary u = exact", 122, "exact u")]
    [InlineData("exact u = t\nmanufacture «g»", 123, "does not contain")]
    [InlineData("exact u = t\nmanufacture g\n«equation u_t = u * g»", 123, "term of its own")]
    [InlineData("time «1» .. 2", 124, "starts at 0")]
    [InlineData("time 0 .. «-1»", 124, "positive")]
    [InlineData("solve tolerance = «0»", 125, "between")]
    [InlineData("solve «classic(N = 10, K = 3)»", 125, "`M`")]
    [InlineData("solve classic(N = «10.5», M = 9, K = 3)", 125, "whole")]
    [InlineData("domain outline(«\"lake.csv\"»)\nboundary on shore: u = 0", 201, "no such file")]
    [InlineData("equation «du»/dt = u_xx", 101, "`u_t`")]
    [InlineData("boundary 2 * «du»/dn = 0", 101, "`u_n`")]
    [InlineData("initial «u0» = 1", 101, "`initial u =")]
    [InlineData("time 0 .. «T»", 101, "`param`")]
    [InlineData("domain «rectangle(0,0,2,1)»", 103, "`(x, y)`")]
    [InlineData("domain curve(«cos(t)», sin(t), 0, 2*pi)", 108, "`s`")]
    public void A_mistake_of_meaning_gives_one_located_message(string marked, int code, string words) => AssertOne(marked, code, words);

    [Theory]
    [InlineData("equation u_t = u_xx - v\n«equation v_t = v_xx»\ninitial u = 0\ninitial v = 1")]
    [InlineData("equation u_t = u_xx - «v» + v_xx")]
    [InlineData("equation D[«0.5 + x»](u) = u_xx")]
    [InlineData("equation u_t = «D[0.5](u_xx)»")]
    [InlineData("equation u_t = «u_xt»")]
    [InlineData("equation u_t = «dx(u_xx)»")]
    [InlineData("equation «D[0.5](u^2)» = u_xx")]
    [InlineData("equation «D[0.5](t * u)» = u_xx")]
    [InlineData("equation «dt(D[0.5](u))» = u_xx")]
    [InlineData("equation «D[0.3](D[0.5](u))» = u_xx")]
    [InlineData("«equation u * u_t = u_xx»")]
    [InlineData("«equation u_t + t * D[0.5](u) = u_xx»")]
    [InlineData("«equation u_t = u_xx * u_yy»")]
    [InlineData("«equation u_t = step(u_xx)»")]
    [InlineData("«equation u_t = u_xx + D[0.5](abs(sin(t)))»")]
    [InlineData("«boundary u_n = u^4»")]
    [InlineData("«boundary u_n + t * u = 0»")]
    [InlineData("«boundary u_t = u_n»")]
    public void What_is_valid_but_beyond_the_solver_says_so(string marked) => AssertOne(marked, 130, "not supported yet");

    [Theory]
    [InlineData("«equation u_t = u_xx + dt(step(t - 0.5))»")]
    [InlineData("«equation u_t = div(if(u > 1, 2, 1) * grad(u))»")]
    [InlineData("«equation u_t = u_xx + g»\nexact u = if(t < 0.5, x, 0)\nmanufacture g")]
    public void A_delta_function_is_refused_rather_than_lost(string marked) => AssertOne(marked, 131, "delta");

    [Fact]
    public void Several_mistakes_are_all_reported_in_order()
    {
        var compiled =
            Models.Compile(Models.With("param a = 2 in (0, 1)\nlet b = 3x\ninitial u = oops * sine(b) + b\nprobe (1, 2, 3)\ntime 1 .. 2"));
        Assert.Equal(
            [(1, "FPDE0111"), (2, "FPDE0003"), (3, "FPDE0101"), (3, "FPDE0102"), (4, "FPDE0107"), (5, "FPDE0124")],
            compiled.Diagnostics.Select(diagnostic => (diagnostic.Line, diagnostic.Code)));
    }

    [Theory]
    [InlineData("", "`domain`, `time`, `equation`, `initial` and `boundary`")]
    [InlineData("domain disk((0, 0), 1)\nequation u_t = u_xx\ninitial u = 0\nboundary u = 0", "`time 0 .. 1`")]
    public void Missing_statements_are_listed_together(string text, string words) =>
        Assert.Contains(words, Models.OnlyError(text).Message, StringComparison.Ordinal);

    [Fact]
    public void A_default_taken_from_another_param_warns_that_it_will_not_follow()
    {
        var compiled = Models.Compile(Models.With("param a = 1\nparam b = 2 * a"));
        Assert.Equal(("FPDE0113", false), (Assert.Single(compiled.Diagnostics).Code, compiled.Diagnostics[0].IsError));
        Assert.Contains("\"b\", 2.0,", compiled.Source, StringComparison.Ordinal);
    }

    private static void AssertOne(string marked, int code, string words)
    {
        int start = marked.IndexOf('«', StringComparison.Ordinal), length = marked.IndexOf('»', StringComparison.Ordinal) - start - 1;
        var error = Models.OnlyError(string.Concat(Models.With(marked).Split('«', '»')));
        var place = (marked[..start].Count(c => c == '\n') + 1, start - marked.LastIndexOf('\n', start), length);
        Assert.Equal(($"FPDE{code:D4}", place), (error.Code, (error.Line, error.Column, error.Length)));
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}
