namespace SaeTools.Engine.Diagnostics;

/// <summary>A test of one indicator's residuals. It is shared by all threads.</summary>
internal interface IResidualTest
{
    string Name { get; }

    /// <summary>The number of statistics that <see cref="Measure"/> gives.</summary>
    int Count { get; }

    /// <summary>
    /// Those that are ranked are studentised, so that their distribution depends little on the parameters.
    /// </summary>
    void Measure(Residuals residuals, Span<double> statistics);

    /// <param name="residuals">Of the fit itself.</param>
    /// <param name="ranks">One for each statistic.</param>
    Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies);
}
