using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Geometry;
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

    /// <summary>The columns whose cells get a row in each area.</summary>
    public IReadOnlyList<string> By { get; init; } = [];

    public string? Weight { get; init; }

    public string? Stratum { get; init; }

    public string? Cluster { get; init; }

    public NeighborSource? Neighbors { get; init; }

    /// <summary>Normal or Binomial. Null if it was not chosen, which acts as Normal.</summary>
    public Family? Family { get; init; }

    /// <summary>REML or ML.</summary>
    public FitMethod Method { get; init; }

    public bool Automatic { get; init; }

    /// <summary>One record for each area, with its covariates' means.</summary>
    public Table? Population { get; init; }

    public string? PopulationSize { get; init; }

    /// <summary>One record for each unit, or for each kind of unit.</summary>
    public IRecordSource? Census { get; init; }

    /// <summary>In place of the census, what the same fit kept of it.</summary>
    public CensusSummary? Summary { get; init; }

    public string? CensusWeight { get; init; }

    public string? CensusCount { get; init; }

    public FigureOptions Figures { get; init; } = new();

    /// <summary>None or Log.</summary>
    public TransformKind Transform { get; init; }

    /// <summary>Null if none was given: 0, unless it is estimated.</summary>
    public double? Shift { get; init; }

    public bool AutomaticShift { get; init; }

    public RowOptions Rows { get; init; } = new();

    internal bool IsLog => Transform == TransformKind.Log;

    internal bool IsBinomial => Family == Models.Family.Binomial;

    internal bool EstimatesShift => IsLog && Shift is null && (AutomaticShift || Automatic);

    /// <summary>Refuses options that do not go together.</summary>
    internal void Check()
    {
        bool hasCensus = Census is not null || Summary is not null;
        bool wantsOnlyMean = Figures.Figures.All(figure => figure == Figure.Mean);
        Refuse(
            Population is not null == hasCensus,
            "Give either -Population, with each area's covariate means, or -Census, with one record for each unit."
        );
        Refuse(
            !hasCensus && (IsLog || IsBinomial || !wantsOnlyMean),
            "-Transform Log, -Family Binomial and statistics other than Mean do not follow from the areas' means. "
                + "Give every unit's covariates to -Census, in place of -Population."
        );
        Refuse(
            !hasCensus && (CensusWeight ?? CensusCount) is not null,
            "-CensusWeight and -CensusCount name columns of -Census. "
                + "For the sizes of -Population's areas, use -PopulationSize."
        );
        Refuse(
            !hasCensus && By.Count > 0,
            "-By needs -Census. For a table of each area's cells, give it there, with -CensusCount."
        );
        Refuse(
            Population is null && PopulationSize is not null,
            "-PopulationSize names a column of -Population. A census counts its own units, so leave it out."
        );
        Refuse(
            IsBinomial && (IsLog || !wantsOnlyMean),
            "-Family Binomial estimates the share of 1s, by the logit. "
                + "Leave out -Transform, -Statistic, -Quantile and the poverty lines."
        );
        Refuse(
            Automatic && Method == FitMethod.ML,
            "-Automatic has its own way to estimate the variances. Leave out -Method."
        );
        Refuse(!double.IsFinite(Shift ?? 0), "-Shift and -PovertyLine must be finite numbers.");
        Refuse(
            !IsLog && (AutomaticShift || Shift is not (null or 0)),
            "-Shift is added before the logarithm. Add -Transform Log, or leave it out."
        );
        Figures.Check();
    }

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
            throw new SaeException(ErrorId.InvalidArgument, message);
    }
}
