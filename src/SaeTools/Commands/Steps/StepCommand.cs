using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Saving;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet that takes estimates: rows of several fits, or some rows of one.</summary>
public abstract class StepCommand : SaeCommand
{
    private readonly List<PSObject> _items = [];

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    /// <summary>The rows as they came, added columns included.</summary>
    private protected IReadOnlyList<PSObject> Items => _items;

    /// <summary>The estimates that they stand for.</summary>
    private protected SetCell[] Rows => _items.Count > 0 ? [.. _items.Select(CellOf)] : throw Errors.NoEstimates();

    /// <summary>
    /// One set for each fit: a bootstrap or a benchmark makes a new set of the same fit, and sums rest on others.
    /// </summary>
    private protected EstimateSet[] Fits => [.. Sets.SelectMany(set => set.Fits).DistinctBy(set => set.Origin)];

    /// <summary>Each set that the rows came from, in order of arrival.</summary>
    private protected IEnumerable<EstimateSet> Sets => Rows.Select(row => row.Set).Distinct();

    private protected sealed override void Receive()
    {
        foreach (PSObject item in Records.Items(InputObject))
        {
            if (item.BaseObject is AreaEstimate)
                _items.Add(item);
            else if (!Accepts(item))
                throw NotAnEstimate(item, _items.Count + 1);
        }
    }

    /// <summary>Groups and weights are read from the fit's input, which a column of Add-Member never reaches.</summary>
    private protected void RequireInputColumns(string? weight, string[]? groups)
    {
        if (_items is not [PSObject first, ..])
            return;
        bool CameLater(string? name) =>
            name is not null && first.Properties[name] is not null && CellOf(first).Table.Table.Find(name) is null;
        string?[] columns = [weight, .. (groups ?? []).Where(name => !Grouping.IsKeyName(name))];
        if (Array.Find(columns, CameLater) is { } column)
        {
            throw new SaeException(
                ErrorId.ColumnNotFound,
                $"{Wording.Quote(column)} is not a column of the fit's input. "
                    + "Add it to the table before the fit, with Join-AreaData or Add-Member."
            );
        }
    }

    /// <summary>Whether the cmdlet has taken an object that is not an estimate.</summary>
    private protected virtual bool Accepts(PSObject other) => false;

    /// <summary>Runs a step, and remembers it with its results.</summary>
    private protected SetCell[] Take(Step step, SetCell[] rows) =>
        Derivation.Record(step, RefitCommand.Of(MyInvocation), rows, Run(context => step.Run(rows, context)));

    /// <summary>Emits a new row for each row received, with the columns that Add-Member gave it.</summary>
    /// <param name="next">Takes a row and its position.</param>
    private protected void WriteForEach(Func<SetCell, int, PSObject> next)
    {
        // Looking for Add-Member's columns is slow, so a set's first row says whether there are any, as in Export-Csv.
        Dictionary<EstimateSet, bool> hasNotes = [];
        for (int i = 0; i < _items.Count; i++)
        {
            SetCell row = CellOf(_items[i]);
            PSObject emitted = next(row, i);
            if (hasNotes.GetValueOrDefault(row.Set, defaultValue: true))
                hasNotes.TryAdd(row.Set, CopyNotes(_items[i], emitted));
            WriteObject(emitted);
        }
    }

    private static SaeException NotAnEstimate(PSObject item, int number)
    {
        if (item.BaseObject is AreaComparison or AreaRank)
            return Errors.InvalidArgument($"Row {number} is a comparison or a rank. Pipe in the estimates themselves.");
        string mend = item.Properties[nameof(AreaEstimate.Estimate)] is null
            ? "Pipe a table, or direct estimates, into an estimator such as Invoke-FayHerriot first. "
            : "";
        return new SaeException(
            ErrorId.FitUnavailable,
            $"Row {number} has no link to a fit. {mend}"
                + "Select-Object -Property, a CSV file or a job leaves only copies of the values; "
                + "Export-SaeFit keeps a fit. "
                + "Pipe the estimator's rows in first, and carry columns along with its -Keep."
        );
    }

    /// <summary>Makes a new set from each one, and only then emits the rows.</summary>
    private protected void WriteRevised(SetStep step)
    {
        Dictionary<EstimateSet, EstimateSet> revised = Sets.ToDictionary(
            set => set,
            set => Take(step, [.. set.Rows])[0].Set
        );
        WriteForEach((row, _) => AreaEstimate.Row(revised[row.Set], row.Cell));
    }

    private static SetCell CellOf(PSObject item)
    {
        var row = (AreaEstimate)item.BaseObject;
        return new SetCell(row.Set, row.Cell);
    }

    /// <returns>Whether there was a note that the new row lacked.</returns>
    private static bool CopyNotes(PSObject from, PSObject to)
    {
        PSNoteProperty[] added =
        [
            .. OwnMembers.Of(from).OfType<PSNoteProperty>().Where(note => to.Properties[note.Name] is null),
        ];
        foreach (PSNoteProperty note in added)
            to.Properties.Add(note);
        return added.Length > 0;
    }
}
