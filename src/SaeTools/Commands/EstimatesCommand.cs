using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet that takes estimates: rows of several fits, or some rows of one.</summary>
public abstract class EstimatesCommand : SaeCommand
{
    private readonly List<PSObject> _items = [];

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    /// <summary>The rows as they came, added columns included.</summary>
    private protected IReadOnlyList<PSObject> Items => _items;

    /// <summary>Each set that the rows came from, with its cells, in order of arrival.</summary>
    private protected IEnumerable<IGrouping<EstimateSet, int>> Sets =>
        _items.Count > 0
            ? _items
                .Select(RowOf)
                .GroupBy<AreaEstimate, EstimateSet, int>(
                    row => row.Set,
                    row => row.Cell,
                    ReferenceEqualityComparer.Instance
                )
            : throw new SaeException(
                ErrorId.TooFewAreas,
                "There is no input. Pipe in estimates, for example from Invoke-FayHerriot."
            );

    /// <summary>One set for each fit: a bootstrap or a benchmark makes a new set of the same fit.</summary>
    private protected EstimateSet[] Fits => [.. Sets.Select(cells => cells.Key).DistinctBy(set => set.Origin)];

    private protected sealed override void Receive()
    {
        foreach (PSObject item in Records.Items(InputObject))
        {
            if (item.BaseObject is not AreaEstimate)
            {
                throw new SaeException(
                    ErrorId.FitUnavailable,
                    $"Row {_items.Count + 1} has no link to a fit. Select-Object -Property, a file or a job leaves only copies of the values. Pipe the estimator's rows in first, and carry columns along with its -Keep."
                );
            }
            _items.Add(item);
        }
    }

    /// <summary>Makes a new set from each one, and only then emits a new row for each row received.</summary>
    private protected void WriteRevised(Func<EstimateSet, int[], RunContext, EstimateSet> revise)
    {
        Dictionary<object, EstimateSet> revised = Run(context =>
            Sets.ToDictionary(
                cells => (object)cells.Key,
                cells => revise(cells.Key, [.. cells], context),
                ReferenceEqualityComparer.Instance
            )
        );
        // Looking for Add-Member's columns is slow, so a set's first row says whether there are any, as in Export-Csv.
        var hasNotes = new Dictionary<object, bool>(ReferenceEqualityComparer.Instance);
        foreach (PSObject item in _items)
        {
            AreaEstimate row = RowOf(item);
            PSObject next = AreaEstimate.Row(revised[row.Set], row.Cell);
            if (hasNotes.GetValueOrDefault(row.Set, defaultValue: true))
                hasNotes.TryAdd(row.Set, CopyNotes(item, next));
            WriteObject(next);
        }
    }

    private static AreaEstimate RowOf(PSObject item) => (AreaEstimate)item.BaseObject;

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
