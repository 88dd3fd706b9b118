using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>A generalised variance function: log variance regressed on a formula.</summary>
public static class VarianceSmoother
{
    public const string Suffix = "_smooth";

    public static Table Smooth(Table input, Formula formula, KeyColumns? area, RunContext context)
    {
        formula.RequireLinear("Smooth with linear terms, as in 'v ~ log(n)'.");
        AreaTable table = AreaTable.OfUnits(input, area);
        string name = input.Require(formula.Response).Name;
        double[] variance = ReadVariances(table, name, context);

        // log(n) of an unsampled area is no mistake here.
        var covariates = new Covariates(table, context) { InfinityIsMissing = true };
        bool[] complete = covariates.Complete([formula]);
        bool[] fitted = [.. variance.Select((value, row) => value > 0 && complete[row])];
        if (!fitted.Contains(true))
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"No area has both a positive {Wording.Quote(name)} and every covariate. Check those columns."
            );
        }
        Design design = DesignBuilder.Build(formula, covariates, fitted, context);
        var basis = new Basis(design.Columns, fitted, $"areas with a positive {Wording.Quote(name)}");
        double[] logVariance = [.. variance.Select((value, row) => fitted[row] ? Math.Log(value) : 0)];
        double[] weights = Array.ConvertAll(fitted, used => used ? 1.0 : 0);
        double[] meanLog = new WeightedRegression(basis.Columns).Fit(logVariance, weights);
        double[] geometric = Array.ConvertAll(meanLog, Math.Exp);

        // The exponential of a mean log is too small; the fitted areas keep their sum instead.
        double SumOfFitted(double[] values) => values.Where((_, row) => fitted[row]).Sum();
        double ratio = SumOfFitted(variance) / SumOfFitted(geometric);
        bool zeroIsControlled = SamplingVariances.IsCensusMargin(name);
        double Smoothed(int row)
        {
            if (zeroIsControlled && variance[row] == 0)
                return 0;
            double value = ratio * geometric[row];
            return design.CanPredict[row] && double.IsFinite(value) ? value : double.NaN;
        }
        double[] smooth = [.. Enumerable.Range(0, table.RowCount).Select(Smoothed)];
        context.WarnAreas(
            table.AreasWhere(row => double.IsNaN(smooth[row])),
            "without a usable covariate",
            $"Their {name}{Suffix} is empty."
        );
        return input.With(new Column(name + Suffix, smooth));
    }

    /// <summary>The name of the column that this one was smoothed from; null if it was not smoothed.</summary>
    internal static string? Unsmoothed(string column) =>
        column.EndsWith(Suffix, StringComparison.OrdinalIgnoreCase) ? column[..^Suffix.Length] : null;

    internal static bool IsUsedIn(Table table) => table.Columns.Any(column => Unsmoothed(column.Name) is not null);

    private static double[] ReadVariances(AreaTable table, string name, RunContext context)
    {
        double[] values = table.Numbers(name, context, isMargin: true);
        table.RequireNoNegative(
            name,
            values,
            "is a negative variance. Correct or empty the cell",
            ErrorId.NegativeVariance
        );

        // The round-off of a standard error is the root of its variance's.
        bool isRoot = ColumnNames.IsMargin(name);
        double[] variances = Array.ConvertAll(values, value => isRoot ? value * value : value);
        RoundOff.Clear(variances);
        return [.. values.Select((value, row) => variances[row] == 0 ? 0 : value)];
    }
}
