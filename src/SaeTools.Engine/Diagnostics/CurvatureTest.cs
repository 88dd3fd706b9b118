using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Tests the largest score statistic for a straight term's square and cube.</summary>
internal sealed class CurvatureTest : IResidualTest
{
    /// <summary>A power with less than this share of its squares left beside the design is already in it.</summary>
    private const double Explained = 1e-12;

    private readonly List<Bend> _bends = [];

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
        _bends.AddRange(
            indicator
                .Design.Columns.Where(IsStraight)
                .Select(column => new Bend(column, Directions(column, residuals.Rows, regression, weights)))
                .Where(bend => bend.Directions.Count > 0)
        );
    }

    public string Name => "Curvature";

    public int Count => 1;

    public bool HasTerms => _bends.Count > 0;

    public void Measure(Residuals residuals, Span<double> statistics)
    {
        statistics[0] = 0;
        foreach (Bend bend in _bends)
            statistics[0] = Math.Max(statistics[0], bend.Score(residuals.Z));
    }

    public Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies)
    {
        Bend worst = _bends.MaxBy(bend => bend.Score(residuals.Z))!;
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

    /// <summary>
    /// x² and x³ less what the design explains, orthonormal on the scale of z. One that the design holds is left out.
    /// </summary>
    private static List<double[]> Directions(
        DesignColumn column,
        int[] rows,
        WeightedRegression regression,
        double[] weights
    )
    {
        double mean = rows.Average(row => column.Values[row]);
        double range = rows.Max(row => Math.Abs(column.Values[row] - mean));
        List<double[]> directions = [];
        for (int power = 2; power <= 3; power++)
        {
            double[] bend = new double[weights.Length];
            foreach (int row in rows)
                bend[row] = Math.Pow((column.Values[row] - mean) / range, power);
            double[] explained = new double[bend.Length];
            regression.Fit(bend, weights, explained);

            double[] direction = [.. rows.Select(row => (bend[row] - explained[row]) * Math.Sqrt(weights[row]))];
            foreach (double[] earlier in directions)
                Kernels.AddScaled(direction, -Kernels.Dot(direction, earlier), earlier, direction);
            double squaresLeft = Kernels.Dot(direction, direction);
            double squares = rows.Sum(row => bend[row] * bend[row] * weights[row]);
            if (squaresLeft > Explained * squares)
                directions.Add(Array.ConvertAll(direction, value => value / Math.Sqrt(squaresLeft)));
        }
        return directions;
    }

    private sealed record Bend(DesignColumn Column, List<double[]> Directions)
    {
        public double Score(double[] z)
        {
            double score = 0;
            foreach (double[] direction in Directions)
                score += Math.Pow(Kernels.Dot(z, direction), 2);
            return score;
        }
    }
}
