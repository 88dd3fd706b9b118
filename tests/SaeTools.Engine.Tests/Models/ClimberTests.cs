using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Tests;

public class ClimberTests
{
    [Fact]
    public void A_step_that_a_failed_projection_sends_downhill_is_aimed_again()
    {
        var climber = new LikelihoodClimber(new Parabola(), 1);
        double[] point = [Parabola.Top + 0.3];

        double height = climber.Climb(point, LikelihoodClimber.RefitTolerance);

        Assert.Equal(0, height, 1e-7);
        Assert.InRange(climber.Steps, 1, 30);
    }

    /// <summary>Its information is twice its curvature, and its projection fails in any other metric.</summary>
    private sealed class Parabola : IConeLikelihood
    {
        public const double Top = 1;
        private const double Information = 2;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
        {
            double distance = point[0] - Top;
            gradient[0] = -distance;
            information[0] = Information;
            return -distance * distance / 2;
        }

        public void Project(ReadOnlySpan<double> metric, Span<double> point)
        {
            if (metric[0] != Information)
                point[0] += 1;
        }
    }
}
