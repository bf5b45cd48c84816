using FracBem.Dsl.Binding.Expressions;
using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Parsing;
using FracBem.Dsl.Symbolics.Expressions;
using FracBem.Dsl.Syntax;
using FracBem.Dsl.Text;

namespace FracBem.Dsl.Tests.Support;

/// <summary>Parses and binds lone expressions. Those of one instance share an algebra, so equal ones are the same object.</summary>
internal sealed class Formulas
{
    private readonly NameBinder _names;

    public Formulas(string declarations = "param a = 0.7")
    {
        var diagnostics = new DiagnosticBag(new SourceFile("test.fpde", declarations));
        _names = new NameBinder(ModelParser.Parse(diagnostics, default), new Algebra(), diagnostics);
    }

    public Expr this[string text] => _names.In(Scope.Plain).Scalar(Parse(text));

    public static ExpressionSyntax Parse(string text)
    {
        var diagnostics = new DiagnosticBag(new SourceFile("test.fpde", "let e = " + text));
        var statements = ModelParser.Parse(diagnostics, default);
        Assert.Empty(diagnostics.InTextOrder());
        return Assert.IsType<LetSyntax>(Assert.Single(statements)).Value;
    }
}
