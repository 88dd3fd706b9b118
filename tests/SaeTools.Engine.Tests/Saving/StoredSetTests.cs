using System.Reflection;
using SaeTools.Engine.Saving;

namespace SaeTools.Engine.Tests;

public class StoredSetTests
{
    /// <summary>Loading does not repeat a bootstrap, so whatever one changes in a set must be stored.</summary>
    [Theory]
    [InlineData("log")]
    [InlineData("binomial")]
    [InlineData("two indicators, log")]
    public void The_stored_figures_are_all_that_a_bootstrap_changes(string model)
    {
        EstimateSet fit = EveryModel.Of(model, "ratio");
        EstimateSet bootstrapped = Bootstrapped(fit, 5, run: 0);

        EstimateSet loaded = StoredSet.Of(bootstrapped).Over(fit);

        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        Assert.All(typeof(EstimateSet).GetProperties(Any).Where(property => property.CanWrite), property =>
            Assert.Equal(property.GetValue(bootstrapped), property.GetValue(loaded))
        );
    }
}
