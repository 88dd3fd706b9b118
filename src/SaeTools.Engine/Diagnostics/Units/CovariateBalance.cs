using MathNet.Numerics.Distributions;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// Compares each covariate's weighted mean in the survey with the population's. Each record is set against its own
/// area's mean, so it does not matter which areas were sampled, or how heavily.
/// </summary>
internal static class CovariateBalance
{
    public const string Check = "CovariateMeans";

    /// <summary>A smaller difference, as a share of the mean, is the rounding of a published figure.</summary>
    private const double Rounding = 1e-4;

    /// <returns>Null if there is nothing to compare.</returns>
    public static Finding? Test(UnitRun run)
    {
        SurveyUnits survey = run.Survey;
        double[]?[] ofAreas = run.Domains.AreaMeans();
        double[]?[] ofRecords = Array.ConvertAll(survey.AreaOf, area => ofAreas[run.Domains.AreaOfSampled[area]]);
        double known = survey.Sampling.Mean(record => ofRecords[record] is null ? 0 : 1).Mean;

        Gap Compare(DesignColumn column, int j)
        {
            double Difference(int record) => column.Values[survey.Rows[record]] - ofRecords[record]?[j] ?? 0;
            (double difference, double error, int degrees) = survey.Sampling.Mean(Difference);
            double population = survey.Sampling.Mean(record => ofRecords[record]?[j] ?? 0).Mean;
            double score = Math.Abs(difference) > Rounding * Math.Abs(population) ? difference / error : 0;
            double p = 2 * StudentT.CDF(0, 1, degrees, -Math.Abs(score));
            return new Gap(column, (population + difference) / known, population / known, score, p);
        }
        Gap[] gaps = [.. survey.Design.Columns.Select(Compare).Where(gap => gap.Column.Term is not null)];
        if (gaps.Length == 0 || known == 0)
            return null;

        // Bonferroni's bound allows for the number of covariates.
        gaps = [.. gaps.OrderBy(gap => gap.PValue)];
        IEnumerable<Gap> named = gaps.Where((gap, i) => i == 0 || gap.PValue * gaps.Length < Finding.Level).Take(3);
        string population = run.Options.Population is null ? "the census" : "-Population";
        string step = run.Options.Weight is null
            ? "give the survey's -Weight and -Cluster if it has them, and check that both define it alike"
            : "check that both define it alike and count the same units, or else leave it out";
        return new Finding(
            gaps[0].Score,
            Math.Min(1, gaps[0].PValue * gaps.Length),
            double.NaN,
            string.Join("; ", named.Select(gap => gap.Describe(population))),
            step
        )
        {
            IsCause = true,
        };
    }

    private sealed record Gap(DesignColumn Column, double InSurvey, double InPopulation, double Score, double PValue)
    {
        public string Describe(string population) =>
            $"{Wording.Quote(Column.Name)} has a mean of {Wording.Number(InSurvey, 4)} in the survey and of "
            + $"{Wording.Number(InPopulation, 4)} in {population}, "
            + $"{Wording.Number(Math.Abs(Score), 3)} standard errors apart";
    }
}
