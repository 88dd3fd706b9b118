using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Tests the largest score statistic for a straight term's square and cube.</summary>
internal sealed class CurvatureTest : IResidualTest
{
    private readonly List<PolynomialContrast> _contrasts = [];

    public CurvatureTest(Indicator indicator, FitSummary summary, Residuals residuals)
    {
        double[] weights = new double[indicator.Observations.Areas];
        for (int i = 0; i < residuals.Count; i++)
            weights[residuals.Rows[i]] = 1 / (residuals.SamplingVariance[i] + residuals.Variance[i]);
        var regression = new WeightedRegression(Basis.Of(indicator.Design, indicator.Observations).Columns);
        if (!regression.TryWeigh(weights))
            return;

        // A fitted curve absorbs a square and a cube unevenly, which leaves the test miscalibrated for its covariate.
        bool IsStraight(DesignColumn column) =>
            column.IsQuantity && !summary.Curves.Any(curve => curve.Term == column.Term!.Text);
        int[] rows = residuals.Rows;
        _contrasts.AddRange(
            indicator
                .Design.Columns.Where(IsStraight)
                .Select(column =>
                    PolynomialContrast.Of(column, rows, power => BeyondDesign(power, rows, regression, weights))
                )
                .Where(contrast => contrast.Directions.Count > 0)
        );
    }

    public string Name => "Curvature";

    public int Count => 1;

    public bool HasTerms => _contrasts.Count > 0;

    public void Measure(Residuals residuals, Span<double> statistics)
    {
        statistics[0] = 0;
        foreach (PolynomialContrast contrast in _contrasts)
            statistics[0] = Math.Max(statistics[0], contrast.Score(residuals.Z));
    }

    public Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies)
    {
        PolynomialContrast worst = _contrasts.MaxBy(contrast => contrast.Score(residuals.Z))!;
        double[] explained = new double[residuals.Count];
        foreach (double[] direction in worst.Directions)
            Kernels.AddScaled(explained, Kernels.Dot(residuals.Z, direction), direction, explained);
        return new Finding(
            ranks[0].Seen,
            ranks[0].UpperTail,
            residuals.EffectOfExplaining(explained),
            $"The residuals curve with {worst.Column.Name}",
            remedies.ForCurve(worst.Column)
        )
        {
            IsCause = true,
        };
    }

    private static (double[] Left, double Squares) BeyondDesign(
        double[] power,
        int[] rows,
        WeightedRegression regression,
        double[] weights
    )
    {
        double[] inAllRows = new double[weights.Length];
        for (int i = 0; i < rows.Length; i++)
            inAllRows[rows[i]] = power[i];
        double[] explained = new double[weights.Length];
        regression.Fit(inAllRows, weights, explained);

        double[] left = [.. rows.Select(row => (inAllRows[row] - explained[row]) * Math.Sqrt(weights[row]))];
        double squares = rows.Sum(row => inAllRows[row] * inAllRows[row] * weights[row]);
        return (left, squares);
    }
}
