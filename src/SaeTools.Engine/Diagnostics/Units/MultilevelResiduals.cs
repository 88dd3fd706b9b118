using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Multilevel;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// A multilevel model's residuals, each over its own standard deviation. Records cannot be drawn again by a design that
/// is known only by its weights, so a draw is of independent standard normals.
/// </summary>
internal sealed class MultilevelResiduals(MultilevelRun run, MoranIndex? moran)
    : UnitResiduals(run.Survey, FittedRecords(run), moran, BeyondDesign(run))
{
    /// <summary>A column with less than this share of its squares left beside the earlier ones is among them.</summary>
    private const double Explained = 1e-12;

    /// <summary>Keeps an area whose records tell nothing from an infinite variance.</summary>
    private const double LeastPrecision = 1e-9;

    /// <summary>
    /// Records with a weight above this quantile are all kept, so that a few do not thin out the rest.
    /// </summary>
    private const double CertainShare = 0.9;

    private readonly MultilevelModel _model = run.Model;

    private int[] Thinned => field ??= Thin();

    private double[] Predictors => field ??= Pick(_model.Predictors.Mean, Records);

    public override UnitStatistics OfFit()
    {
        Array.ConvertAll(run.Domains.AreaOfSampled, _model.AreaResidual).CopyTo(Areas, 0);
        Pick(_model.UnitResiduals(run.Survey.OnScale(run.Scale)), Records).CopyTo(Units, 0);
        Predictors.CopyTo(Fitted, 0);
        return Measure(_model.IsNormal);
    }

    public override UnitStatistics? OfDraw(ref NormalStream stream)
    {
        stream.Fill(Areas);
        stream.Fill(Units);
        Predictors.CopyTo(Fitted, 0);
        return Measure(_model.IsNormal);
    }

    public override AreaShifts Shifts()
    {
        double Variance(int area) => _model.Fit.UnitVariance / Math.Max(LeastPrecision, _model.AreaPrecision[area]);
        double[] variances = Array.ConvertAll(run.Domains.AreaOfSampled, Variance);
        return new AreaShifts(_model.IsZero(0) ? 0 : _model.AreaVariance, variances, Areas);
    }

    protected override double[] Representative() => Pick(Units, Thinned);

    /// <summary>
    /// Systematic sampling, in proportion to the weights within areas. Weights that depend on the response would
    /// otherwise bend the residuals of a correct model.
    /// </summary>
    private int[] Thin()
    {
        double[] weights = Pick(_model.Weights.WithinAreas, Records);
        double certain = weights.Quantile(CertainShare);
        List<int> kept = [];
        double reached = 0.5;
        for (int place = 0; place < weights.Length; place++)
        {
            reached += Math.Min(1, weights[place] / certain);
            if (reached >= kept.Count + 1)
                kept.Add(place);
        }
        return [.. kept];
    }

    private static int[] FittedRecords(MultilevelRun run) =>
        [.. Enumerable.Range(0, run.Survey.Rows.Length).Where(record => run.Model.Weights.Combined[record] > 0)];

    private static double[] Pick(double[] values, int[] records) => Array.ConvertAll(records, record => values[record]);

    /// <summary>A change of the logit moves Pearson's residual by √(p(1 − p)) times as much.</summary>
    private static Func<double[], (double[] Left, double Squares)> BeyondDesign(MultilevelRun run)
    {
        MultilevelModel model = run.Model;
        int[] records = FittedRecords(run);
        double[] slopes = Array.ConvertAll(Pick(model.WithClusters.Mean, records), logit =>
            model.IsNormal ? 1 : Math.Sqrt(LogitNormal.Inverse(logit) * LogitNormal.Inverse(-logit))
        );
        List<double[]> orthonormal = [];
        (double[] Left, double Squares) Beyond(double[] values)
        {
            double[] left = [.. values.Zip(slopes, (value, slope) => value * slope)];
            double squares = Kernels.Dot(left, left);
            PolynomialContrast.RemoveParts(left, orthonormal);
            return (left, squares);
        }
        foreach (double[] column in model.Columns)
        {
            (double[] left, double squares) = Beyond(Pick(column, records));
            double squaresLeft = Kernels.Dot(left, left);
            if (squaresLeft > Explained * squares)
                orthonormal.Add(Array.ConvertAll(left, value => value / Math.Sqrt(squaresLeft)));
        }
        return Beyond;
    }
}
