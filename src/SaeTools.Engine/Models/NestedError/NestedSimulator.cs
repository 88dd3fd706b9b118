using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>Draws every area's effect and every survey record afresh, and fits those records.</summary>
internal sealed class NestedSimulator : ISimulator
{
    private readonly IAreaTargets _targets;
    private readonly UnitSample _units;
    private readonly NestedEquation _equation;
    private readonly NestedParameters _drawn;
    private readonly double[] _regression;
    private readonly double[] _effects;
    private readonly double[] _residuals;

    public NestedSimulator(NestedErrorModel model, IAreaTargets targets)
    {
        NestedParameters fit = model.Parameters;
        _targets = targets;
        _units = targets.Sample.Units;
        _equation = new NestedEquation(_units, model.IsRestricted);
        _drawn = new NestedParameters(_units) { Ratio = fit.Ratio, UnitVariance = fit.UnitVariance };
        fit.Coefficients.CopyTo(_drawn.Coefficients, 0);
        _regression = new double[_units.Records];
        ColumnKernels.Combine(_units.Columns, fit.Coefficients, _regression);
        _effects = new double[targets.Sample.Layout.Rows];
        _residuals = new double[_units.Records];
        Values = new double[_units.Records];
        Response = new double[_units.Records];
    }

    /// <summary>The records last drawn, on the model's scale.</summary>
    public double[] Response { get; }

    /// <summary>The same on the published scale.</summary>
    public double[] Values { get; }

    /// <summary>The parameters last refitted.</summary>
    public NestedParameters Refit => _equation.Current;

    public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        DrawRecords(ref stream);
        _targets.Sample.Average(Values, direct);
        _targets.DrawTruth(_drawn, _effects, ref stream, truth);
    }

    public void DrawRecords(ref NormalStream stream)
    {
        double effectDeviation = Math.Sqrt(_drawn.AreaVariance);
        for (int row = 0; row < _effects.Length; row++)
            _effects[row] = effectDeviation * stream.Next();

        double unitDeviation = Math.Sqrt(_drawn.UnitVariance);
        int[] rowOfArea = _targets.Sample.RowOfArea;
        stream.Fill(_residuals);
        for (int i = 0; i < _residuals.Length; i++)
            _residuals[i] = _effects[rowOfArea[_units.AreaOf[i]]] + unitDeviation * _residuals[i];
        _units.Average(_residuals, _drawn.MeanResiduals);
        Kernels.AddScaled(_regression, 1, _residuals, Response);
        for (int i = 0; i < Values.Length; i++)
            Values[i] = _targets.Sample.Scale.Inverse(Response[i]);
    }

    public bool TryRefitRecords()
    {
        _equation.Load(Response);
        return !double.IsNaN(VarianceRoot.Find(_equation, _drawn.Ratio, VarianceRoot.RefitTolerance).Variance);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        if (!TryRefitRecords())
            return false;
        _targets.Predict(Refit, result.Estimate, result.G1);
        return true;
    }

    public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate) =>
        _targets.Predict(_drawn, estimate, g1: []);
}
