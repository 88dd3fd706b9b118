using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>
/// A family's fit: the normal model of its working data, on the link's scale, and each row's exact posterior. The
/// working variances are those of the real counts, so replicates of that model have each row's own error.
/// </summary>
internal class FamilyFit : IFittedModel
{
    private readonly RowLikelihood _rows;
    private readonly FitMethod _method;
    private readonly MixedFit _normal;

    /// <param name="likelihood">Of the matched working data. It is left evaluated at the optimum.</param>
    public FamilyFit(MixedLikelihood likelihood, RowLikelihood rows, Optimum optimum, FitMethod method)
    {
        if (likelihood.Climber.Revisit(optimum) is null)
            throw UnivariateFit.NotConverged("fit of the variances");
        _rows = rows;
        _method = method;
        Others = new LeftOutPredictions(rows.Data.Rows);
        Others.Compute(likelihood.Equations);
        _normal = new MixedFit(likelihood, optimum.Point, method, optimum.Steps);
        LeftOutLogLikelihood = LogChanceOfData();

        // The real data's log-likelihood differs from the working data's as their left-out ones do.
        double gap = LeftOutLogLikelihood - LogChanceOfWorkingData();
        Summary = _normal.Summary with { LogLikelihood = _normal.Summary.LogLikelihood + gap };
    }

    public Prediction Prediction => _normal.Prediction;

    public double[] Mse => _normal.Mse;

    public FitSummary Summary { get; protected init; }

    public LeftOutPredictions Others { get; }

    /// <summary>The sum of the log chances of each row's data, given all other rows.</summary>
    public double LeftOutLogLikelihood { get; }

    /// <summary>The variances are followed by 1 for REML, or 0 for ML.</summary>
    public virtual Optimum Optimum =>
        WorkingData.Pack(
            _normal.Optimum with
            {
                Point = [.. _normal.Point, _method == FitMethod.REML ? 1 : 0],
            },
            WorkingObservations
        );

    public Observations WorkingObservations => _normal.Structure.Observations;

    /// <summary>
    /// The distribution of a true value about what the other rows say of it, in their standard deviations.
    /// </summary>
    protected virtual NormalMixture Tails => NormalMixture.Normal;

    public virtual double[] ExpectedSquaredError(RunContext context) => MixedIntervals.OfWorkingModel(_normal, context);

    public RowPosterior[] Posteriors(Func<double, double> inverseLink, double level, RunContext context)
    {
        var posteriors = new RowPosteriors(_rows, Others, Tails);
        var result = new RowPosterior[Mse.Length];
        for (int row = 0; row < result.Length; row++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double normalVariance = 1 / (1 / Others.Variance[row] + WorkingObservations.Precision[row]);
            RowPosterior posterior = posteriors.Of(row, Prediction.Estimate[row], inverseLink, level);
            result[row] = posterior with { NormalVariance = normalVariance };
        }
        return result;
    }

    public virtual void Warn(FitSubject subject, RunContext context)
    {
        _normal.Warn(subject, context);
        if (_method != subject.Method)
        {
            context.Warn(
                $"So few rows of {subject.Name} have a case that REML puts no limit on a variance, so this is the fit "
                    + "by ML, and its intervals are rough. Use larger areas or fewer terms."
            );
        }
        WarnOfFewCases(subject, context);
    }

    /// <summary>Too few rows altogether get the warning of every model.</summary>
    protected void WarnOfFewCases(FitSubject subject, RunContext context)
    {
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

    private double LogChanceOfData()
    {
        var grid = new PosteriorGrid(_rows, PosteriorGrid.SpacingForMoments);
        double sum = 0;
        foreach (int row in WorkingObservations.Rows)
        {
            grid.Lay(row, Others.Mean[row], Others.Variance[row], Prediction.Estimate[row]);
            sum += grid.LogEvidence;
        }
        return sum;
    }

    private double LogChanceOfWorkingData() => -WorkingObservations.Deviance(Others.Mean, Others.Variance) / 2;
}
