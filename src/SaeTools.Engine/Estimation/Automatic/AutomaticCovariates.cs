using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Automatic;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Reads a formula for the automatic model. Its coefficients have priors, so a factor keeps every level, and no row is
/// left without an estimate.
/// </summary>
internal sealed class AutomaticCovariates(Covariates covariates, ModelOptions options, RunContext context)
{
    private const string GapFlag = "(Filled in)";

    private AreaTable Table => covariates.Table;

    /// <summary>The intercept, and the groups that are not main effects already.</summary>
    public Design DesignOf(Formula formula)
    {
        string[] main = [.. MainEffectNames];
        IEnumerable<Term> groups = formula.Groups.Where(group =>
            !main.Contains(group.GroupName, StringComparer.OrdinalIgnoreCase)
        );
        return new Design(formula, [new DesignColumn("(Intercept)", null, Ones())], [.. Ones().Select(_ => true)])
        {
            Groups = [.. groups.Select(group => new DesignGroup(group.GroupName, Levels(group.Variables)))],
        };
    }

    /// <param name="included">The keys of the terms whose coefficients are not shrunk.</param>
    public AutomaticProblem ProblemOf(Formula formula, HashSet<string> included)
    {
        double[]? sizes = options.Size is { } name ? Sizes(name) : null;
        List<DesignColumn> columns = Columns(formula);
        if (sizes is not null)
            columns.Add(
                new DesignColumn($"log({options.Size})", null, [.. sizes.Select(n => n > 0 ? Math.Log(n) : double.NaN)])
            );
        var far = new FarValues(Sampled(formula));
        columns = columns.ConvertAll(far.Limited);
        far.Warn(Table, context);
        double[] hasGap =
        [
            .. Enumerable.Range(0, Table.RowCount).Select(row => columns.Exists(x => IsGap(x, row)) ? 1.0 : 0),
        ];
        columns.Add(new DesignColumn(GapFlag, null, hasGap) { IsCategorical = true });

        var set = new CovariateSet(columns, column => column.Term is { } term && included.Contains(term.Key));
        WarnOfGaps(set);
        if (set.All.Count == 0 && formula.Terms.Any(term => !IsMainEffect(term)))
            context.Warn("No covariate varies, so the model has none. Check the formula's columns.");
        return new AutomaticProblem(set, new CovariateKernels(set, context))
        {
            Sizes = sizes,
            MainEffects = [.. MainEffectNames.Select(MainEffect)],
            Choices = [.. Choices(set)],
        };
    }

    private IEnumerable<string> MainEffectNames => options.Period is { } period ? [period, .. options.By] : options.By;

    /// <summary>A column without any value is left out as a constant, and makes no gap.</summary>
    private static bool IsGap(DesignColumn column, int row) =>
        double.IsNaN(column.Values[row]) && Array.Exists(column.Values, double.IsFinite);

    private List<DesignColumn> Columns(Formula formula)
    {
        long most = Math.Min(Limits.Terms, Limits.DesignCells / Table.RowCount);
        List<DesignColumn> columns = [];
        foreach (DesignColumn column in formula.Terms.Where(term => !IsMainEffect(term)).SelectMany(Expand))
        {
            columns.Add(column);
            if (columns.Count > most)
                throw Limits.Exceeded("The model", most, "covariates", "Use fewer, or fewer levels of a factor.");
        }
        return columns;
    }

    /// <summary>A number such as the year stays a covariate too, and gives the trend.</summary>
    private bool IsMainEffect(Term term) =>
        term.Variables is [{ Expression: ColumnReference column } only]
        && MainEffectNames.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
        && covariates[only].Labels is not null;

    /// <summary>The product of the term's variables, for each combination of its factors' levels.</summary>
    private IEnumerable<DesignColumn> Expand(Term term)
    {
        IEnumerable<DesignColumn> columns = [new DesignColumn("", term, Ones())];
        foreach (Covariate covariate in term.Variables.Select(variable => covariates[variable]))
        {
            string?[] levels = covariate.Labels is null ? [null] : [.. LevelsOf(covariate)];
            columns = columns.SelectMany(_ => levels, (column, level) => column.Times(covariate, level, row => row));
        }
        return columns;
    }

