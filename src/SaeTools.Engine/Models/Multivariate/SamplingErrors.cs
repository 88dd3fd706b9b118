using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>Each area's pattern of missing values and its sampling covariance matrix Ve.</summary>
internal sealed class SamplingErrors
{
    /// <summary>
    /// Two sampled units give a correlation of exactly ±1; like an exact estimate, it is kept just inside.
    /// </summary>
    private const double LargestCorrelation = 1 - Observations.ExactShare;

    /// <summary>
    /// A correlation matrix of three or more with an eigenvalue below this is singular but for rounding.
    /// </summary>
    private const double SingularEigenvalue = 1e-4;

    /// <summary>Such a matrix is drawn in to this least eigenvalue, or it would give the likelihood a spike.</summary>
    private const double LeastEigenvalue = 0.01;

    private readonly SymmetricPacking _packing;
    private readonly Observations[] _indicators;
    private readonly SymmetricEigen _eigen;

    /// <param name="correlations">
    /// A column for each of <see cref="SymmetricPacking.PairsOf"/>, read where both are observed.
    /// </param>
    public SamplingErrors(SymmetricPacking packing, Observations[] indicators, IReadOnlyList<double[]> correlations)
    {
        int areas = indicators[0].Areas;
        _packing = packing;
        _indicators = indicators;
        _eigen = new SymmetricEigen(packing.Order);
        Observed = AreaMatrices.Symmetric(packing, areas);
        Covariance = AreaMatrices.Symmetric(packing, areas);
        Root = AreaMatrices.Symmetric(packing, areas);
        IsSingular = new bool[areas];
        for (int i = 0; i < packing.Order; i++)
            Array.Fill(Covariance[i, i], 1);

        var correlation = new SquareMatrix(packing.Order);
        var root = new SquareMatrix(packing.Order);
        correlation.SetIdentity();
        for (int d = 0; d < areas; d++)
        {
            IsSingular[d] = Read(correlations, d, correlation);
            foreach (Observations indicator in indicators)
                IsSingular[d] |= indicator.IsExact[d];
            root.SetRoot(correlation);
            Store(d, correlation, root);
        }
        HasSingular = IsSingular.Contains(true);
    }

    /// <summary>1 where the row's and the column's indicators are both observed, else 0.</summary>
    public AreaMatrices Observed { get; }

    /// <summary>Ve, with 1 on the diagonal and 0 off it where a value is not observed.</summary>
    public AreaMatrices Covariance { get; }

    /// <summary>Its lower triangle is Ve's root, with 0 where a value is not observed.</summary>
    public AreaMatrices Root { get; }

    /// <summary>Whether an area's Ve is singular, but for the floors that keep its inverse finite.</summary>
    public bool[] IsSingular { get; }

    public bool HasSingular { get; }

    /// <summary>Turns standard normal draws, in place, into the true values plus their sampling errors.</summary>
    public void AddTo(ReadOnlySpan<double> truth, Span<double> draws, CellLayout layout)
    {
        // From the last indicator to the first, since each needs the draws of those before it.
        for (int i = layout.Indicators - 1; i >= 0; i--)
        {
            Span<double> direct = layout.Part(draws, i);
            Kernels.AddProduct(layout.Part(truth, i), Root[i, i], layout.Part(draws, i), direct);
            for (int j = 0; j < i; j++)
                Kernels.AddProduct(direct, Root[i, j], layout.Part(draws, j), direct);
        }
    }

    private double StandardError(Observations indicator, int area) =>
        indicator.IsExact[area]
            ? Math.Sqrt(SingularAreas.ExactShare(_packing) * indicator.TypicalVariance)
            : indicator.StandardError[area];

    private bool HasBoth(int i, int j, int area) => _indicators[i].IsObserved[area] && _indicators[j].IsObserved[area];

    /// <summary>
    /// Fills in an area's correlations, and says whether they had to be drawn in from a singular matrix.
    /// </summary>
    private bool Read(IReadOnlyList<double[]> correlations, int area, SquareMatrix correlation)
    {
        bool isDiagonal = true;
        for (int pair = 0; pair < correlations.Count; pair++)
        {
            (int i, int j) = _packing.Entries[_packing.Order + pair];
            double rho = HasBoth(i, j, area) ? correlations[pair][area] : 0;
            correlation.SetSymmetric(i, j, Math.Clamp(rho, -LargestCorrelation, LargestCorrelation));
            isDiagonal &= rho == 0;
        }
        if (isDiagonal || _packing.Order == 2)
            return Math.Abs(correlation[0, 1]) == LargestCorrelation;

        _eigen.Decompose(correlation);
        double smallest = _eigen.Values.Min();
        if (smallest >= SingularEigenvalue)
            return false;
        // Scaling every correlation scales each eigenvalue's distance from 1.
        double scale = (1 - LeastEigenvalue) / (1 - smallest);
        foreach ((int i, int j) in _packing.Entries.AsSpan(_packing.Order))
            correlation.SetSymmetric(i, j, scale * correlation[i, j]);
        return true;
    }

    private void Store(int area, SquareMatrix correlation, SquareMatrix root)
    {
        foreach ((int i, int j) in _packing.Entries)
        {
            if (!HasBoth(i, j, area))
                continue;
            double earlierError = StandardError(_indicators[i], area);
            double laterError = StandardError(_indicators[j], area);
            Observed[i, j][area] = 1;
            Covariance[i, j][area] = correlation[i, j] * earlierError * laterError;
            Root[j, i][area] = laterError * root[j, i];
        }
    }
}
