using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Henderson's equations H·m = b for y = Xβ + Zv + c + e, in units of σ². The clusters' effects c are integrated out:
/// with t = Var(c)/σ², a cluster of precision n takes λ = nt/(1 + nt) of its mean's part from the records' products.
/// After one pass over the records, each set of variances needs only the clusters' means.
/// </summary>
internal sealed class MultilevelEquations
{
    private readonly CancellationToken _cancellation;
    private readonly int[] _recordPairs;
    private readonly int[] _clusterPairs;
    private readonly SparseFactor _factor;
    private readonly SparseFactor _effectsFactor;

    // [X Z]′W[X Z], [X Z]′Wy and y′Wy of the records.
    private readonly double[] _products;
    private readonly double[] _sums;
    private double _squares;

    /// <summary>H, which the factor overwrites in its own copy.</summary>
    private readonly double[] _matrix;

    /// <summary>What the first coefficient takes back from a centred response.</summary>
    private double _origin;

    /// <summary>What the priors and the clusters add to a log determinant.</summary>
    private double _priorDeterminant;

    private int[][] _priorSlots = [];

    /// <param name="together">Further sets of effects whose covariances will be asked for.</param>
    public MultilevelEquations(
        ModelRows records,
        LevelWeights weights,
        IReadOnlyList<VarianceComponent> effects,
        IEnumerable<int[]> together,
        CancellationToken cancellation
    )
    {
        _cancellation = cancellation;
        Records = records;
        Weights = weights;
        Clusters = new ClusterMeans(records, weights.ClusterOf);
        IEnumerable<int[]> inData = (weights.HasClusters ? Clusters.Rows : records).EffectsByRow;
        IEnumerable<int[]> inPriors = effects.SelectMany(effect => effect.Entries).Select(e => new[] { e.A, e.B });
        int unknowns = records.Columns.Length + effects.Sum(effect => effect.Unknowns.Length);
        Layout = new EquationLayout(records.Columns.Length, unknowns, [.. inData, .. inPriors, .. together]);
        _recordPairs = Layout.PairSlots(records);
        _clusterPairs = Layout.PairSlots(Clusters.Rows);
        _factor = new SparseFactor(Layout.Pattern);
        _effectsFactor = new SparseFactor(Layout.Pattern);
        _products = new double[Layout.Pattern.Slots];
        _matrix = new double[Layout.Pattern.Slots];
        _sums = new double[unknowns];
        Mean = new double[unknowns];
        ClusterShrinkage = new double[Clusters.Rows.Count];
        FreePrecisions = new double[Layout.Coefficients];
        Components = effects;
    }

    public ModelRows Records { get; }

    public LevelWeights Weights { get; }

    public ClusterMeans Clusters { get; }

    public EquationLayout Layout { get; }

    /// <summary>Those of the effects, and then any of shrunken coefficients.</summary>
    public IReadOnlyList<VarianceComponent> Components
    {
        get;
        set
        {
            field = value;
            int Slot(PrecisionEntry entry) => Layout.Pattern.Slot(entry.A, entry.B);
            _priorSlots = [.. value.Select(component => Array.ConvertAll(component.Entries, Slot))];
            Free = [.. Enumerable.Range(0, Layout.Coefficients).Except(value.SelectMany(one => one.Unknowns))];
        }
    }

    /// <summary>The coefficients that no component shrinks.</summary>
    public int[] Free { get; private set; } = [];

    /// <summary>Each coefficient's prior precision while it is free, which is 0 for a flat prior.</summary>
    public double[] FreePrecisions { get; }

    /// <summary>One for each component, and then the clusters' t.</summary>
    public int RatioCount => Components.Count + (Weights.HasClusters ? 1 : 0);

    /// <summary>The unknowns' posterior mean. This and what follows are of the ratios last solved.</summary>
    public double[] Mean { get; }

    /// <summary>λ.</summary>
    public double[] ClusterShrinkage { get; }

    /// <summary>t.</summary>
    public double ClusterRatio { get; private set; }

    /// <summary>r′V⁻¹r, less y′Wy where that was not loaded.</summary>
    public double ResidualSquares { get; private set; }

    /// <summary>log |V| + log |X′V⁻¹X|, for the free coefficients.</summary>
    public double RestrictedDeterminant => _priorDeterminant + _factor.LogDeterminant;

