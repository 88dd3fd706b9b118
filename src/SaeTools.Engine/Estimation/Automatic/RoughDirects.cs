using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// From few records, a direct quantile or Gini coefficient is biased, and the variance of an amount that is mostly 0
/// is rough. No area-level model can see that.
/// </summary>
internal static partial class RoughDirects
{
    private const double FewRecords = 30;

    public static void Warn(AreaTable table, ModelRun run, RunContext context)
    {
        Response response = run.Indicators[0].Response;
        bool isRough =
            NonlinearPattern().IsMatch(response.Name) || (run.Family == Family.Poisson && response.Count is null);
        if (
            !isRough
            || SurveyEvidence.Read(table, response.Name, response.Direct, context.WithOwnNotices()) is not { } survey
        )
            return;
        double typical = survey.Size.Where(size => size > 0).Median();
        if (typical < FewRecords)
        {
            context.Warn(
                $"A typical area's {Wording.Quote(response.Name)} rests on an effective {Wording.Number(typical, 2)} "
                    + "records, too few for such a statistic to be unbiased with a sound variance. The intervals may "
                    + "cover under 9 areas in 10. Estimate it from the records with Invoke-NestedErrorModel -Automatic."
            );
        }
    }

    /// <summary>As Get-DirectEstimate names them.</summary>
    [GeneratedRegex(@"_(gini|median|q[\d.]+|severity)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NonlinearPattern();
}
