using SaeTools.Engine.Releases;

namespace SaeTools.Engine.Tests;

public class RoundingTests
{
    [Fact]
    public void An_interval_never_shrinks_and_grows_by_less_than_a_step() => ForAll(200, draws =>
        {
            double value = 1e4 * draws.Normal();
            foreach (int digits in new[] { -3, 0, 1, 6 })
            {
                var rounding = new Rounding(digits);
                double step = Math.Pow(10, -digits);
                Assert.InRange(value - rounding.Down(value), 0, step);
                Assert.InRange(rounding.Up(value) - value, 0, step);
                Assert.Equal(rounding.Nearest(value), rounding.Down(rounding.Nearest(value)));
                Assert.Equal(rounding.Nearest(value), rounding.Up(rounding.Nearest(value)));
            }
        });

    [Fact]
    public void No_figure_is_minus_zero()
    {
        Assert.False(double.IsNegative(new Rounding(1).Nearest(-0.01)));
        Assert.False(double.IsNegative(new Rounding(1).Up(-0.01)));
    }

    [Theory]
    [InlineData(2_300, -2)]
    [InlineData(3.1, 0)]
    [InlineData(2.9, 1)]
    [InlineData(0.00012, 5)]
    [InlineData(0, 1)]
    public void Digits_follow_the_error_or_without_one_the_size(double error, int digits) =>
        Assert.Equal(digits, Rounding.Following([error], [123.456]).Digits);
}