    /// <summary>H's factor, by slot.</summary>
    public double[] Factor => _factor.Values;

    /// <param name="precision">Each record's, with its weight within its cluster but not the cluster's.</param>
    /// <param name="origin">Is taken off the response, so that no sum cancels. The first column must then be 1.</param>
    /// <param name="needsSquares">False where σ² is known, so that y′Wy is a constant.</param>
    public void Load(double[] precision, double[] response, double origin, bool needsSquares)
    {
        _origin = origin;
        double[] centred = Array.ConvertAll(response, value => value - origin);
        double[] weights = [.. precision];
        for (int record = 0; record < Weights.ClusterOf.Length; record++)
            weights[record] *= Weights.OfClusters[Weights.ClusterOf[record]];
        double[] weighted = new double[centred.Length];
        Kernels.Multiply(weights, centred, weighted);

        Array.Clear(_products);
        Array.Clear(_sums);
        Layout.AddProducts(Records, _recordPairs, weights, _products);
        Records.AddSums(weighted, _sums);
        _squares = needsSquares ? Kernels.Dot(weighted, centred) : 0;
        Clusters.Load(precision, centred);
    }

    /// <param name="ratios">Each variance over σ², all above 0.</param>
    /// <returns>False if H is not positive definite.</returns>
    public bool TrySolve(double[] ratios)
    {
        double[] sums = [.. _sums];
        _products.CopyTo(_matrix, 0);
        _priorDeterminant = 0;
        ResidualSquares = _squares;
        if (Weights.HasClusters)
            TakeOutClusters(ratios[^1], sums);
        AddPriors(ratios);

        _matrix.CopyTo(_factor.Values, 0);
        if (!_factor.TryFactor(_cancellation))
            return false;
        sums.CopyTo(Mean, 0);
        _factor.Solve(Mean);
        ResidualSquares -= Kernels.Dot(sums, Mean);
        Mean[0] += _origin;
        return true;
    }

    /// <summary>log |V|.</summary>
    public double Determinant() => _priorDeterminant + FactorWithout(Free).LogDeterminant;

    /// <summary>H⁻¹, by slot.</summary>
    public double[] Covariance() => Inverse(_factor);

    /// <summary>The same if every coefficient were known.</summary>
    public double[] EffectCovariance()
    {
        double[] covariance = Inverse(FactorWithout([.. Enumerable.Range(0, Layout.Coefficients)]));
        for (int j = 0; j < Layout.Coefficients; j++)
            covariance[Layout.SlotsWithCoefficients(j)[j]] = 0;
        return covariance;
    }

    /// <summary>What the records alone add to an unknown's diagonal entry of H.</summary>
    /// <param name="ratio">That of its component, which must be independent.</param>
    public double DataPrecision(int unknown, double ratio) =>
        Math.Max(0, _matrix[Layout.Pattern.Slot(unknown, unknown)] - 1 / ratio);

    /// <summary>
    /// The posterior of each record's x′β + z′v + c if the coefficients were known. With z̄ its cluster's mean, the
    /// variance is that of (z − λz̄)′v, plus t(1 − λ).
    /// </summary>
    /// <param name="withClusters">False to leave out c.</param>
    public (double[] Mean, double[] Variance) Predictors(bool withClusters)
    {
        double[] covariance = EffectCovariance();
        double[] mean = Records.Times(Mean);
        double[] variance = RowSums(Records, EquationLayout.EffectProducts(Records, _recordPairs, covariance));
        if (!withClusters || !Weights.HasClusters)
            return (mean, variance);

        double[] clusterMeans = Clusters.Rows.Times(Mean);
        double[] products = EquationLayout.EffectProducts(Clusters.Rows, _clusterPairs, covariance);
        double[] clusterVariances = RowSums(Clusters.Rows, products);
        double[] covariances = RowSums(Records, Array.ConvertAll(Clusters.EntryOf, entry => products[entry]));
        for (int record = 0; record < mean.Length; record++)
        {
            int cluster = Weights.ClusterOf[record];
            double shrinkage = ClusterShrinkage[cluster];
            mean[record] += shrinkage * (Clusters.Response[cluster] + _origin - clusterMeans[cluster]);
            double shared = shrinkage * (shrinkage * clusterVariances[cluster] - 2 * covariances[record]);
            variance[record] = Math.Max(0, variance[record] + shared) + ClusterRatio * (1 - shrinkage);
        }
        return (mean, variance);
    }

