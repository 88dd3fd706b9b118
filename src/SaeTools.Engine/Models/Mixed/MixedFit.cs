using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>A fit of the sparse mixed model. It keeps no factor, so a set of estimates holds little memory.</summary>
internal sealed class MixedFit : IFittedModel
{
    private readonly FitMethod _method;
    private readonly bool[] _borrows;

    /// <param name="likelihood">Last evaluated at the point.</param>
    public MixedFit(MixedLikelihood likelihood, double[] point, FitMethod method, int steps)
    {
        MixedEquations equations = likelihood.Equations;
        Structure = equations.Structure;
        Point = point;
        _method = method;
        Errors = new ParameterErrors(likelihood, point);

        // g₁ + g₂ + 2d'Cd.
        Mse = new double[Structure.Rows];
        equations.PredictionVariances(Mse);
        Kernels.AddScaled(Mse, 2, Errors.EstimateVariances(likelihood), Mse);

        Parameter[] coefficients = MixedSummary.Coefficients(equations);
        CurveSummary[] curves = MixedSummary.Curves(likelihood, point);
        Prediction = new Prediction(Structure.Rows);
        if (!equations.TryDescribe(Prediction))
            throw UnivariateFit.NotConverged("fit of the variances");

        Parameter[] variances = MixedSummary.Variances(Structure.Parameters, point, Errors);
        double flexibility =
            curves.Sum(curve => curve.EffectiveDf - 1) + (equations.Regression.Ridges?.DegreesOfFreedom ?? 0);
        Summary = new FitSummary(
            method.ToString(),
            steps,
            OnBoundary: Reported.Any(k => !Structure.Parameters.IsOffBounds(point, k)),
            MixedSummary.LogLikelihood(equations, Prediction.Synthetic),
            ParameterCount: coefficients.Length + flexibility + variances.Length,
            Structure.Observations.Count,
            [.. coefficients, .. variances]
        )
        {
            Curves = curves,
        };
        _borrows = InformedRows();
    }

    public MixedStructure Structure { get; }

    /// <summary>The fitted variance parameters.</summary>
    public double[] Point { get; }

    public Optimum Optimum => new(Point, Summary.Iterations);

    /// <summary>Those of them that are not a curve's.</summary>
    public IEnumerable<int> Reported => Structure.Parameters.All.Where(k => !Structure.Parameters.IsCurve(k));

    public ParameterErrors Errors { get; }

    public Prediction Prediction { get; }

    public double[] Mse { get; }

    public FitSummary Summary { get; }

    public double[] ExpectedSquaredError(RunContext context) => MixedIntervals.ExpectedSquaredError(this, context);

    public void Warn(FitSubject subject, RunContext context) => MixedWarnings.Warn(this, subject, context);

    /// <summary>
    /// An exact row lies on its estimate, which says nothing of how far it is from the others' prediction. Nor does one
    /// so nearly exact that the fit raised its variance.
    /// </summary>
    public ResidualView Residuals(Observations observations)
    {
        bool IsInexact(int row) =>
            !observations.IsExact[row] && Structure.StandardError[row] <= observations.StandardError[row];
        int[] rows = [.. observations.Rows.Where(IsInexact)];
        return new ResidualView(rows.Length > 1 ? rows : [.. observations.Rows])
        {
            AreCorrelated = true,
            AreaOfRow = Structure.Dependence is { HasPeriods: true } or { HasCells: true }
                ? Structure.Dependence.AreaOfRow
                : null,
        };
    }

    public bool Borrows(int cell) => _borrows[cell];

    public ISimulator CreateSimulator() => new MixedSimulator(this, _method);

    /// <summary>
    /// The rows that share an area, a group or a part of the graph with an observed row, if that effect is there.
    /// </summary>
    private bool[] InformedRows()
    {
        ParameterLayout parameters = Structure.Parameters;
        List<int[]> ties = [];
        if (parameters.All.Any(k => parameters[k] is { IsLocal: true, IsCorrelation: false } && Point[k] > 0))
            ties.Add(Structure.Blocks.AreaOfRow);
        for (int k = 0; k < Structure.Effects.Length; k++)
        {
            SharedEffect effect = Structure.Effects[k];
            if (effect.Kind != EffectKind.Curve && Point[parameters.EffectVariance[k]] > 0)
                ties.Add(effect.Kind == EffectKind.Spatial ? Structure.Dependence.PartOfRow : effect.First);
        }

        bool[] isInformed = new bool[Structure.Rows];
        foreach (int[] tie in ties)
        {
            HashSet<int> observed = [.. Structure.Observations.Rows.Select(row => tie[row])];
            for (int row = 0; row < isInformed.Length; row++)
                isInformed[row] |= observed.Contains(tie[row]);
        }
        return isInformed;
    }
}
