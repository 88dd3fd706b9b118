namespace SaeTools.Engine;

/// <summary>The error ids that scripts match on. Names are public and never change.</summary>
public enum ErrorId
{
    AmbiguousFormat,
    CollinearCovariates,
    ColumnNotFound,
    DuplicateArea,
    FileExists,
    FileNotFound,
    FitUnavailable,
    InputTooLarge,
    InvalidArgument,
    InvalidCovariance,
    InvalidFile,
    InvalidFormula,
    InvalidNumber,
    MissingArea,
    NegativeVariance,
    NoUncertainty,
    NotConverged,
    TooFewAreas,
    WriteFailed,
}

/// <summary>A failure that the user can mend. The message names the place and the mend.</summary>
public sealed class SaeException(ErrorId id, string message, Exception? cause = null) : Exception(message, cause)
{
    public ErrorId Id { get; } = id;
}
