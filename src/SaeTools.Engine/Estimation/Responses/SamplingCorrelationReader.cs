using SaeTools.Engine.Models.Multivariate;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Reads each area's sampling correlations, which a transformation leaves unchanged to first order.</summary>
internal sealed class SamplingCorrelationReader(
    SamplingCorrelation given,
    AreaTable table,
    Indicator[] indicators,
    ModelOptions options,
    RunContext context
)
{
    public const string Mend = "give -Covariance or -Correlation, or -Correlation 0 if they come from separate samples";

    /// <summary>Rounding in a published table can take a correlation of 1 slightly past it.</summary>
    private const double Slack = 1e-6;

    /// <summary>The same for an eigenvalue of 0, to which every correlation's rounding adds.</summary>
    private const double EigenvalueSlack = 1e-4;

    private readonly (int First, int Second)[] _pairs = [.. SymmetricPacking.PairsOf(indicators.Length)];

    /// <summary>After <see cref="Read"/>, the pairs for which nothing was given or found.</summary>
    public List<(string First, string Second)> UnknownPairs { get; } = [];

    public static string Unknown(IEnumerable<(string First, string Second)> pairs) =>
        $"No sampling covariance ({Wording.FirstFew([.. pairs.Select(pair => $"{pair.First}_{pair.Second}_cov")])}) is "
        + "given, so it is taken as 0. Estimates from one survey share their errors, and the MSEs are then too small";

    /// <summary>A column for each pair, with 0 where either is not observed.</summary>
    public double[][] Read()
    {
        if (given.Correlation is { } common && !(Math.Abs(common) <= 1))
        {
            throw new SaeException(
                ErrorId.InvalidCovariance,
                $"-Correlation is {Wording.Number(common)}. Give a number from -1 to 1, or a column."
            );
        }
        if (given.CovarianceColumns is { } columns && columns.Count != _pairs.Length)
        {
            string names = string.Join(", ", _pairs.Select(UsualName));
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-Covariance takes a column for each pair, in the order of {names}. "
                    + "Columns with those names are found without it."
            );
        }
        double[][] correlations = [.. Enumerable.Range(0, _pairs.Length).Select(ReadPair)];
        CheckMatrices(correlations);
        if (UnknownPairs.Count > 0)
            context.Warn($"{Unknown(UnknownPairs)}: {Mend}.");
        return correlations;
    }

    /// <summary>
    /// For a fit with pooled variances. A covariance from a few records is no better than their variances, so each pair
    /// gets its mean correlation.
    /// </summary>
    public static double[][] Pool(double[][] correlations, IReadOnlyList<Indicator> indicators)
    {
        double[] Pooled((int First, int Second) pair, double[] column)
        {
            double mean = indicators[pair.First].RowsShared(indicators[pair.Second]).Average(row => column[row]);
            return [.. Enumerable.Repeat(mean, column.Length)];
        }
        return [.. SymmetricPacking.PairsOf(indicators.Count).Zip(correlations, Pooled)];
    }

    private string UsualName((int First, int Second) pair) =>
        $"{indicators[pair.First].Response.Name}_{indicators[pair.Second].Response.Name}_cov";

    private double[] ReadPair(int pair)
    {
        (int i, int j) = _pairs[pair];
        int[] rows = [.. indicators[i].RowsShared(indicators[j])];
        double[] correlation = new double[table.RowCount];
        if (given.Correlation is { } common)
        {
            foreach (int row in rows)
                correlation[row] = common;
            return correlation;
        }

        string? column = given.CorrelationColumn ?? given.CovarianceColumns?[pair] ?? FindCovariance(i, j);
        if (column is null)
        {
            UnknownPairs.Add((indicators[i].Response.Name, indicators[j].Response.Name));
            return correlation;
        }

        context.Note($"The sampling errors' dependence is column {Wording.Quote(column)}.");
        double[] values = table.Numbers(column, context);
        double[] bounds = Bounds(i, j, column);
        List<string> missing = [];
        foreach (int row in rows.Where(row => values[row] != 0))
        {
            if (double.IsNaN(values[row]))
                missing.Add(table.Areas[row]);
            else
                correlation[row] = Correlation(column, row, values[row], bounds[row]);
        }
        context.WarnAreas(
            missing,
            $"with both direct estimates but nothing in {Wording.Quote(column)}",
            "Their sampling errors are taken as uncorrelated."
        );
        return correlation;
    }

    private string? FindCovariance(int i, int j) =>
        (table.Table.Find(UsualName((i, j))) ?? table.Table.Find(UsualName((j, i))))?.Name;

    /// <summary>The value of the column that means a correlation of 1 in each row.</summary>
    private double[] Bounds(int i, int j, string column)
    {
        if (given.CorrelationColumn is not null)
            return [.. Enumerable.Repeat(1.0, table.RowCount)];
        return [.. VariancesBeside(i, column).Zip(VariancesBeside(j, column), (a, b) => Math.Sqrt(a * b))];
    }

    /// <summary>The variances that a covariance belongs with: the raw ones, unless it was smoothed too.</summary>
    private double[] VariancesBeside(int indicator, string covariance)
    {
        Response response = indicators[indicator].Response;
        if (
            options.Uncertainty is not { UpperColumns: null } used
            || VarianceSmoother.Unsmoothed(covariance) is not null
        )
            return response.Variance;
        if (VarianceSmoother.Unsmoothed(used.Columns[indicator]) is not { } raw)
            return response.Variance;
        if (table.Table.Find(raw) is null)
        {
            context.Warn(
                $"{Wording.Quote(covariance)} is paired with the smoothed {Wording.Quote(used.Columns[indicator])}, "
                    + $"which changes the correlation. Keep {Wording.Quote(raw)} in the table, or give -Correlation."
            );
            return response.Variance;
        }

        context.Note($"The correlation is that of {Wording.Quote(covariance)} with the raw {Wording.Quote(raw)}.");
        ModelOptions rawOptions = options with { Uncertainty = new Uncertainty(used.Kind, [raw]) };
        RunContext quiet = context.WithOwnNotices();
        return SamplingVariances.Read(table, response.Name, response.Direct, 0, rawOptions, quiet)!.Values;
    }

    private double Correlation(string column, int row, double value, double bound)
    {
        double correlation = value / bound;
        if (Math.Abs(correlation) <= 1 + Slack)
            return correlation;
        string complaint = double.IsNaN(bound)
            ? "has no raw variances beside it to give a correlation. Empty the cell, or give -Correlation instead"
            : $"is beyond ±{Wording.Number(bound)}, so the sampling covariance matrix is not positive semi-definite. "
                + "Correct the cell, or give -Correlation instead";
        throw table.Invalid(column, row, complaint, ErrorId.InvalidCovariance);
    }

    /// <summary>Correlations that are each possible need not be so together.</summary>
    private void CheckMatrices(double[][] correlations)
    {
        var matrix = new SquareMatrix(indicators.Length);
        var eigen = new SymmetricEigen(indicators.Length);
        matrix.SetIdentity();
        List<string> singular = [];
        for (int row = 0; row < table.RowCount; row++)
        {
            double sumOfSizes = 0;
            for (int pair = 0; pair < _pairs.Length; pair++)
            {
                matrix.SetSymmetric(_pairs[pair].First, _pairs[pair].Second, correlations[pair][row]);
                sumOfSizes += Math.Abs(correlations[pair][row]);
            }
            // No eigenvalue lies further from 1 than that sum.
            if (1 - sumOfSizes > Slack)
                continue;
            eigen.Decompose(matrix);
            double smallest = eigen.Values.Min();
            if (smallest < -EigenvalueSlack)
                throw Impossible(row);
            if (smallest <= Slack)
                singular.Add(table.Areas[row]);
        }
        context.WarnAreas(
            singular,
            "where one sampling error follows exactly from the others",
            "A combination of their direct estimates is taken as exact. If the cause is a sample of a few units, "
                + "their intervals are too short: give -Correlation instead."
        );
    }

    private SaeException Impossible(int row)
    {
        string mend = given.IsCommon
            ? $"One correlation for {indicators.Length} indicators cannot be below -1/{indicators.Length - 1}."
            : "Correct that row's covariances (an absent one counts as 0), or give -Correlation instead.";
        return new SaeException(
            ErrorId.InvalidCovariance,
            $"The sampling covariance matrix of {table.Place(row)} is not positive semi-definite. {mend}"
        );
    }
}
