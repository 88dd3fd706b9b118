using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Linear;

namespace SaeTools.Engine.Tests;

public class LinearProgressTests
{
    [Fact]
    public void The_search_and_the_intervals_each_say_what_they_are_doing()
    {
        Problem problem = Problem.Draw(new Draws(1), 40, variance: 1);
        (_, Design design, Observations observations) = ((ModelRun)Fit(problem.Table, "y ~ x").Origin).Indicators[0];
        var context = new RunContext();

        LinearFit fit = LinearModel.Fit(design, observations, FitMethod.REML, context);
        Assert.Equal(new Progress("Fitting the area variance", 1), context.Progress);

        fit.ExpectedSquaredError(context);
        Assert.Equal("Allowing for the variance's uncertainty", context.Progress!.Activity);
    }
}
