using MathNet.Numerics.Distributions;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>The statistics of one fit or refit. Each is studentised, so that its distribution depends little on the parameters.</summary>
/// <param name="Level">The t value of the mean of direct − estimate.</param>
/// <param name="Tilt">The t value of its slope on the estimate.</param>
/// <param name="Slope">Of the direct estimates on the model's.</param>
/// <param name="Wald">Σ(direct − estimate)²/(ψ + g₁).</param>
/// <param name="Spread">The Wald statistic less what fitting the area variance forces on it, over its standard deviation.</param>
/// <param name="Normality">Shapiro and Francia's W′.</param>
/// <param name="Curvature">The largest score statistic for a covariate's square and cube.</param>
internal readonly record struct ResidualStatistics(
    double Level,
    double Tilt,
    double Slope,
    double Wald,
    double Spread,
    double Normality,
    double Largest,
    int LargestRow,
    double Curvature,
    string? Curved
);

/// <summary>Computes statistics of one indicator's standardised residuals z = (y − θ)/√(s + ψ).</summary>
internal sealed class Residuals
{
    private readonly int[] _rows;
    private readonly int _offset;
    private readonly double[] _psi;
    private readonly (string Name, double[][] Directions)[] _bends;

    public Residuals(Indicator indicator, int index, IFittedModel model)
    {
        Prediction fit = model.Prediction;
        (_rows, _offset, _psi) = (
            [.. indicator.Observations.Rows],
            fit.Layout.Cell(index, 0),
            indicator.Observations.SamplingVariance
        );
        // Blom's positions.
        NormalScores =
        [
            .. Enumerable.Range(1, _rows.Length).Select(i => Normal.InvCDF(0, 1, (i - 0.375) / (_rows.Length + 0.25))),
        ];
        double[] weights =
        [
            .. _psi.Select(
                (psi, d) => indicator.Observations.IsObserved[d] ? 1 / (psi + fit.Variance[_offset + d]) : 0
            ),
        ];
        var regression = new WeightedRegression(Basis.Of(indicator.Design, indicator.Observations).Columns);
        // A fitted curve absorbs a square and a cube unevenly, which leaves the test miscalibrated for its covariate.
        IEnumerable<DesignColumn> straight = indicator.Design.Columns.Where(column =>
            column.IsQuantity && !model.Summary.Curves.Any(curve => curve.Term == column.Term!.Text)
        );
        _bends = regression.TryWeigh(weights)
            ?
            [
                .. straight
                    .Select(column => (column.Name, Directions: Bends(column, regression, weights)))
                    .Where(bend => bend.Directions.Length > 0),
            ]
            : [];
    }

    /// <summary>The observed areas.</summary>
    public IReadOnlyList<int> Rows => _rows;

    public double[] NormalScores { get; }

    public void Standardise(ReadOnlySpan<double> direct, Prediction fit, Span<double> z)
    {
        for (int i = 0; i < _rows.Length; i++)
            z[i] =
                (direct[_offset + _rows[i]] - fit.Synthetic[_offset + _rows[i]])
                / Math.Sqrt(_psi[_rows[i]] + fit.Variance[_offset + _rows[i]]);
    }

    /// <param name="z">Room for the residuals.</param>
    public ResidualStatistics Measure(ReadOnlySpan<double> direct, Prediction fit, Span<double> z)
    {
        z = z[.._rows.Length];
        Standardise(direct, fit, z);
        (double level, double tilt, double slope) = BiasRegression(direct, fit);
        (double wald, double spread) = Wald(direct, fit, z);
        (double curvature, string? curved, int largest) = (0, null, 0);
        foreach ((string name, double[][] directions) in _bends)
        {
            double score = 0;
            foreach (double[] direction in directions)
                score += Math.Pow(Kernels.Dot(z, direction), 2);
            (curvature, curved) = score >= curvature ? (score, name) : (curvature, curved);
        }
        for (int i = 1; i < z.Length; i++)
            largest = Math.Abs(z[i]) > Math.Abs(z[largest]) ? i : largest;
        double farthest = Math.Abs(z[largest]);

        z.Sort();
        double squares = Kernels.Dot(z, z) - Math.Pow(Kernels.Sum(z), 2) / z.Length;
        double normality =
            squares > 0
                ? Math.Pow(Kernels.Dot(z, NormalScores), 2) / (squares * Kernels.Dot(NormalScores, NormalScores))
                : 1;
        return new ResidualStatistics(
            level,
            tilt,
            slope,
            wald,
            spread,
            normality,
            farthest,
            _rows[largest],
            curvature,
            curved
        );
    }

