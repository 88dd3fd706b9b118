using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Saving;

/// <summary>
/// Loads a saved fit. Each step is made again from its data and parameters, checked against its stored estimates, and
/// then given the stored figures.
/// </summary>
/// <param name="version">The module's.</param>
public sealed class FitReader(Version version, RunContext context)
{
    /// <summary>Platforms differ in the last bits of exp and log, which moves an estimate by far less.</summary>
    private const double ShareOfRmse = 1e-4;

    /// <summary>The same as a share of the estimate, for one that is exact.</summary>
    private const double Rounding = 1e-9;

    private readonly List<EstimateSet> _results = [];
    private bool _isOfThisVersion;

    /// <summary>Whether the estimates must agree to the bit, as they do on the machine that saves them.</summary>
    internal bool IsExact { get; init; }

    public SavedRows Read(string path) =>
        FileErrors.Naming(path, () => Read(FileBytes.Read(path, Limits.FileBytes, context)));

    internal SavedRows Read(byte[] file)
    {
        try
        {
            return Load(file);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The saved fit is damaged: {error.Message.TrimEnd('.')}. Use another copy, or fit and save it again.",
                error
            );
        }
    }

    internal SavedRows Load(byte[] file)
    {
        Dictionary<string, byte[]> members = FitArchive.Unpack(file, context);
        About about = FitArchive.ReadAbout(members);
        Version? writer = Version.TryParse(about.WrittenBy, out Version? parsed) ? parsed : null;
        _isOfThisVersion = writer is null || writer == version;
        try
        {
            return Restore(FitArchive.ReadFit(members, context));
        }
        catch (Exception error) when (writer > version && IsDamage(error))
        {
            throw FitArchive.Newer(about, error);
        }
    }

    /// <summary>Options and data that once gave a fit can fail in any way only if they were changed.</summary>
    private static bool IsDamage(Exception error) =>
        error is not (OperationCanceledException or SaeException { Id: ErrorId.InputTooLarge or ErrorId.InvalidFile });

    private SavedRows Restore(StoredFit fit)
    {
        if (fit.Steps.Length > Limits.SavedSteps)
            throw Limits.Exceeded("The file", Limits.SavedSteps, "fits and steps", "Save fewer fits in each file.");
        for (int done = 0; done < fit.Steps.Length; done++)
        {
            context.Report("Loading the fits", (double)done / fit.Steps.Length);
            Restore(fit.Steps[done]);
        }

        SetCell[] rows = RowsOf(fit.Rows);
        bool IsWhole(AddedColumn column) =>
            column.Rows.Length == column.Values.Count && column.Rows.All(row => row >= 0 && row < rows.Length);
        return fit.Added.All(IsWhole)
            ? new SavedRows(rows, fit.Added)
            : throw new InvalidDataException("an added column is of other rows");
    }

    private void Restore(StoredStep stored)
    {
        SetCell[] received = RowsOf(stored.Received);
        SetCell[] remade = stored.Step.Restore(received, stored.Optimum, context.WithOwnNotices());
        EstimateSet[] sets = [.. remade.Select(row => row.Set).Distinct()];
        if (sets.Length != stored.Results.Length)
            throw new InvalidDataException("a step gives other results than are stored");

        Dictionary<EstimateSet, EstimateSet> kept = [];
        foreach ((EstimateSet set, StoredSet figures) in sets.Zip(stored.Results))
        {
            kept[set] = figures.Over(set);
            Check(set, kept[set]);
            _results.Add(kept[set]);
        }
        if (stored.Candidates is { } candidates)
            sets[0].Origin.Candidates = candidates.All(score => score.Formula is not null)
                ? candidates
                : throw new InvalidDataException("a candidate has no formula");
        Derivation.Record(
            stored.Step,
            stored.Command,
            received,
            Array.ConvertAll(remade, row => row with { Set = kept[row.Set] })
        );
    }

    private SetCell[] RowsOf(StoredRows rows)
    {
        SetCell Row(int result, int cell) =>
            result >= 0 && result < _results.Count && cell >= 0 && cell < _results[result].Layout.Cells
                ? new SetCell(_results[result], cell)
                : throw new InvalidDataException("a row is of no stored result");
        return [.. rows.Results.Select((result, i) => Row(result, rows.Cells[i]))];
    }

    /// <summary>Another version may have corrected the model. With this one, the file was changed.</summary>
    private void Check(EstimateSet remade, EstimateSet stored)
    {
        bool Differs(int cell)
        {
            double estimate = stored.Estimate[cell];
            double rmse = Math.Sqrt(double.MaxNumber(stored.Mse[cell], 0));
            double tolerance = IsExact ? 0 : ShareOfRmse * rmse + Rounding * Math.Abs(estimate);
            return !estimate.Equals(remade.Estimate[cell])
                && !(Math.Abs(estimate - remade.Estimate[cell]) <= tolerance);
        }
        string[] areas = [.. stored.Rows.Where(row => Differs(row.Cell)).Select(row => row.Name).Distinct()];
        if (areas.Length > 0 && _isOfThisVersion)
            throw new InvalidDataException(
                $"its model does not give the stored estimates of {Wording.Count(areas.Length, "area")} "
                    + $"({Wording.FirstFew(areas)})"
            );
        // Parameters that give other estimates may be ones from which nothing can be drawn.
        if (areas.Length > 0 && remade.Origin is ModelRun run)
            _ = run.Fit.CreateSimulator();
        context.WarnAreas(
            areas,
            "whose saved estimate is not what this version's model gives",
            "The saved figures are kept, but later steps draw from this version's model. "
                + "See the notes on upgrading, and fit it again before you go on."
        );
    }
}
