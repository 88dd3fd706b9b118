using MathNet.Numerics.Statistics;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>The survey records that a unit-level model can use, and the figures that are wanted of them.</summary>
internal sealed class SurveyUnits
{
    /// <summary>
    /// A population's covariate whose mean is more of the survey's standard deviations away is suspect.
    /// </summary>
    private const double LargestDrift = 1;

    private WeightedDistribution? _distribution;

    /// <param name="covariates">Of the records, and of any further rows below them that are only predicted.</param>
    public SurveyUnits(
        AreaTable records,
        Formula formula,
        Covariates covariates,
        NestedErrorOptions options,
        RunContext context
    )
    {
        Records = records;
        Formula = formula;
        Covariates = covariates;
        Name = records.Table.Require(formula.Response).Name;
        double[] response = records.Numbers(Name, context);
        bool[] complete = covariates.Complete([WithoutGroups(formula)]);
        Used = [.. complete.Select((has, row) => has && row < response.Length && !double.IsNaN(response[row]))];
        Rows = [.. Enumerable.Range(0, response.Length).Where(row => Used[row])];
        ReportUnused(records, context);
        Values = Array.ConvertAll(Rows, row => response[row]);
        SplitsZeros = options is { IsLog: true, Automatic: true } && Values.Min() == 0;
        if (options.IsLog && !options.EstimatesShift)
            RequireLogarithms(records, options.Shift ?? 0);
        CheckFamily(options, context);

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
            WithoutGroups(formula),
            covariates,
            Used,
            options.Population is null ? context.WithOwnNotices() : context
        );

        Sampling = new UnitDesign(records, Rows, AreaOf, options, context);
        Figures = options.Figures.Figures;
        double median = options.Figures.RelativeLines.Count > 0 ? Distribution.Quantile(0.5) : double.NaN;
        Lines = Figures.Any(figure => figure.HasLine) ? options.Figures.LinesAt(median, context) : [];
        double[]? ownLines = options.Figures.LineColumn is { } column
            ? PovertyLines.Read(records, column, row => Used[row], context)
            : null;
        OwnLines = Array.ConvertAll(Rows, row => ownLines?[row] ?? double.NaN);
        if (options.IsLog && !options.EstimatesShift && LowestLine + (options.Shift ?? 0) <= 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-PovertyLine plus -Shift must be above 0, where -Transform Log puts every unit."
            );
        }
    }

    public AreaTable Records { get; }

    /// <summary>With its groups, which <see cref="Design"/> lacks.</summary>
    public Formula Formula { get; }

    public Covariates Covariates { get; }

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

    public UnitDesign Sampling { get; }

    /// <summary>Whether values of 0 get a model of their own, and are left out of that of the others.</summary>
    public bool SplitsZeros { get; }

    /// <summary>One for each indicator.</summary>
    public Figure[] Figures { get; }

    /// <summary>The poverty lines that those need; NaN for the units' own.</summary>
    public double[] Lines { get; }

    /// <summary>Each used record's own line; NaN without a column of them.</summary>
    public double[] OwnLines { get; }

    /// <summary>Infinite without one.</summary>
    public double LowestLine => Lines.Concat(OwnLines).Aggregate(double.PositiveInfinity, double.MinNumber);

    /// <summary>Of all used records, by their weights.</summary>
    public WeightedDistribution Distribution => _distribution ??= new([.. Values.Zip(Sampling.Weights)]);

    public static Formula WithoutGroups(Formula formula) => new(formula.Response, formula.Terms, formula.HasIntercept);

    public bool IsSplitOff(double value) => SplitsZeros && value == 0;

    /// <summary>The values on a model's scale. One that is split off has no weight there, and is 0.</summary>
    public double[] OnScale(WelfareScale scale) =>
        Array.ConvertAll(Values, value => IsSplitOff(value) ? 0 : scale.Forward(value));

    /// <summary>The records in an orthonormal basis. They must be enough for both variances.</summary>
    public UnitSample Sample()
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
        return sample;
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

    private void CheckFamily(NestedErrorOptions options, RunContext context)
    {
        int other = Array.FindIndex(Values, value => value is not (0 or 1));
        if (options.IsBinomial && other >= 0)
        {
            const string Complaint = "is not 0, 1, true or false, which -Family Binomial needs. Recode the column";
            throw Records.Invalid(Name, Rows[other], Complaint);
        }
        if (
            (options.IsBinomial || options.EstimatesShift || SplitsZeros)
            && !Values.Where(value => !IsSplitOff(value)).Distinct().Skip(1).Any()
        )
        {
            string orZero = Values.Min() < Values.Max() ? " or 0" : "";
            throw new SaeException(
                ErrorId.NotConverged,
                $"{Wording.Quote(Name)} has no other value than {Wording.Number(Values.Max())}{orZero}, so this model "
                    + "cannot be fitted. Check the column, and -Family."
            );
        }
        if (options.Family is null && other < 0)
        {
            context.Warn(
                $"{Wording.Quote(Name)} is always 0 or 1. A normal model can give shares outside that range, and "
                    + "errors that ignore how near its ends they lie. Use -Family Binomial with -Census, or "
                    + "-Family Normal to keep this model."
            );
        }
    }

    private void RequireLogarithms(AreaTable records, double shift)
    {
        bool LacksOne(double value) => value + shift <= 0 && !IsSplitOff(value);
        int first = Array.FindIndex(Values, LacksOne);
        if (first < 0)
            return;
        int count = Values.Count(LacksOne);
        throw records.Invalid(
            Name,
            Rows[first],
            $"has no logarithm ({Wording.Count(count, "such record")}). Give a -Shift above "
                + $"{Wording.Number(-Values.Min())}, which is added before the logarithm and taken off after it, "
                + "or use -Automatic"
        );
    }
}
