using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>
/// The fitted steps as a linear design, for x'Qx. A term can have nearly as many steps as there are areas, so the
/// one with the most is swept out by its weighted means, and only the other "side" columns enter a matrix.
/// </summary>
internal sealed class StepDesign
{
    /// <summary>Two terms can step between the same two areas; this trace of ridge keeps the matrix regular.</summary>
    private const double Ridge = 1e-10;

    /// <summary>The means have a cell for each main step and side column, and are kept well below a design.</summary>
    private const long MostMeans = Limits.DesignCells / 10;

    private readonly Basis _linear;
    private readonly StepCurve _main;
    private readonly StepCurve[] _sides;

    /// <summary>W: the sum of the weights on each main step.</summary>
    private readonly double[] _stepWeights;

    /// <summary>z̄: a row for each main step, with the weighted means of the side columns.</summary>
    private readonly double[] _means;

    /// <summary>The workspace of <see cref="SideRow"/>.</summary>
    private readonly List<(int Column, double Value)> _row = [];

    public StepDesign(Basis linear, MonotoneTerm[] terms, MonotoneEquation fitted, double[] weights)
    {
        StepCurve[] curves =
        [
            .. terms
                .Zip(fitted.Cones, (term, cone) => new StepCurve(term, cone.Levels, fitted.SmallestJump))
                .OrderByDescending(curve => curve.Jumps),
        ];
        _linear = linear;
        _main = curves[0];
        _sides = curves[1..];
        Size = linear.Count - 1 + _sides.Sum(curve => curve.Jumps);
        int steps = _main.Jumps + 1;
        if (Size > Limits.MonotoneSideSteps || (long)Size * steps > MostMeans)
            throw Limits.Exceeded(
                "The monotone fit",
                Limits.MonotoneSideSteps,
                "steps outside its largest term",
                "Data this precise are better served by s()."
            );

        _stepWeights = new double[steps];
        _means = new double[steps * Size];
        var factor = new Cholesky(Size);
        if (!factor.TryFactor(SumWithinSteps(weights), Size))
            throw UnivariateFit.NotConverged("monotone fit");
        Covariance = factor.Inverse();
    }

    /// <summary>The number of side columns: the linear ones after the intercept come first.</summary>
    public int Size { get; }

    /// <summary>S⁻¹, of the side columns' coefficients.</summary>
    public double[] Covariance { get; }

    /// <summary>
    /// x'Qx = Σ a²/W + (z − z̄)'S⁻¹(z − z̄), for an area with shares a of the main steps and side columns z. The form
    /// is expanded, so that z stays sparse.
    /// </summary>
    public double[] Leverage(int areas)
    {
        int steps = _stepWeights.Length;
        double[] solvedMeans = new double[_means.Length];
        for (int step = 0; step < steps; step++)
        {
            for (int i = 0; i < Size; i++)
                solvedMeans[step * Size + i] = Kernels.Dot(Means(step), Covariance.AsSpan(i * Size));
        }
        double MeansForm(int step, int other) => Kernels.Dot(Means(step), solvedMeans.AsSpan(other * Size));
        double[] ofStep = [.. _stepWeights.Select((weight, step) => 1 / weight + MeansForm(step, step))];

        double[] leverage = new double[areas];
        for (int d = 0; d < areas; d++)
        {
            // Σ a²/W + z̄'S⁻¹z̄
            (int low, int high, double share) = _main.Place(d);
            double lowShare = 1 - share;
            double sum = lowShare * lowShare * ofStep[low];
            if (share > 0)
                sum += share * share * ofStep[high] + 2 * share * lowShare * MeansForm(low, high);

            // −2z'S⁻¹z̄ + z'S⁻¹z
            List<(int Column, double Value)> row = SideRow(d);
            foreach ((int i, double first) in row)
            {
                double solvedMean = lowShare * solvedMeans[low * Size + i] + share * solvedMeans[high * Size + i];
                sum -= 2 * first * solvedMean;
                foreach ((int j, double second) in row)
                    sum += first * second * Covariance[i * Size + j];
            }
            leverage[d] = Math.Max(0, sum);
        }
        return leverage;
    }

    /// <summary>S = Σ wzz' − Σ W z̄z̄'. It also fills in the steps' weights and means.</summary>
    private double[] SumWithinSteps(double[] weights)
    {
        double[] matrix = new double[Size * Size];
        double[] stepSums = new double[_means.Length];
        for (int d = 0; d < weights.Length; d++)
        {
            int step = _main.Place(d).Low;
            _stepWeights[step] += weights[d];
            List<(int Column, double Value)> row = SideRow(d);
            foreach ((int i, double first) in row)
            {
                stepSums[step * Size + i] += weights[d] * first;
                foreach ((int j, double second) in row)
                    matrix[i * Size + j] += weights[d] * first * second;
            }
        }
        for (int i = 0; i < Size; i++)
            matrix[i * Size + i] *= 1 + Ridge;

        for (int step = 0; step < _stepWeights.Length; step++)
        {
            Span<double> means = Means(step);
            for (int i = 0; i < Size; i++)
                means[i] = stepSums[step * Size + i] / _stepWeights[step];
            for (int i = 0; i < Size; i++)
            {
                Span<double> matrixRow = matrix.AsSpan(i * Size, Size);
                Kernels.AddScaled(matrixRow, -_stepWeights[step] * means[i], means, matrixRow);
            }
        }
        return matrix;
    }

    private Span<double> Means(int step) => _means.AsSpan(step * Size, Size);

    /// <summary>The side columns in which an area need not be 0. The next call overwrites the list.</summary>
    private List<(int Column, double Value)> SideRow(int area)
    {
        _row.Clear();
        int slopes = _linear.Count - 1;
        for (int j = 0; j < slopes; j++)
            _row.Add((j, _linear.Columns[j + 1][area]));

        int firstColumn = slopes;
        foreach (StepCurve curve in _sides)
        {
            // A side term's step 0 is its base level, and has no column.
            (int low, int high, double share) = curve.Place(area);
            if (low > 0)
                _row.Add((firstColumn + low - 1, 1 - share));
            if (share > 0)
                _row.Add((firstColumn + high - 1, share));
            firstColumn += curve.Jumps;
        }
        return _row;
    }
}
