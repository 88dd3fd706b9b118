using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Saving;

/// <summary>Makes the file of some rows: every step that led to them, in order, with its results.</summary>
public sealed class FitWriter
{
    private readonly RunContext _context;
    private readonly List<StoredStep> _steps = [];
    private readonly Dictionary<EstimateSet, int> _numbers = [];

    private FitWriter(RunContext context) => _context = context;

    /// <summary>The file is read back first, so none is ever written that would load differently.</summary>
    /// <param name="version">The module's.</param>
    public static byte[] Write(SavedRows saved, Version version, RunContext context)
    {
        var writer = new FitWriter(context);
        byte[] file;
        SavedRows loaded;
        try
        {
            StoredRows rows = writer.Store(saved.Rows);
            file = FitArchive.Pack(new StoredFit([.. writer._steps], rows, saved.Added), version.ToString(), context);
            loaded = new FitReader(version, context.WithOwnNotices()) { IsExact = true }.Load(file);
        }
        catch (SaeException error) when (error.Id == ErrorId.InputTooLarge)
        {
            throw new SaeException(error.Id, $"The fit is too large to save. {error.Message}", error);
        }
        catch (Exception error) when (error is SaeException || FileErrors.IsFromLibrary(error))
        {
            throw CannotSave(error.Message, error);
        }

        if (!saved.Rows.Select(Shown).SequenceEqual(loaded.Rows.Select(Shown)))
            throw CannotSave("its rows would be loaded with other figures");
        if (!Findings(saved).SequenceEqual(Findings(loaded)))
            throw CannotSave("its model would be loaded with other parameters or choices");
        if (writer._steps.Exists(stored => stored.Step.HoldsRecords))
        {
            context.Warn(
                "The saved fit holds the survey's records, in the columns that the model uses. "
                    + "Keep the file as confidential as the survey itself."
            );
        }
        return file;
    }

    private static SaeException CannotSave(string reason, Exception? cause = null) =>
        new(
            ErrorId.FitUnavailable,
            $"This fit cannot be saved: {reason.TrimEnd('.')}. Nothing was written. Keep its input and the Command of "
                + "Get-SaeModel, which repeat it.",
            cause
        );

    /// <summary>What a row shows that is not stored as it stands.</summary>
    private static (string, string, double, double, double, double, EstimateSource) Shown(SetCell row)
    {
        (EstimateSet set, int cell) = row;
        return (
            row.Name,
            row.Indicator,
            set.Bound(cell, -1),
            set.Bound(cell, 1),
            set.Direct[cell],
            set.DirectVariance[cell],
            set.Source[cell]
        );
    }

    /// <summary>What the rows' models say of themselves, which loading works out again.</summary>
    private static IEnumerable<object> Findings(SavedRows saved) =>
        from set in saved.Rows.Select(row => row.Set).Distinct()
        from fit in set.Fits
        from finding in fit.Origin.Summary.Parameters.Concat<object>(fit.Origin.Summary.Choices)
        select finding;

    private StoredRows Store(SetCell[] rows) =>
        new(Array.ConvertAll(rows, row => NumberOf(row.Set)), Array.ConvertAll(rows, row => row.Cell));

    /// <summary>Stores the step that made the set, unless that is done.</summary>
    private int NumberOf(EstimateSet set)
    {
        if (_numbers.TryGetValue(set, out int number))
            return number;
        if (Derivation.Of(set) is not { Step: { } step } derivation)
            throw new InvalidDataException(
                $"the format has no place for the model of {Wording.Quote(set.Origin.Names[0])}"
            );

        StoredRows received = Store(derivation.Received);
        bool isFit = derivation.Received.Length == 0;
        StoredSet[] results = Array.ConvertAll(derivation.Results, StoredSet.Of);
        _steps.Add(
            new StoredStep(step.SelfContained(set, _context.WithOwnNotices()), derivation.Command, received, results)
            {
                Optimum = isFit ? (set.Origin as ModelRun)?.Fit.Optimum : null,
                Candidates = isFit && set.Origin.Candidates.Count > 0 ? set.Origin.Candidates : null,
            }
        );
        foreach (EstimateSet result in derivation.Results)
            _numbers[result] = _numbers.Count;
        return _numbers[set];
    }
}
