using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>
/// What a unit-level model is fitted with, and what it is applied to: a population's means, or a census.
/// </summary>
public sealed record NestedErrorOptions
{
    public KeyColumns? Area { get; init; }

    /// <summary>REML or ML.</summary>
    public FitMethod Method { get; init; }

    /// <summary>One record for each area, with its covariates' means.</summary>
    public Table? Population { get; init; }

    public string? PopulationSize { get; init; }

    /// <summary>One record for each unit.</summary>
    public IRecordSource? Census { get; init; }

    public string? CensusWeight { get; init; }

    /// <summary>Null for the mean, or with a poverty line for all.</summary>
    public IReadOnlyList<UnitStatistic>? Statistics { get; init; }

    public double? PovertyLine { get; init; }

    /// <summary>None or Log.</summary>
    public TransformKind Transform { get; init; }

    public double Shift { get; init; }

    public RowOptions Rows { get; init; } = new();

    internal bool IsLog => Transform == TransformKind.Log;

    internal WelfareScale Scale => new(IsLog, Shift, WantsPoverty ? PovertyLine!.Value : double.NaN);

    internal IReadOnlyList<UnitStatistic> Wanted
    {
        get
        {
            if (Statistics is not null)
                return [.. Statistics.Distinct()];
            return PovertyLine is null
                ? [UnitStatistic.Mean]
                : [UnitStatistic.Mean, UnitStatistic.Headcount, UnitStatistic.PovertyGap];
        }
    }

    internal bool WantsPoverty => Wanted.Any(statistic => statistic != UnitStatistic.Mean);

    /// <summary>Refuses options that do not go together.</summary>
    internal void Check()
    {
        Refuse(
            Population is null == Census is null,
            "Give either -Population, with each area's covariate means, or -Census, with one record for each unit."
        );
        Refuse(
            Census is null && (IsLog || WantsPoverty),
            "-Transform Log, Headcount and PovertyGap do not follow from the areas' means. "
                + "Give every unit's covariates to -Census, in place of -Population."
        );
        Refuse(
            Census is null && CensusWeight is not null,
            "-CensusWeight names a column of -Census. For the sizes of -Population's areas, use -PopulationSize."
        );
        Refuse(
            Population is null && PopulationSize is not null,
            "-PopulationSize names a column of -Population. A census counts its own units, so leave it out."
        );
        Refuse(!double.IsFinite(Shift + (PovertyLine ?? 0)), "-Shift and -PovertyLine must be finite numbers.");
        Refuse(!IsLog && Shift != 0, "-Shift is added before the logarithm. Add -Transform Log, or leave it out.");
        Refuse(
            WantsPoverty && PovertyLine is null,
            "Headcount and PovertyGap need -PovertyLine, in the units of the response."
        );
        Refuse(
            Wanted.Contains(UnitStatistic.PovertyGap) && PovertyLine <= 0,
            "The poverty gap is a share of -PovertyLine, which must therefore be above 0."
        );
        Refuse(
            IsLog && WantsPoverty && PovertyLine + Shift <= 0,
            "-PovertyLine plus -Shift must be above 0, where -Transform Log puts every unit."
        );
    }

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
            throw new SaeException(ErrorId.InvalidArgument, message);
    }
}
