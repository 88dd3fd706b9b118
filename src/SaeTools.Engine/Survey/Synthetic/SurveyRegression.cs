using SaeTools.Engine.Models;

namespace SaeTools.Engine.Survey;

/// <summary>Least squares on survey records with weights w/c: β = (Σ w·xx'/c)⁻¹ Σ w·xy/c.</summary>
internal sealed class SurveyRegression
{
    private readonly double[][] _columns;
    private readonly double[] _response;
    private readonly double[] _precisions;
    private readonly double[] _weights;
    private readonly double[] _fitted;
    private readonly WeightedRegression _fit;

    /// <param name="precisions">1/c; 0 for a record that is left out.</param>
    public SurveyRegression(double[][] columns, double[] y, double[] precisions, double[] surveyWeights)
    {
        double[] Used(double[] values) => [.. precisions.Select((precision, row) => precision > 0 ? values[row] : 0)];
        _columns = [.. columns.Select(Used)];
        _response = Used(y);
        _precisions = precisions;
        _weights = Weights(surveyWeights);
        _fit = new WeightedRegression(_columns);
        _fitted = _fit.Fit(_response, _weights);
    }

    public double[] Coefficients => _fit.Coefficients;

    /// <summary>The regression on a constant alone, whose coefficient is the weighted mean.</summary>
    public static SurveyRegression Mean(double[] y, double[] surveyWeights)
    {
        double[] hasValue = Array.ConvertAll(y, value => double.IsNaN(value) ? 0.0 : 1);
        return new SurveyRegression([hasValue], y, hasValue, surveyWeights);
    }

    /// <summary>For each coefficient, each record's share of its error: (Σ w·xx'/c)⁻¹ x·w·(y − x'β)/c.</summary>
    public double[][] Influences()
    {
        double[][] influences = [.. _columns.Select(_ => new double[_response.Length])];
        double[] score = new double[_columns.Length];
        for (int row = 0; row < _response.Length; row++)
        {
            double weightedResidual = _weights[row] * (_response[row] - _fitted[row]);
            for (int j = 0; j < score.Length; j++)
                score[j] = _columns[j][row] * weightedResidual;
            _fit.Factor.Solve(score);
            for (int j = 0; j < score.Length; j++)
                influences[j][row] = score[j];
        }
        return influences;
    }

    /// <summary>The coefficients under other survey weights; null if those cannot tell the covariates apart.</summary>
    public double[]? Refit(double[] surveyWeights)
    {
        double[] weights = Weights(surveyWeights);
        var fit = new WeightedRegression(_columns);
        if (!fit.TryWeigh(weights))
            return null;
        fit.Fit(_response, weights, new double[weights.Length]);
        return fit.Coefficients;
    }

    private double[] Weights(double[] surveyWeights) =>
        [.. surveyWeights.Zip(_precisions, (w, precision) => w * precision)];
}
