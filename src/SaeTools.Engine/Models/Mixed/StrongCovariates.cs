using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// One variance for all coefficients suits many small effects. It shrinks a few large ones too much and the rest too
/// little, so a covariate that stands out is given a loose coefficient. One instance serves one thread.
/// </summary>
internal sealed class StrongCovariates(MixedEquations equations, Regularisation model)
{
    /// <summary>The largest of p idle statistics is about 2 log p. They pass this more in under 1 case in 20.</summary>
    private const double Margin = 4;

    /// <summary>The data must narrow a loose coefficient's variance by this factor.</summary>
    private const double LeastGain = 100;

    /// <summary>x'Px costs a solve, so only so many covariates with the largest x'Py are tested.</summary>
    private const int MostTested = 40;

    private readonly List<int> _loose = equations.Regression.Ridges!.Loose;
    private readonly double[] _negatedSquares = new double[model.Covariates.Length];
    private readonly int[] _order = new int[model.Covariates.Length];
    private readonly double[] _residual = new double[equations.Structure.Rows];
    private readonly Solution _solution = new(equations.Structure);

    /// <summary>Those found so far.</summary>
    public int[] Found => [.. _loose.Skip(model.Included.Length)];

    public void Forget() => _loose.RemoveRange(model.Included.Length, _loose.Count - model.Included.Length);

    /// <summary>Sets loose the covariate with the largest (x'Py)²/x'Px, if that is large enough.</summary>
    /// <remarks>The equations must be solved, and must be solved again after a success.</remarks>
    public bool TryFindAnother()
    {
        if (_loose.Count - model.Included.Length == Regularisation.MostStrong)
            return false;
        for (int j = 0; j < _order.Length; j++)
        {
            double score = _loose.Contains(j) ? 0 : Kernels.Dot(model.Covariates[j], equations.Projected.Weighted);
            _negatedSquares[j] = -score * score;
            _order[j] = j;
        }
        Array.Sort(_negatedSquares, _order);

        int strongest = ParameterLayout.None;
        double largest = 2 * Math.Log(_order.Length) + Margin;
        for (int rank = 0; rank < Math.Min(MostTested, _order.Length) && _negatedSquares[rank] < 0; rank++)
        {
            double information = equations.Regression.Fit(model.Covariates[_order[rank]], _residual, _solution);
            double statistic = -_negatedSquares[rank] / information;

            // A covariate that hardly varies among the observed rows would be left with its very wide prior.
            if (statistic > largest && information * model.LooseVariance > LeastGain)
                (strongest, largest) = (_order[rank], statistic);
        }
        if (strongest == ParameterLayout.None)
            return false;
        _loose.Add(strongest);
        return true;
    }
}
