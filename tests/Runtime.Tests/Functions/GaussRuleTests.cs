using FracBem.Functions;

namespace FracBem.Tests.Functions;

public class GaussRuleTests
{
    [Theory]
    [InlineData(0, 0, 2.0)]
    [InlineData(-0.5, -0.5, 3.141592653589793)]
    [InlineData(-0.999, 0, 1000.6933874625797)]
    [InlineData(0, -0.3, 2.320721132446387)]
    [InlineData(0.7, -0.999999, 1624504.6422107366)]
    [InlineData(12, 0.5, 212.9704351359383)]
    public void A_rule_integrates_powers_up_to_twice_its_size(double a, double b, double total)
    {
        foreach (int n in new[] { 1, 2, 3, 8, 21, 64, 200 })
        {
            var rule = a == 0 && b == 0 ? GaussRule.Legendre(n) : GaussRule.Jacobi(n, a, b);
            Assert.Equal(rule.Nodes.Distinct().Order(), rule.Nodes);
            double moment = total, previous = 0;
            for (int power = 0; power < 2 * n; power++)
            {
                double sum = rule.Nodes.Zip(rule.Weights, (x, weight) => weight * Math.Pow((1 - x) / 2, power)).Sum();

                // The second term is the effect of rounding the nodes to doubles.
                Assert.Equal(1, sum / moment, 1e-14 + (2e-16 * power * previous / moment));
                previous = moment;
                moment *= (a + 1 + power) / (a + 1 + power + (b + 1));
            }
        }
    }
}
