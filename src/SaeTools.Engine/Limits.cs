namespace SaeTools.Engine;

/// <summary>Sizes past which input is refused. docs/limits.md lists them for users.</summary>
public static class Limits
{
    public const int FileBytes = 512 << 20;
    public const int Rows = 5_000_000;
    public const int Columns = 10_000;
    public const int Cells = 50_000_000;
    public const int CellLength = 32_767;
    public const int RecordBytes = 16 << 20;
    public const int FormulaLength = 200_000;
    public const int Terms = 5_000;
    public const int FormulaDepth = 32;
    public const int FormulaOperators = 200;
    public const int FactorLevels = 500;
    public const int DesignColumns = 600;
    public const long DesignCells = 200_000_000;
    public const int SplineSegments = 100;
    public const int MonotoneSideSteps = 2_000;
    public const int LocalCovariates = 3;
    public const int LocalAreasWithSeveralCovariates = 5_000;
    public const int SearchTerms = 50;
    public const int ShapeCandidates = 130;
    public const int SurveyValues = 50;
    public const int Replicates = 1_000_000;
    public const int Threads = 1_024;
    public const int SavedSteps = 10_000;
    public const int MapBytes = 200 << 20;

    /// <summary>Deflate, the method of zip, gzip and zlib, cannot shrink anything by a larger factor.</summary>
    internal const int Inflation = 1_032;

    /// <summary>
    /// Bounds a value, and its inverse bounds a standard error, so that cubes of weights stay finite.
    /// </summary>
    public const double Magnitude = 1e30;

    internal static SaeException Exceeded(string what, long limit, string unit, string mend) =>
        new(ErrorId.InputTooLarge, $"{what} has more than the limit of {Wording.Number(limit)} {unit}. {mend}");
}