    /// <summary>
    /// What the coefficients' errors add to the variances of <see cref="Predictors"/>. Their columns of H⁻¹, made
    /// independent as in Cholesky's method, are how all unknowns move with each of them.
    /// </summary>
    public void AddCoefficientErrors(double[] variances, bool withClusters)
    {
        List<double[]> moves = [];
        for (int j = 0; j < Layout.Coefficients; j++)
        {
            double[] move = new double[Layout.Unknowns];
            move[j] = 1;
            _factor.Solve(move);
            foreach (double[] earlier in moves)
                Kernels.AddScaled(move, -earlier[j], earlier, move);
            double deviation = Math.Sqrt(move[j]);
            moves.Add(Array.ConvertAll(move, value => deviation > 0 ? value / deviation : 0));

            double[] ofRecords = Records.Times(moves[j]);
            double[] ofClusters = Clusters.Rows.Times(moves[j]);
            for (int record = 0; withClusters && record < Weights.ClusterOf.Length; record++)
                ofRecords[record] -=
                    ClusterShrinkage[Weights.ClusterOf[record]] * ofClusters[Weights.ClusterOf[record]];
            Kernels.AddProduct(variances, ofRecords, ofRecords, variances);
        }
    }

    /// <summary>Each row's sum of its loadings times the entries' values.</summary>
    private static double[] RowSums(ModelRows rows, double[] values)
    {
        double[] sums = new double[rows.Count];
        for (int row = 0; row < sums.Length; row++)
        {
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                sums[row] += rows.Loadings[entry] * values[entry];
        }
        return sums;
    }

    private void TakeOutClusters(double ratio, double[] sums)
    {
        ClusterRatio = ratio;
        double[] weights = new double[ClusterShrinkage.Length];
        for (int cluster = 0; cluster < weights.Length; cluster++)
        {
            double n = Clusters.Precision[cluster];
            ClusterShrinkage[cluster] = n * ratio / (1 + n * ratio);
            weights[cluster] = -Weights.OfClusters[cluster] * n * ClusterShrinkage[cluster];
            _priorDeterminant += Weights.OfClusters[cluster] * Math.Log(1 + n * ratio);
        }
        double[] weighted = new double[weights.Length];
        Kernels.Multiply(weights, Clusters.Response, weighted);
        Layout.AddProducts(Clusters.Rows, _clusterPairs, weights, _matrix);
        Clusters.Rows.AddSums(weighted, sums);
        ResidualSquares += Kernels.Dot(weighted, Clusters.Response);
    }

    private void AddPriors(double[] ratios)
    {
        for (int k = 0; k < Components.Count; k++)
        {
            (_, int[] unknowns, PrecisionEntry[] entries, double logDeterminant) = Components[k];
            for (int entry = 0; entry < entries.Length; entry++)
                _matrix[_priorSlots[k][entry]] += entries[entry].Constant / ratios[k];
            _priorDeterminant += unknowns.Length * Math.Log(ratios[k]) - logDeterminant;
        }
        foreach (int coefficient in Free)
            _matrix[Layout.SlotsWithCoefficients(coefficient)[coefficient]] += FreePrecisions[coefficient];
    }

    /// <summary>The factor of H with the identity's rows and columns in place of these coefficients'.</summary>
    private SparseFactor FactorWithout(int[] coefficients)
    {
        _matrix.CopyTo(_effectsFactor.Values, 0);
        for (int unknown = 0; unknown < Layout.Unknowns; unknown++)
        {
            ReadOnlySpan<int> slots = Layout.SlotsWithCoefficients(unknown);
            foreach (int coefficient in coefficients)
                _effectsFactor.Values[slots[coefficient]] = coefficient == unknown ? 1 : 0;
        }
        return _effectsFactor.TryFactor(_cancellation)
            ? _effectsFactor
            : throw new InvalidOperationException("A block of a positive definite matrix has no factor.");
    }

    private double[] Inverse(SparseFactor factor)
    {
        var inverse = new SelectedInverse(factor);
        inverse.Compute(_cancellation);
        return inverse.Values;
    }
}
