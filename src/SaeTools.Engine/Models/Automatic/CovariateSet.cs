using MathNet.Numerics.Statistics;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>A covariate as the automatic model takes it: with mean 0, and a value in every row.</summary>
/// <param name="Source">As it was given, with NaN for a gap.</param>
/// <param name="Unit">The change of the given values that is a change of 1 in these.</param>
internal sealed record StandardCovariate(DesignColumn Source, double[] Values, double Unit, bool IsIncluded)
{
    /// <summary>The rows that were filled in.</summary>
    public int[] Gaps { get; } = [.. Enumerable.Range(0, Values.Length).Where(row => double.IsNaN(Source.Values[row]))];

    /// <summary>The share of its variance that the filled values miss.</summary>
    public double UnknownShare { get; init; }
}

/// <summary>
/// Standardises covariates over all rows, sampled or not, and fills their gaps. A quantity gets the variance 1, and so
/// do a factor's levels together. Those that are constant or repeat another are left out.
/// </summary>
internal sealed class CovariateSet
{
    /// <summary>A smaller spread, as a share of the values' size, is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Standardised copies differ by less, even if one was rounded to six digits.</summary>
    private const double SameValue = 1e-3;

    /// <summary>
    /// That of two equal halves. A rare level is not taken to differ more from the rest than they do.
    /// </summary>
    private const double LeastLevelUnit = 0.5;

    public CovariateSet(IEnumerable<DesignColumn> columns, Func<DesignColumn, bool> isIncluded)
    {
        List<StandardCovariate> kept = [];
        foreach (DesignColumn column in columns.OrderByDescending(isIncluded))
        {
            StandardCovariate? standard = Standardised(column, isIncluded(column));
            if (standard is not null && !kept.Exists(earlier => Repeats(standard, earlier)))
                kept.Add(standard);
            else if (!column.IsCategorical)
                Unused.Add(column.Name);
        }

        StandardCovariate[] complete = [.. kept.Where(covariate => covariate.Gaps.Length == 0)];
        ILookup<Term?, StandardCovariate> byTerm = kept.ToLookup(covariate => covariate.Source.Term);
        All = [.. kept.Select(covariate => OnTermScale(Filled(covariate, complete), byTerm[covariate.Source.Term]))];
        Columns = [.. All.Select(covariate => covariate.Values)];
    }

    public IReadOnlyList<StandardCovariate> All { get; }

    public double[][] Columns { get; }

    /// <summary>The names of the quantities that were left out.</summary>
    public List<string> Unused { get; } = [];

    /// <summary>A gap is at the mean for now. Null for a constant.</summary>
    private static StandardCovariate? Standardised(DesignColumn column, bool isIncluded)
    {
        double[] known = Array.FindAll(column.Values, double.IsFinite);
        double mean = known.Mean();
        double deviation = known.PopulationStandardDeviation();
        if (!(deviation > Rounding * Math.Abs(mean)))
            return null;
        double[] values = Array.ConvertAll(column.Values, x => double.IsNaN(x) ? 0 : (x - mean) / deviation);
        return new StandardCovariate(column, values, deviation, isIncluded);
    }

    private static bool Repeats(StandardCovariate a, StandardCovariate b)
    {
        bool IsCopy(int sign)
        {
            for (int row = 0; row < a.Values.Length; row++)
            {
                if (Math.Abs(a.Values[row] - sign * b.Values[row]) > SameValue)
                    return false;
            }
            return true;
        }
        return IsCopy(1) || IsCopy(-1);
    }

    /// <summary>Predicts each gap from the complete covariate that is most correlated with this one.</summary>
    private static StandardCovariate Filled(StandardCovariate covariate, StandardCovariate[] complete)
    {
        if (covariate.Gaps.Length == 0)
            return covariate;
        int[] known = [.. Enumerable.Range(0, covariate.Values.Length).Except(covariate.Gaps)];
        double[] own = Array.ConvertAll(known, row => covariate.Values[row]);
        double[] values = [.. covariate.Values];
        double explained = 0;
        foreach (StandardCovariate other in complete)
        {
            double[] guide = Array.ConvertAll(known, row => other.Values[row]);
            double correlation = Correlation.Pearson(own, guide);

            // The best of p idle covariates has a squared correlation of about 2 log p over the rows.
            double gain = correlation * correlation - 2 * Math.Log(1 + complete.Length) / known.Length;
            if (!(gain > explained))
                continue;
            explained = gain;
            double centre = guide.Mean();
            double slope = correlation / guide.PopulationStandardDeviation();
            foreach (int row in covariate.Gaps)
                values[row] = slope * (other.Values[row] - centre);
        }
        return covariate with { Values = values, UnknownShare = 1 - explained };
    }

    private static StandardCovariate OnTermScale(StandardCovariate covariate, IEnumerable<StandardCovariate> term)
    {
        if (!covariate.Source.IsCategorical)
            return covariate;
        double unit = Math.Max(LeastLevelUnit, Math.Sqrt(term.Sum(level => level.Unit * level.Unit)));
        double[] values = new double[covariate.Values.Length];
        Kernels.AddScaled(values, covariate.Unit / unit, covariate.Values, values);
        return covariate with { Values = values, Unit = unit };
    }
}
