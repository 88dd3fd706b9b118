using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>
/// The fitted steps as a linear design, for x'Qx. A term can have nearly as many steps as there are areas, so the
/// one with the most is swept out by its weighted means, and only the other "side" columns enter a matrix.
/// </summary>
internal sealed class StepDesign
{
    private readonly Basis _linear;
    private readonly (MonotoneTerm Term, int[] StepOfKnot)[] _terms;
    private readonly double[] _stepWeights,
        _means;
    private readonly List<(int Column, double Value)> _row = [];

    public StepDesign(Basis linear, MonotoneTerm[] terms, MonotoneEquation fitted, double[] weights)
    {
        _linear = linear;
        _terms =
        [
            .. terms
                .Select((term, k) => (term, StepsOf(fitted.Cones[k].Levels, fitted.SmallestJump)))
                .OrderByDescending(pair => pair.Item2[^1]),
        ];
        int steps = _terms[0].StepOfKnot[^1] + 1,
            size = Size = linear.Count - 1 + _terms.Skip(1).Sum(pair => pair.StepOfKnot[^1]);
        if (size > Limits.MonotoneSideSteps || (long)size * steps > Limits.DesignCells / 10)
            throw Limits.Exceeded(
                "The monotone fit",
                Limits.MonotoneSideSteps,
                "steps outside its largest term",
                "Data this precise are better served by s()."
            );

        (_stepWeights, _means) = (new double[steps], new double[steps * size]);
        double[] matrix = new double[size * size];
        for (int d = 0; d < weights.Length; d++)
        {
            int step = _terms[0].StepOfKnot[_terms[0].Term.Knot[d]];
            _stepWeights[step] += weights[d];
            foreach ((int i, double a) in SideRow(d))
            {
                _means[step * size + i] += weights[d] * a;
                foreach ((int j, double b) in _row)
                    matrix[i * size + j] += weights[d] * a * b;
            }
        }
        // Two terms can step between the same two areas; a trace of ridge keeps the matrix regular.
        for (int i = 0; i < size; i++)
            matrix[i * size + i] *= 1 + 1e-10;
        for (int step = 0; step < steps; step++)
        {
            Span<double> mean = _means.AsSpan(step * size, size);
            for (int i = 0; i < size; i++)
                mean[i] /= _stepWeights[step];
            for (int i = 0; i < size; i++)
                Kernels.AddScaled(
                    matrix.AsSpan(i * size, size),
                    -_stepWeights[step] * mean[i],
                    mean,
                    matrix.AsSpan(i * size)
                );
        }
        var factor = new Cholesky(size);
        Covariance = factor.TryFactor(matrix, size)
            ? factor.Inverse()
            : throw UnivariateFit.NotConverged("monotone fit");
    }

    /// <summary>The number of side columns: the linear ones after the intercept come first.</summary>
    public int Size { get; }

    /// <summary>Of the side columns' coefficients.</summary>
    public double[] Covariance { get; }

    /// <summary>x'Qx = Σ a²/W over the area's main steps + (z − z̄)' S⁻¹ (z − z̄), expanded so that z stays sparse.</summary>
    public double[] Leverage(int areas)
    {
        int size = Size,
            steps = _stepWeights.Length;
        double[] solved = new double[_means.Length],
            leverage = new double[areas];
        for (int i = 0; i < solved.Length; i++)
            solved[i] = Kernels.Dot(_means.AsSpan(i / size * size, size), Covariance.AsSpan(i % size * size));
        double Form(int a, int b) => Kernels.Dot(_means.AsSpan(a * size, size), solved.AsSpan(b * size));
        double[] own = [.. Enumerable.Range(0, steps).Select(step => 1 / _stepWeights[step] + Form(step, step))];

        for (int d = 0; d < areas; d++)
        {
            (int low, int high, double share) = Place(_terms[0], d);
            double sum =
                (1 - share) * (1 - share) * own[low]
                + (share > 0 ? share * share * own[high] + 2 * share * (1 - share) * Form(low, high) : 0);
            foreach ((int i, double a) in SideRow(d))
            {
                sum -= 2 * a * ((1 - share) * solved[low * size + i] + share * solved[high * size + i]);
                foreach ((int j, double b) in _row)
                    sum += a * b * Covariance[i * size + j];
            }
            leverage[d] = Math.Max(0, sum);
        }
        return leverage;
    }

    private List<(int Column, double Value)> SideRow(int area)
    {
        _row.Clear();
        int offset = _linear.Count - 1;
        for (int j = 0; j < offset; j++)
            _row.Add((j, _linear.Columns[j + 1][area]));
        for (int k = 1; k < _terms.Length; offset += _terms[k++].StepOfKnot[^1])
        {
            // A side term's first step is its base level.
            (int low, int high, double share) = Place(_terms[k], area);
            if (low > 0)
                _row.Add((offset + low - 1, 1 - share));
            if (share > 0)
                _row.Add((offset + high - 1, share));
        }
        return _row;
    }

    private static (int Low, int High, double Share) Place((MonotoneTerm Term, int[] StepOfKnot) curve, int area)
    {
        int knot = curve.Term.Knot[area],
            low = curve.StepOfKnot[knot];
        return curve.Term.Fraction[area] > 0 && curve.StepOfKnot[knot + 1] > low
            ? (low, low + 1, curve.Term.Fraction[area])
            : (low, low, 0);
    }

    private static int[] StepsOf(double[] levels, double smallestJump)
    {
        int[] steps = new int[levels.Length];
        for (int k = 1; k < levels.Length; k++)
            steps[k] = steps[k - 1] + (levels[k] - levels[k - 1] > smallestJump ? 1 : 0);
        return steps;
    }
}
