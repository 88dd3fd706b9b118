using System.Collections;
using System.Data;
using System.Management.Automation;
using SaeTools.Engine.Tables;

namespace SaeTools.Pipeline;

/// <summary>Reads PowerShell's objects into the engine's tables.</summary>
internal static class Records
{
    /// <summary>One piped object, or a whole collection given to a parameter, as single items.</summary>
    public static IEnumerable<PSObject> Items(object? input) =>
        Unwrap(input) switch
        {
            null => [],
            PSObject custom => [custom],
            DataTable table => table.Rows.Cast<object>().Select(PSObject.AsPSObject),
            IEnumerable items and not (string or IDictionary or IDictionary<string, object>) => items
                .OfType<object>()
                .Select(PSObject.AsPSObject),
            _ => [PSObject.AsPSObject(input)],
        };

    public static Table ToTable(object? input)
    {
        var table = new TableBuilder();
        foreach (PSObject record in Items(input))
            Add(table, record);
        return table.Build();
    }

    /// <summary>Copies the record's values, so that later edits to it do not reach a fit.</summary>
    /// <param name="only">The fields that are needed, if that is known.</param>
    public static void Add(TableBuilder table, PSObject record, string[]? only = null)
    {
        switch (record.BaseObject)
        {
            case PSCustomObject when only is not null:
                PSMemberInfoCollection<PSMemberInfo> own = OwnMembers.Of(record);
                foreach (string name in only)
                    table.Set(name, Unwrap((own[name] as PSNoteProperty ?? record.Properties[name])?.Value));
                break;
            case PSCustomObject when table.RowCount > 0 && TryAddNotes(table, record):
                break;
            case string or FileSystemInfo or IConvertible:
                throw Errors.InvalidArgument(
                    $"Item {table.RowCount + 1} of the input, {Engine.Wording.Quote(record.ToString())}, is not a record with columns. Read files with Import-AreaData, and pipe its output."
                );
            case IDictionary fields:
                table.IsOrdered &=
                    fields is System.Collections.Specialized.IOrderedDictionary or IList
                    || fields.GetType().Name == "OrderedHashtable";
                foreach (DictionaryEntry field in fields)
                    table.Set(field.Key.ToString() ?? "", Unwrap(field.Value));
                break;
            case DataRow row:
                foreach (DataColumn column in row.Table.Columns)
                    table.Set(column.ColumnName, row[column]);
                break;
            default:
                foreach (PSPropertyInfo property in record.Properties)
                {
                    if (IsData(property) && property.IsGettable)
                        table.Set(property.Name, Unwrap(property.Value));
                }
                break;
        }
        table.EndRow();
    }

    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : value;

    /// <summary>The quick way for a record that is plain notes, one for each column that earlier records showed.</summary>
    private static bool TryAddNotes(TableBuilder table, PSObject record)
    {
        int count = 0;
        foreach (PSMemberInfo member in OwnMembers.Of(record))
        {
            if (member is not PSNoteProperty note)
                return false;
            if (!IsData(note))
                continue;
            table.Set(note.Name, Unwrap(note.Value));
            count++;
        }
        return count == table.ColumnCount;
    }

    /// <summary>Jobs and remoting add these three to every row.</summary>
    private static bool IsData(PSPropertyInfo property) =>
        property.Name is not ("RunspaceId" or "PSComputerName" or "PSShowComputerName");
}
