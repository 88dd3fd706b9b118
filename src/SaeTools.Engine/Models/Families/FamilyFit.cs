using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>
/// A family's fit: the normal model of its working data, on the link's scale, and each row's exact posterior. The
/// working variances are those of the real counts, so replicates of that model have each row's own error.
/// </summary>
internal sealed class FamilyFit : IFittedModel
{
    private readonly RowLikelihood _rows;
    private readonly FitMethod _method;
    private readonly MixedFit _normal;
    private readonly LeftOutPredictions _others;

    /// <param name="structure">With the matched working data as its observations.</param>
    public FamilyFit(
        MixedStructure structure,
        RowLikelihood rows,
        Optimum optimum,
        FitMethod method,
        RunContext context
    )
    {
        var likelihood = new MixedLikelihood(structure, method, context.Cancellation);
        if (likelihood.Climber.Revisit(optimum) is null)
            throw UnivariateFit.NotConverged("fit of the variances");
        _rows = rows;
        _method = method;
        _others = new LeftOutPredictions(structure.Rows);
        _others.Compute(likelihood.Equations);
        _normal = new MixedFit(likelihood, optimum.Point, method, optimum.Steps);
        Summary = _normal.Summary with { LogLikelihood = _normal.Summary.LogLikelihood + LogLikelihoodGap() };
    }

    public Prediction Prediction => _normal.Prediction;

    public double[] Mse => _normal.Mse;

    public FitSummary Summary { get; }

    /// <summary>The variances are followed by 1 for REML, or 0 for ML.</summary>
    public Optimum Optimum =>
        WorkingData.Pack(
            _normal.Optimum with
            {
                Point = [.. _normal.Point, _method == FitMethod.REML ? 1 : 0],
            },
            WorkingObservations
        );

    public Observations WorkingObservations => _normal.Structure.Observations;

    public double[] ExpectedSquaredError(RunContext context) => _normal.ExpectedSquaredError(context);

    public RowPosterior[] Posteriors(Func<double, double> inverseLink, double level, RunContext context)
    {
        var posteriors = new RowPosteriors(_rows, _others, NormalMixture.Normal);
        var result = new RowPosterior[Mse.Length];
        for (int row = 0; row < result.Length; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double normalVariance = 1 / (1 / _others.Variance[row] + WorkingObservations.Precision[row]);
            RowPosterior posterior = posteriors.Of(row, Prediction.Estimate[row], inverseLink, level);
            result[row] = posterior with { NormalVariance = normalVariance };
        }
        return result;
    }

    public void Warn(FitSubject subject, RunContext context)
    {
        _normal.Warn(subject, context);
        if (_method != subject.Method)
        {
            context.Warn(
                $"So few rows of {subject.Name} have a case that REML puts no limit on a variance, so this is the fit "
                    + "by ML, and its intervals are rough. Use larger areas or fewer terms."
            );
        }

        // Too few rows altogether get the warning of every model.
        int coefficients = _normal.Structure.Basis.Count;
        bool hasRows = Summary.Values - coefficients >= FreeParameter.LeastDegrees;
        if (hasRows && FamilyRules.ClosedRows(_rows) - coefficients < FreeParameter.LeastDegrees)
        {
            context.Warn(
                $"Few rows of {subject.Name} have a case and a value, so the variances are barely known and the "
                    + "intervals are rough. Use larger areas or fewer terms."
            );
        }
    }

    public ResidualView Residuals(Observations observations) => _normal.Residuals(observations);

    public bool Borrows(int cell) => _normal.Borrows(cell);

    public ISimulator CreateSimulator() => _normal.CreateSimulator();

    /// <summary>
    /// From the working data's log-likelihood to the real data's: for each row, the log of the chance of its data given
    /// the other rows, less that of its working value.
    /// </summary>
    private double LogLikelihoodGap()
    {
        Observations working = WorkingObservations;
        var grid = new PosteriorGrid(_rows, PosteriorGrid.SpacingForMoments);
        double gap = 0;
        foreach (int row in working.Rows)
        {
            grid.Lay(row, _others.Mean[row], _others.Variance[row], Prediction.Estimate[row]);
            double variance = _others.Variance[row] + working.SamplingVariance[row];
            double residual = working.Direct[row] - _others.Mean[row];
            double ofWorkingValue = -(Math.Log(2 * Math.PI * variance) + residual * residual / variance) / 2;
            gap += grid.LogEvidence - ofWorkingValue;
        }
        return gap;
    }
}
