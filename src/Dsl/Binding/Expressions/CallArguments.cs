using FracBem.Dsl.Diagnostics;
using FracBem.Dsl.Syntax;
using static FracBem.Dsl.Text.Phrases;

namespace FracBem.Dsl.Binding.Expressions;

/// <summary>Checks the form of argument lists.</summary>
internal static class CallArguments
{
    /// <summary>The arguments of a call that takes neither labels nor boundary names.</summary>
    public static IReadOnlyList<ExpressionSyntax> Expect(this CallSyntax call, string usage, int least, int? most = null)
    {
        foreach (var argument in call.Arguments)
        {
            if (argument.Label is { } label)
            {
                string advice = call.Callee.Word == "if" ? "Compare with `<`, `<=`, `>` or `>=`." : $"Write `{call.Callee.Word}({usage})`.";
                throw new ModelErrorException(
                    Codes.WrongArguments, $"An argument of `{call.Callee.Word}` cannot contain `=`. {advice}", label.Span);
            }

            if (argument.Alias is { } alias && call.Callee.Word != "path")
            {
                throw new ModelErrorException(
                    Codes.WrongArguments, "`as` names a hole or a piece of a `path`, and nothing else.", alias.Span);
            }
        }

        int count = call.Arguments.Count;
        if (count >= least && count <= (most ?? least))
            return call.Children;
        bool lacksPoints = call.Callee.Word is "rectangle" or "disk" or "ellipse" or "line" or "arc"
            && !call.Children.Any(argument => argument is BracketSyntax);
        string hint = count < least ? "" : lacksPoints ? " A point goes in brackets, as `(x, y)`." : DecimalCommaHint(call.Children);
        throw new ModelErrorException(
            Codes.WrongArguments,
            $"`{call.Callee.Word}` is written `{call.Callee.Word}({usage})`, but has {count} argument{(count == 1 ? "" : "s")} here.{hint}",
            call.Span);
    }

    /// <summary>A sentence to append where a list is too long and two of its items look like one number with a comma.</summary>
    public static string DecimalCommaHint(IReadOnlyList<ExpressionSyntax> items)
    {
        for (int i = 1; i < items.Count; i++)
        {
            var (before, after) = (items[i - 1], items[i]);
            if (before.Span.End + 1 == after.Span.Start
                && before.DescendantsAndSelf().Any(part => IsWhole(part) && part.Span.End == before.Span.End)
                && after.DescendantsAndSelf().Any(part => IsWhole(part) && part.Span.Start == after.Span.Start))
            {
                return " A number has a decimal point, not a comma: "
                    + $"is {Quote($"{SyntaxPrinter.Print(before)},{SyntaxPrinter.Print(after)}")} one value?";
            }
        }

        return "";
    }

    private static bool IsWhole(ExpressionSyntax syntax) => syntax is NumberSyntax number && number.Value % 1 == 0;
}
