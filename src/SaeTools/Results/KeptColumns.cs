using System.Management.Automation;
using System.Runtime.CompilerServices;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools;

/// <summary>Gives a typed row the columns that follow its area: the period, and those of -Keep.</summary>
internal static class KeptColumns
{
    private const string Period = "Period";

    public static PSObject Around<T>(T result, SetCell source)
        where T : class
    {
        Layout<T> layout = Layout<T>.OfSet.GetValue(source.Set, _ => new Layout<T>(source));
        return new PSObject(layout.Widen(result, source.Row));
    }

    /// <summary>Those of the row's columns that now hold something else. The period has no column.</summary>
    public static IEnumerable<(Column? Column, object? Value)> Edits<T>(PSObject row, SetCell source)
        where T : class
    {
        Layout<T> layout = Layout<T>.OfSet.GetValue(source.Set, _ => new Layout<T>(source));
        int firstKept = source.Table.Periods is null ? 0 : 1;
        return layout
            .Edits(row, source.Row)
            .Select(edit =>
                (edit.Place < firstKept ? null : source.Set.Style.Kept[edit.Place - firstKept], edit.Value)
            );
    }

    /// <summary>The columns in order, each with its preferred name and its value in a row of the table.</summary>
    private static IEnumerable<(string Name, Func<int, object?> Value)> Columns(SetCell source)
    {
        if (source.Table.Periods is { } periods)
            yield return (Period, periods.Value);
        foreach (Column column in source.Set.Style.Kept)
            yield return (column.Name, row => column[row]);
    }

    /// <summary>Rows take the view of this name in SaeTools.Format.ps1xml, or else that of their plain type.</summary>
    private static string View(SetCell source) => source.Table.Periods is null ? "Keep" : Period;

    /// <summary>What all rows of one set share.</summary>
    private sealed class Layout<T>
        where T : class
    {
        public static readonly ConditionalWeakTable<EstimateSet, Layout<T>> OfSet = [];

        private readonly Func<int, object?>[] _values;
        private readonly string[] _names = [];
        private readonly Func<T, object?[], T>? _wider;

        public Layout(SetCell source)
        {
            (string Name, Func<int, object?> Value)[] columns = [.. Columns(source)];
            _values = [.. columns.Select(column => column.Value)];
            if (columns.Length == 0)
                return;
            HashSet<string> taken = ColumnNames.NewSet();
            taken.UnionWith(typeof(T).GetProperties().Select(property => property.Name));
            _names = [.. columns.Select(column => ColumnNames.Claim(column.Name, taken))];
            _wider = WiderRow<T>.With(View(source), _names);
        }

        public IEnumerable<(int Place, object? Value)> Edits(PSObject shown, int row) =>
            _names
                .Select((name, place) => (place, Value: Records.Unwrap(shown.Properties[name].Value)))
                .Where(own => !Equals(own.Value, _values[own.place](row)));

        public T Widen(T result, int row)
        {
            if (_wider is null)
                return result;
            object?[] values = new object?[_values.Length];
            for (int i = 0; i < values.Length; i++)
                values[i] = _values[i](row);
            return _wider(result, values);
        }
    }
}
