using MathNet.Numerics.Statistics;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>The survey records that a unit-level model can use, and its fit to them.</summary>
internal sealed class SurveyUnits
{
    /// <summary>
    /// A population's covariate whose mean is more of the survey's standard deviations away is suspect.
    /// </summary>
    private const double LargestDrift = 1;

    /// <param name="covariates">Of the records, and of any further rows below them that are only predicted.</param>
    public SurveyUnits(
        AreaTable records,
        Formula formula,
        Covariates covariates,
        NestedErrorOptions options,
        RunContext context
    )
    {
        Name = records.Table.Require(formula.Response).Name;
        double[] response = records.Numbers(Name, context);
        bool[] complete = covariates.Complete([formula]);
        Used = [.. complete.Select((has, row) => has && row < response.Length && !double.IsNaN(response[row]))];
        Rows = [.. Enumerable.Range(0, response.Length).Where(row => Used[row])];
        ReportUnused(records, context);
        Values = Array.ConvertAll(Rows, row => response[row]);
        if (options.IsLog)
            RequireLogarithms(records, options.Shift);

        Dictionary<string, int> numbers = new(StringComparer.Ordinal);
        foreach (int row in Rows)
            numbers.TryAdd(records.Areas[row], numbers.Count);
        Areas = [.. numbers.Keys];
        AreaOf = Array.ConvertAll(Rows, row => numbers[records.Areas[row]]);
        if (Areas.Length == Rows.Length)
            throw OneRecordPerArea(records);
        LabelChecks.WarnOfTwins(Areas, records.Key.Name, context);
        // The builder warns of rows that it cannot predict, and a census's rows are not among these.
        Design = DesignBuilder.Build(
            formula,
            covariates,
            Used,
            options.Census is null ? context : context.WithOwnNotices()
        );
    }

    /// <summary>The response's column.</summary>
    public string Name { get; }

    /// <summary>For each row of the covariates, whether it is a record with the response and every covariate.</summary>
    public bool[] Used { get; }

    /// <summary>For every row of the covariates.</summary>
    public Design Design { get; }

    /// <summary>The used rows.</summary>
    public int[] Rows { get; }

    /// <summary>Each used record's response, as given.</summary>
    public double[] Values { get; }

    /// <summary>The areas with a used record, by their number in the sample.</summary>
    public string[] Areas { get; }

    /// <summary>Each used record's area.</summary>
    public int[] AreaOf { get; }

    public NestedErrorModel Fit(NestedErrorOptions options, RunContext context)
    {
        var basis = new Basis(Design.Columns, Used, $"records with {Wording.Quote(Name)}");
        var sample = new UnitSample(basis, Rows, AreaOf);
        if (sample.AreaDegrees < 1)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"The area variance needs more sampled areas than the {Areas.Length - sample.AreaDegrees} coefficients "
                    + $"that are constant within areas, but there are {Areas.Length}. "
                    + "Check -Area, or use fewer such terms."
            );
        }
        if (sample.SpareRecords < 1)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"{Wording.Count(Rows.Length, "record")} in {Wording.Count(Areas.Length, "area")} leave none for the "
                    + "variance within areas. Use fewer terms, or larger areas."
            );
        }
        double[] scaled = Array.ConvertAll(Values, options.Scale.Forward);
        return new NestedErrorModel(sample, scaled, isRestricted: options.Method != FitMethod.ML, context);
    }

    /// <summary>
    /// A covariate in other units, such as a percentage for a share, would move every estimate unseen.
    /// </summary>
    /// <param name="means">The population's mean of each column of the design.</param>
    public void WarnOfDrift(IReadOnlyList<double> means, string what, RunContext context)
    {
        foreach ((DesignColumn column, double mean) in Design.Columns.Zip(means))
        {
            (double own, double deviation) = Rows.Select(row => column.Values[row]).MeanStandardDeviation();
            if (column.Term is not null && deviation > 0 && Math.Abs(mean - own) > LargestDrift * deviation)
            {
                context.Warn(
                    $"{Wording.Quote(column.Name)} has a mean of {Wording.Number(own, 4)} in the survey, but of "
                        + $"{Wording.Number(mean, 4)} in {what}. Check that both define it alike, in the same units."
                );
            }
        }
    }

    private static SaeException OneRecordPerArea(AreaTable records) =>
        new(
            ErrorId.TooFewAreas,
            $"There is one record per area in column {Wording.Quote(records.Key.Name)}, so the areas' variance cannot "
                + "be told from the units'. Name the areas' column with -Area; "
                + "for areas' estimates, use Invoke-FayHerriot."
        );

    private void ReportUnused(AreaTable records, RunContext context)
    {
        string needs = $"{Wording.Quote(Name)} or a covariate";
        if (Rows.Length == 0)
            throw new SaeException(ErrorId.TooFewAreas, $"Every survey record lacks {needs}. Check those columns.");
        int unused = records.RowCount - Rows.Length;
        if (unused > 0)
        {
            context.Warn(
                $"{Wording.Count(unused, "survey record")} without {needs}, the first in "
                    + $"{records.Place(Array.IndexOf(Used, false))}. They count neither in the fit nor in Direct."
            );
        }
    }

    private void RequireLogarithms(AreaTable records, double shift)
    {
        int first = Array.FindIndex(Values, value => value + shift <= 0);
        if (first < 0)
            return;
        int count = Values.Count(value => value + shift <= 0);
        throw records.Invalid(
            Name,
            Rows[first],
            $"has no logarithm ({Wording.Count(count, "such record")}). Give a -Shift above "
                + $"{Wording.Number(-Values.Min())}, which is added before the logarithm and taken off after it"
        );
    }
}
