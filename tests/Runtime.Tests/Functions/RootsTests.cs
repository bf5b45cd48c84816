using FracBem.Functions;

namespace FracBem.Tests.Functions;

public class RootsTests
{
    [Fact]
    public void Sign_changes_are_found_to_full_precision()
    {
        var (changes, minima) = Roots.Scan(Math.Sin, 0, 10);
        Assert.Equal([Math.PI, 2 * Math.PI, 3 * Math.PI], changes);
        Assert.Empty(minima);
    }

    [Fact]
    public void A_zero_on_a_sample_is_found_once() => Assert.Equal([0.5], Roots.Scan(s => s - 0.5, 0, 1).SignChanges);

    [Fact]
    public void A_jump_is_located_to_the_last_bit() => Assert.Equal(0.3, Roots.Between(s => s >= 0.3 ? 1 : -1, 0, 1));

    [Fact]
    public void Two_sign_changes_between_samples_are_both_found() =>
        Assert.Equal([0.3001, 0.3002], Roots.Scan(s => (s - 0.3001) * (s - 0.3002), 0, 1).SignChanges);

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(0.999)]
    public void A_touch_is_a_minimum(double place)
    {
        var (changes, minima) = Roots.Scan(s => -1e9 * (s - place) * (s - place), 0, 1);
        Assert.Empty(changes);
        Assert.Equal(place, Assert.Single(minima), 1e-14);
    }

    [Fact]
    public void Constants_slopes_and_NaNs_have_nothing_to_find()
    {
        foreach (var function in new Func<double,
            double>[] { _ => 0, s => Math.Pow(Math.Sin(s), 2) + Math.Pow(Math.Cos(s), 2), s => s, s => Math.Sqrt(s - 0.4) + 1 })
        {
            var (changes, minima) = Roots.Scan(function, 0, 1);
            Assert.Empty(changes.Concat(minima));
        }
    }
}
