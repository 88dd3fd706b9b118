using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Tests;

public sealed class NewtonAscentTests
{
    [Fact]
    public void ItClimbsFromWhereTheDensityCurvesUpwards()
    {
        // Student's t in x − 3, whose curvature at its top is 4, and a normal of variance 1/4 in y − x.
        static double Height(double[] at) => -2 * Math.Log(1 + Math.Pow(at[0] - 3, 2)) - 2 * Math.Pow(at[1] - at[0], 2);

        Summit summit = NewtonAscent.Climb(Height, [-4, 1])!;

        Close([3, 3], summit.Point, 1e-5);
        Close(
            [0.25, 0.5],
            [summit.Axes.Sum(axis => axis[0] * axis[0]), summit.Axes.Sum(axis => axis[1] * axis[1])],
            1e-3
        );
    }

    [Fact]
    public void ADensityWithoutATopHasNoSummit() => Assert.Null(NewtonAscent.Climb(at => at[0], [0]));
}
