namespace SaeTools.Engine.Survey;

/// <summary>
/// The weighted sums of one value y in one area. Every estimator is Σwy, or Σwy/Σwx with x = 1 for a mean. A mean is
/// summed about the area's first value c, which keeps its variance exact for large numbers, and 0 for equal ones.
/// </summary>
internal sealed class ValueSums(int value, Estimand estimand)
{
    private readonly bool _isShifted = estimand is { IsTotal: false, Denominator: null };
    private double _shift = double.NaN;
    private double _weightSquares;
    private double _absoluteTotal;

    // With u = y − c·x: Σwx, Σwu, Σwx², Σwxu and Σwu².
    private double _base;
    private double _total;
    private double _baseSquares;
    private double _products;
    private double _squares;

    /// <summary>The records that have the value.</summary>
    public int Records { get; private set; }

    /// <summary>Those of them whose weight is not 0.</summary>
    public int WeightedRecords { get; private set; }

    /// <summary>Σw.</summary>
    public double Weight { get; private set; }

    public bool HasEstimate => Weight > 0 && _base != 0;

    public double Estimate
    {
        get
        {
            if (!HasEstimate)
                return double.NaN;
            return estimand.IsTotal ? _total : _shift + ShiftedRatio;
        }
    }

    /// <summary>Kish's effective size, (Σw)²/Σw².</summary>
    public double KishSize => Weight * Weight / _weightSquares;

    /// <summary>The estimator's own linearised variable.</summary>
    public Linearised Variable => estimand.IsTotal ? new Linearised(value, 0, 1) : Residual with { IsRatio = true };

    /// <summary>(y − R·x)/Σwx, that of the mean or ratio R.</summary>
    public Linearised Residual => new(value, -ShiftedRatio / _base, 1 / _base);

    /// <summary>x/Σwx, whose variance is the squared CV of the area's estimated size.</summary>
    public Linearised RelativeBase => new(value, 1 / _base, 0);

    /// <summary>The weighted variance of (y − R·x)/x̄ between records: of y itself, for a mean or a total.</summary>
    public double Spread
    {
        get
        {
            double squares = _squares - 2 * ShiftedRatio * _products + ShiftedRatio * ShiftedRatio * _baseSquares;
            if (squares <= AreaSums.RoundOff * Math.Abs(_squares))
                return 0;
            double meanBase = _base / Weight;
            return squares / Weight / (meanBase * meanBase);
        }
    }

    /// <summary>
    /// The estimator's variance if the records were drawn at random, with replacement: s²/n for a mean.
    /// </summary>
    public double SimpleRandomVariance => Spread / (WeightedRecords - 1) * (estimand.IsTotal ? Weight * Weight : 1);

    /// <summary>
    /// What the estimate would be if no term cancelled another, which sets the size of its round-off.
    /// </summary>
    public double Magnitude => _absoluteTotal * Math.Abs(Variable.OfValue);

    private double ShiftedRatio => _total / _base;

    /// <summary>A record without any weight is counted, and nothing more.</summary>
    public void AddWeightless() => Records++;

    /// <returns>The record's y − c·x.</returns>
    public double Add(double y, double x, double weight)
    {
        if (double.IsNaN(_shift))
            _shift = _isShifted ? y : 0;
        double shifted = y - _shift * x;
        Records++;
        WeightedRecords += weight != 0 ? 1 : 0;
        Weight += weight;
        _weightSquares += weight * weight;
        _absoluteTotal += Math.Abs(weight * y);
        _base += weight * x;
        _total += weight * shifted;
        _baseSquares += weight * x * x;
        _products += weight * x * shifted;
        _squares += weight * shifted * shifted;
        return shifted;
    }
}
