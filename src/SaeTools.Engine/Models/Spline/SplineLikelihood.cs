using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// The likelihood of (s, λ₁, λ₂, …), with its scores and their information, in the terms of <see cref="SplineSystem"/>.
/// </summary>
internal sealed class SplineLikelihood : IConeLikelihood, IRefitter
{
    /// <summary>
    /// Z'PZ = (I − M⁻¹)/λ cancels when λ is small, and Z'WZ − Z'WC ΛM⁻¹Λ C'WZ when it is large. They change places
    /// where λ times a typical diagonal entry of Z'WZ has this value.
    /// </summary>
    private const double LargeLambda = 0.1;

    private readonly SplineDesign _design;
    private readonly int _size;

    /// <summary>REML integrates out all of C's coefficients, and ML only the random ones, which come first.</summary>
    private readonly int _order;

    /// <summary>M⁻¹, of that order.</summary>
    private readonly double[] _inverse;

    /// <summary>C'W²C.</summary>
    private readonly double[] _squaredGram;

    /// <summary>A row of C'WC or C'W²C, times Λ.</summary>
    private readonly double[] _scaledRow;

    /// <summary>A row of C'WC, times ΛM⁻¹Λ.</summary>
    private readonly double[] _solvedRow;

    /// <summary>That row times C'WZ.</summary>
    private readonly double[] _explained;
    private readonly double[] _refitPoint;

    public SplineLikelihood(SplineDesign design, Observations observations, FitMethod method, GramSeries? series = null)
    {
        _design = design;
        _size = design.Size;
        _order = method == FitMethod.REML ? design.Size : design.Effects;
        _inverse = new double[_size * _size];
        _squaredGram = new double[_size * _size];
        _scaledRow = new double[_order];
        _solvedRow = new double[_order];
        _explained = new double[_size];
        _refitPoint = new double[design.Terms.Length + 1];
        Equations = new SplineSystem(design, observations, series);
        Climber = new LikelihoodClimber(this, _refitPoint.Length);
    }

    /// <summary>Solved at the point last evaluated.</summary>
    public SplineSystem Equations { get; }

    public LikelihoodClimber Climber { get; }

    /// <summary>Where refits begin.</summary>
    public double[] Start { get; init; } = [];

    public void Project(ReadOnlySpan<double> metric, Span<double> point) => Cones.ProjectOnOrthant(metric, point);

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
    {
        if (!Equations.TrySolve(point))
            return double.NaN;
        Equations.Factor.Invert(_inverse, _order);

        // The climber needs only a guess at the curvature, so the information is taken as diagonal.
        information.Clear();
        (gradient[0], information[0]) = ByAreaVariance();
        for (int k = 1; k < point.Length; k++)
            (gradient[k], information[k * point.Length + k]) = BySplineVariance(k - 1, point[k]);
        return Equations.LogLikelihood(_order);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        Equations.Load(direct);
        Start.CopyTo(_refitPoint, 0);
        if (double.IsNaN(Climber.Climb(_refitPoint, LikelihoodClimber.RefitTolerance)))
            return false;
        Equations.Predict(result);
        return true;
    }

    /// <summary>The score ½(|Py|² − Σw + tr ΛM⁻¹Λ C'W²C), and the information, nearly ½Σw².</summary>
    private (double Score, double Information) ByAreaVariance()
    {
        double squaredWeights = Equations.SquaredGram(withLinear: _order == _size, _squaredGram);
        double score =
            Kernels.Dot(Equations.WeightedResidual, Equations.WeightedResidual) - Kernels.Sum(Equations.Weights);
        for (int i = 0; i < _order; i++)
        {
            Kernels.Multiply(Row(_squaredGram, i), Equations.Scale, _scaledRow);
            score += Equations.Scale[i] * Kernels.Dot(_scaledRow, Row(_inverse, i));
        }
        return (score / 2, squaredWeights / 2);
    }

    /// <summary>The score ½(|Z'Py|² − tr Z'PZ) and the information ½|Z'PZ|² of one spline's variance.</summary>
    [MethodImpl(Kernels.Hot)]
    private (double Score, double Information) BySplineVariance(int term, double lambda)
    {
        int from = _design.EffectStart[term];
        int to = _design.EffectStart[term + 1];
        int middle = (from + to) / 2;
        bool isLarge = lambda * Equations.Gram[middle * _size + middle] > LargeLambda;

        double score = 0;
        double information = 0;
        for (int i = from; i < to; i++)
        {
            if (!isLarge)
                SolveRow(i, from);
            double projected = isLarge ? Equations.Coefficients[i] / lambda : ProjectedResidual(i);
            score += projected * projected;
            for (int j = from; j <= i; j++)
            {
                double entry = isLarge ? EntryFromInverse(i, j, lambda) : EntryFromGram(i, j);
                if (j == i)
                    score -= entry;
                int copies = j == i ? 1 : 2;
                information += copies * entry * entry;
            }
        }
        return (score / 2, information / 2);
    }

    /// <summary>Entry i of Z'Py = Z'Wy − Z'WC · coefficients.</summary>
    private double ProjectedResidual(int i) =>
        Equations.Cross[i] - Kernels.Dot(Equations.Gram.AsSpan(i * _size, _size), Equations.Coefficients);

    private double EntryFromInverse(int i, int j, double lambda)
    {
        double identity = i == j ? 1 : 0;
        return (identity - _inverse[i * _size + j]) / lambda;
    }

    /// <summary>For the row i that was last solved.</summary>
    private double EntryFromGram(int i, int j) => Equations.Gram[i * _size + j] - _explained[j];

    /// <summary>Finds row i of Z'WC ΛM⁻¹Λ C'WZ, from that column up to the diagonal.</summary>
    private void SolveRow(int i, int from)
    {
        Kernels.Multiply(Row(Equations.Gram, i), Equations.Scale, _scaledRow);

        // The entries of a straight term stay 0.
        Array.Clear(_solvedRow);
        foreach (int k in Equations.BentTerms)
            SolveEntries(_design.EffectsOf(k));
        SolveEntries(_design.Effects.._order);
        Kernels.Multiply(_solvedRow, Equations.Scale, _solvedRow);
        RowDots.Compute(_solvedRow, Equations.Gram.AsSpan(from * _size), _size, _explained.AsSpan(from..(i + 1)));
    }

    private void SolveEntries(Range entries)
    {
        ReadOnlySpan<double> rows = _inverse.AsSpan(entries.Start.Value * _size);
        RowDots.Compute(_scaledRow, rows, _size, _solvedRow.AsSpan(entries));
    }

    private ReadOnlySpan<double> Row(double[] matrix, int i) => matrix.AsSpan(i * _size, _order);
}
