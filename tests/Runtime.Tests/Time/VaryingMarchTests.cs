using FracBem.LinearAlgebra;
using FracBem.Time.Stepping;
using FracBem.Time.Systems;
using static FracBem.Tests.Time.Systems;

namespace FracBem.Tests.Time;

public class VaryingMarchTests
{
    [Theory]
    [InlineData(1, 0.1, 1e-10)]
    [InlineData(20, 1e-8, 1e-6)]
    [InlineData(1e4, 1e-3, 1e-3)]
    public void Logistic_growth_leaves_its_unstable_state(double rate, double seed, double tolerance) =>
        Reaction(1, (y, _) => rate * y * (1 - y), seed)
            .Meets(Goal(tolerance, 0.9, 1, 5) with { Scale = 1 }, t => 1 / (1 + (((1 / seed) - 1) * Math.Exp(-rate * t))));

    [Theory]
    [InlineData(0.1, 0.1)]
    [InlineData(0.7, 0.7)]
    [InlineData(0.9, 0.5)]
    [InlineData(1.5, 1.5)]
    [InlineData(1.8, 2.1)]
    public void A_cubic_reaction_with_a_singular_source_meets_the_tolerance(double order, double power)
    {
        double Exact(double t) => 1 + Math.Pow(t, power);
        foreach (double tolerance in new[] { 1e-4, 1e-7, 1e-10 })
        {
            Reaction(order, (y, t) => CaputoOfPower(order, power, t) + Math.Pow(Exact(t), 3) - (y * y * y), 1)
                .Meets(Goal(tolerance, 0.1, 1), Exact, peak: 2);
        }
    }

    [Theory]
    [InlineData(1.4, 1.7, 7e4)]
    [InlineData(2, 1.7, 3)]
    [InlineData(2.6, 2.3, 3)]
    public void A_start_from_zero_with_no_scale_is_as_accurate(double order, double power, double rate) =>
        Reaction(order, (y, t) => CaputoOfPower(order, power, t) + (rate * (Math.Pow(t, 3 * power) - (y * y * y))))
            .Meets(Goal(1e-7, 0.1, 1), t => Math.Pow(t, power));

    [Fact]
    public void A_reaction_that_saturates_is_judged_by_its_true_size() =>
        Reaction(1, (y, _) => 1 - (1e8 * y * y)).Meets(Goal(1e-7, 1), _ => 1e-4, peak: 1e-4);

    [Fact]
    public void Diffusion_that_varies_by_a_factor_in_time_takes_few_products()
    {
        var linear = new ModalProblem(1, ModalProblem.Series(12, k => new Mode(k * k, 1.0 / k)));
        var system = linear.System();
        double[] Term(double[] z, double t) =>
            [.. system.Stiffness.Times(Matrix.OfColumn(z)).Data.Select(f => -0.9 * Math.Sin(9 * t) * f)];
        var terms = new FunctionTerms(Term, 12) { IsLinear = true };
        var solution = (system with { Varying = terms }).Meets(Goal(1e-7, 0.5, 2), t => linear.Exact(t + (0.1 * (1 - Math.Cos(9 * t))))[0]);
        Assert.InRange(terms.Calls, 1, 7 * solution.WindowEnds.Count);
    }

    [Fact]
    public void A_pendulum_keeps_its_phase()
    {
        // From rest at a right angle, the period is 4 K(1/2).
        const double Period = 4 * 1.8540746773013719;
        Reaction(2, (y, _) => -Math.Sin(y), Math.PI / 2).Meets(Goal(1e-7, 50.25 * Period), _ => 0, Math.PI / 2);
    }

    [Fact]
    public void A_coefficient_may_depend_on_time()
    {
        var terms = new FunctionTerms((y, t) => [-30 * Math.Cos(40 * t) * y[0]], 1) { IsLinear = true };
        var system = Scalar(1, 0, _ => 0, 1) with { Varying = terms };
        system.Meets(Goal(1e-8, 0.5, 2), t => Math.Exp(-0.75 * Math.Sin(40 * t)), Math.Exp(0.75));
    }

    [Fact]
    public void Newton_steps_that_leave_the_domain_of_the_terms_are_recovered_from() =>
        Reaction(1, (y, _) => -Math.Sqrt(y), 1).Meets(Goal(1e-8, 1, 1.99), t => Math.Pow(1 - (t / 2), 2));

    [Theory]
    [InlineData(1, 2, 1, 1e-6)]
    [InlineData(1, 5, 0.25, 1e-6)]
    [InlineData(0.5, 2, 0.1763, 2e-3)]
    public void A_blow_up_stops_at_its_time(double order, double power, double time, double within)
    {
        var solution = Reaction(order, (y, _) => Math.Pow(y, power), 1).March(Goal(1e-6, 3));
        Assert.Equal(TimeStop.BlowUp, solution.Stop);
        Assert.Equal(time, solution.ReachedTime, within);
    }

    [Fact]
    public void A_solution_that_ceases_to_exist_stops_there()
    {
        var solution = Reaction(1, (y, _) => -1 / y, 1).March(Goal(1e-6, 1));
        Assert.Equal(TimeStop.NoConvergence, solution.Stop);
        Assert.Equal(0.5, solution.ReachedTime, 1e-5);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    public void All_the_diffusion_may_be_in_the_varying_terms(double order)
    {
        // D[order] u = (u^2 / 2)'' + source by differences, which are exact for u = (1 + t^order) (1 + x).
        const int Count = 24;
        const double Step = 1.0 / (Count + 1);
        Matrix mass = new(Count, Count + 2), initial = new(Count + 2, 1);
        Matrix.Identity(Count).CopyTo(mass);
        for (int i = 0; i < Count; i++)
            initial[i, 0] = 1 + ((i + 1) * Step);
        (initial[Count, 0], initial[Count + 1, 0]) = (1, 2);
        double Size(double t) => 1 + Math.Pow(t, order);
        double Term(double[] u, int i, double t) =>
            ((Math.Pow(u[i == 0 ? Count : i - 1], 2) - (2 * u[i] * u[i]) + Math.Pow(u[i == Count - 1 ? Count + 1 : i + 1], 2))
                / (2 * Step * Step))
            + (CaputoOfPower(order, order, 1) * initial[i, 0]) - Math.Pow(Size(t), 2);
        var terms = new FunctionTerms((u, t) => [.. Enumerable.Range(0, Count).Select(i => Term(u, i, t))], Count);
        var system = new SemiDiscreteSystem
        {
            Operators = [new([new(order, 1)], mass)],
            Stiffness = new Matrix(Count, Count + 2),
            Observer = mass.RowRange(9, 10),
            Initial = initial,
            Signals = (t, values) => (values[0], values[1]) = (Size(t), 2 * Size(t)),
            Varying = terms,
        };
        var solution = system.Meets(Goal(1e-7, 0.2, 1), t => Size(t) * initial[9, 0], peak: 4);
        Assert.InRange(terms.Calls, 1, 16 * solution.WindowEnds.Count);
    }
}
