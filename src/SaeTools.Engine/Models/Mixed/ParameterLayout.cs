namespace SaeTools.Engine.Models.Mixed;

/// <param name="Effect">The shared effect that it belongs to, or <see cref="ParameterLayout.None"/>.</param>
internal sealed record VarianceParameter(string Term, bool IsCorrelation, int Effect = ParameterLayout.None)
{
    /// <summary>The ridge that it belongs to, or <see cref="ParameterLayout.None"/>.</summary>
    public int Ridge { get; init; } = ParameterLayout.None;

    public bool IsRidge => Ridge != ParameterLayout.None;

    public bool IsLocal => Effect == ParameterLayout.None && !IsRidge;

    public double Least => IsCorrelation ? -ParameterLayout.MostCorrelation : 0;

    public double Most => IsCorrelation ? ParameterLayout.MostCorrelation : double.PositiveInfinity;
}

/// <summary>The order of the variance parameters in a point θ. A correlation directly follows its variance.</summary>
internal sealed class ParameterLayout
{
    public const int None = -1;

    /// <summary>At ±1 a covariance matrix is singular.</summary>
    public const double MostCorrelation = 0.999;

    private readonly List<VarianceParameter> _parameters = [];
    private readonly IReadOnlyList<SharedEffect> _effects;

    public ParameterLayout(IReadOnlyList<SharedEffect> effects, Dependence dependence, IReadOnlyList<Ridge> ridges)
    {
        _effects = effects;
        // SAR's effect takes the place of the area's own, but not of a cell's.
        if (dependence.HasCells)
            AreaVariance = Add(new VarianceParameter("(CellVariance)", IsCorrelation: false));
        else if (!effects.Any(effect => effect.Precision.HasCorrelation))
            AreaVariance = Add(new VarianceParameter("(Variance)", IsCorrelation: false));
        EffectVariance = new int[effects.Count];
        for (int k = 0; k < effects.Count; k++)
        {
            EffectVariance[k] = Add(new VarianceParameter(effects[k].VarianceTerm, IsCorrelation: false, k));
            if (effects[k].Precision.HasCorrelation)
                Add(new VarianceParameter("(SpatialCorrelation)", IsCorrelation: true, k));
        }
        if (dependence.HasPeriods)
        {
            PeriodVariance = Add(new VarianceParameter("(PeriodVariance)", IsCorrelation: false));
            Autocorrelation = Add(new VarianceParameter("(Autocorrelation)", IsCorrelation: true));
        }
        RidgeVariance = new int[ridges.Count];
        for (int r = 0; r < ridges.Count; r++)
            RidgeVariance[r] = Add(new VarianceParameter(ridges[r].Term, IsCorrelation: false) { Ridge = r });
    }

    public int Count => _parameters.Count;

    /// <summary>Of the lasting effect that each block has to itself: an area's, or with -By a cell's.</summary>
    public int AreaVariance { get; } = None;

    public int PeriodVariance { get; } = None;

    public int Autocorrelation { get; } = None;

    public int[] EffectVariance { get; }

    public int[] RidgeVariance { get; }

    public IEnumerable<int> All => Enumerable.Range(0, Count);

    public VarianceParameter this[int parameter] => _parameters[parameter];

    /// <summary>A parameter's value; 0 for one that the model lacks.</summary>
    public static double Value(ReadOnlySpan<double> point, int parameter) => parameter == None ? 0 : point[parameter];

    public static int VarianceOf(int correlation) => correlation - 1;

    public int EffectCorrelation(int effect) =>
        _effects[effect].Precision.HasCorrelation ? EffectVariance[effect] + 1 : None;

    public bool IsCurve(int parameter) =>
        this[parameter].Effect != None && _effects[this[parameter].Effect].Kind == EffectKind.Curve;

    /// <summary>Whether it is a correlation of an effect that has no variance, and so means nothing.</summary>
    public bool IsIdle(ReadOnlySpan<double> point, int parameter) =>
        this[parameter].IsCorrelation && point[VarianceOf(parameter)] == 0;

    public bool IsOffBounds(ReadOnlySpan<double> point, int parameter) =>
        point[parameter] > this[parameter].Least
        && point[parameter] < this[parameter].Most
        && !IsIdle(point, parameter);

    /// <summary>
    /// The same point with the curves' variances at 0: what is left random once the curves are given.
    /// </summary>
    public void HoldCurves(ReadOnlySpan<double> point, Span<double> result)
    {
        for (int parameter = 0; parameter < Count; parameter++)
            result[parameter] = IsCurve(parameter) ? 0 : point[parameter];
    }

    private int Add(VarianceParameter parameter)
    {
        _parameters.Add(parameter);
        return _parameters.Count - 1;
    }
}