    private string[] LevelsOf(Covariate factor)
    {
        string[] levels = [.. factor.Labels!.OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        if (levels.Length > Limits.FactorLevels)
        {
            string mend = $"Write it as (1 | {factor.Name}), or leave it out.";
            throw Limits.Exceeded($"The factor {Wording.Quote(factor.Name)}", Limits.FactorLevels, "levels", mend);
        }
        LabelChecks.WarnOfTwins(levels, factor.Name, context);
        return levels;
    }

    private DesignGroup MainEffect(string column) =>
        new(column, Levels([new Variable(new ColumnReference(column), IsFactor: true)]));

    /// <summary>Numbers the groups from 0. An area that lacks a label is a group by itself.</summary>
    private int[] Levels(IReadOnlyList<Variable> variables)
    {
        Covariate[] columns = [.. variables.Select(variable => covariates[variable])];
        bool Lacks(int row) => !Array.TrueForAll(columns, column => column.Has(row));
        context.WarnAreas(
            Table.AreasWhere(Lacks),
            $"without {Wording.FirstFew([.. columns.Select(column => column.Name)])}",
            "Each is taken as a group by itself."
        );
        Dictionary<(string Labels, int LoneArea), int> numbers = [];
        int[] levels = new int[Table.RowCount];
        for (int row = 0; row < levels.Length; row++)
        {
            (string, int) key = (
                string.Join('\n', columns.Select(column => column.Labels![row])),
                Lacks(row) ? Table.AreaOf[row] : -1
            );
            numbers.TryAdd(key, numbers.Count);
            levels[row] = numbers[key];
        }
        return levels;
    }

    /// <summary>With bounds, a row without a value may have data too.</summary>
    private bool[] Sampled(Formula formula) =>
        Array.ConvertAll(Table.Numbers(formula.Response, context.WithOwnNotices()), y =>
            options.HasBounds || !double.IsNaN(y)
        );

    private double[] Sizes(string column)
    {
        double[] sizes = Table.Numbers(column, context);
        Table.RequireNoNegative(column, sizes, "is a negative size. Correct or empty the cell");
        return sizes;
    }

    private void WarnOfGaps(CovariateSet set)
    {
        StandardCovariate[] filled = [.. set.All.Where(covariate => covariate.Gaps.Length > 0)];
        context.WarnAreas(
            [.. filled.SelectMany(covariate => covariate.Gaps).Distinct().Order().Select(Table.RowName)],
            $"without {Wording.FirstFew(TermsOf(filled))}",
            "The gaps are filled in from the other covariates, and those areas' intervals are wider."
        );
    }

    private IEnumerable<string> Choices(CovariateSet set)
    {
        string[] terms = TermsOf(set.All.Where(covariate => covariate.Source.Name != GapFlag));
        if (terms.Length > 0)
        {
            yield return $"The model holds {Wording.Count(terms.Length, "covariate")} ({Wording.FirstFew(terms)}), "
                + "as shrunk lines and as one smooth surface, so that none has to be selected.";
        }
        if (set.Unused.Count > 0)
            yield return $"Left out as constant, or as a copy of another covariate: {Wording.FirstFew(set.Unused)}.";
        if (TermsOf(set.All.Where(covariate => covariate.Gaps.Length > 0)) is [_, ..] filled)
            yield return $"The gaps in {Wording.FirstFew(filled)} are filled in, so that every area gets an estimate.";
        foreach (string name in MainEffectNames)
            yield return $"Each value of {Wording.Quote(name)} has an effect that all areas share.";
    }

    private static string[] TermsOf(IEnumerable<StandardCovariate> chosen) =>
        [.. chosen.Select(covariate => covariate.Source.Term?.Text ?? covariate.Source.Name).Distinct()];

    private double[] Ones() => [.. Enumerable.Repeat(1.0, Table.RowCount)];
}