    private (double Level, double Tilt, double Slope) BiasRegression(ReadOnlySpan<double> direct, Prediction fit)
    {
        double meanX = 0,
            meanR = 0,
            xx = 0,
            xr = 0,
            rr = 0,
            n = _rows.Length;
        foreach (int d in _rows)
            (meanX, meanR) = (
                meanX + fit.Estimate[_offset + d] / n,
                meanR + (direct[_offset + d] - fit.Estimate[_offset + d]) / n
            );
        foreach (int d in _rows)
        {
            double x = fit.Estimate[_offset + d] - meanX,
                r = direct[_offset + d] - fit.Estimate[_offset + d] - meanR;
            (xx, xr, rr) = (xx + x * x, xr + x * r, rr + r * r);
        }
        // Estimates that differ only by rounding have no slope.
        bool varies = xx > 1e-18 * (rr + n * meanX * meanX * 1e-8);
        return rr > 0
            ? (meanR * n / Math.Sqrt(rr), varies ? xr / Math.Sqrt(xx * rr / n) : 0, varies ? 1 + xr / xx : double.NaN)
            : (0, 0, 1);
    }

    /// <summary>The statistic is near Σcz² with c = ψ/(ψ + 2s). A positive ŝ makes Σw(z² − 1) about 0, so that part of c is taken out.</summary>
    private (double Wald, double Spread) Wald(ReadOnlySpan<double> direct, Prediction fit, ReadOnlySpan<double> z)
    {
        double wald = 0,
            cc = 0,
            cw = 0,
            ww = 0,
            cz = 0,
            wz = 0;
        for (int i = 0; i < _rows.Length; i++)
        {
            (int cell, double psi) = (_offset + _rows[i], _psi[_rows[i]]);
            double s = fit.Variance[cell],
                c = psi / (psi + 2 * s),
                w = s > 0 ? s / (psi + s) : 0,
                excess = z[i] * z[i] - 1;
            wald += Math.Pow(direct[cell] - fit.Estimate[cell], 2) / (psi + fit.G1[cell]);
            (cc, cw, ww, cz, wz) = (cc + c * c, cw + c * w, ww + w * w, cz + c * excess, wz + w * excess);
        }
        double part = ww > 0 ? cw / ww : 0,
            left = cc - part * cw;
        return (wald, left > 1e-9 * cc ? (cz - part * wz) / Math.Sqrt(2 * left) : 0);
    }

    /// <summary>x² and x³ less what the design explains, orthonormal on the scale of z. One that the design holds is left out.</summary>
    private double[][] Bends(DesignColumn column, WeightedRegression regression, double[] weights)
    {
        double mean = _rows.Average(d => column.Values[d]),
            range = _rows.Max(d => Math.Abs(column.Values[d] - mean));
        List<double[]> directions = [];
        for (int power = 2; power <= 3; power++)
        {
            double[] bend =
                [.. column.Values.Select((x, d) => weights[d] > 0 ? Math.Pow((x - mean) / range, power) : 0)],
                explained = new double[bend.Length];
            regression.Fit(bend, weights, explained);
            double[] direction = [.. _rows.Select(d => (bend[d] - explained[d]) * Math.Sqrt(weights[d]))];
            foreach (double[] earlier in directions)
                Kernels.AddScaled(direction, -Kernels.Dot(direction, earlier), earlier, direction);
            double squares = Kernels.Dot(direction, direction);
            if (squares > 1e-12 * _rows.Sum(d => bend[d] * bend[d] * weights[d]))
                directions.Add(Array.ConvertAll(direction, value => value / Math.Sqrt(squares)));
        }
        return [.. directions];
    }
}
