using System.Collections;
using System.Collections.Specialized;
using System.Data;
using System.Data.SqlTypes;
using System.Management.Automation;
using System.Management.Automation.Internal;
using System.Xml;
using SaeTools.Engine.Tables;

namespace SaeTools.Pipeline;

/// <summary>Reads PowerShell's objects into the engine's tables.</summary>
internal static class Records
{
    /// <summary>One piped object, or a whole collection given to a parameter, as single items.</summary>
    public static IEnumerable<PSObject> Items(object? input) =>
        Unwrap(input) switch
        {
            PSObject custom => [custom],
            var item when !Exists(item) => [],
            DataTable table => Existing(table.Rows),
            IEnumerable items when !IsOneRecord(items) => Existing(items),
            _ => [PSObject.AsPSObject(input)],
        };

    public static Table ToTable(object? input)
    {
        var table = new TableBuilder();
        AddAll(table, input);
        return table.Build();
    }

    /// <summary>Adds one piped object, or a whole collection.</summary>
    public static void AddAll(TableBuilder table, object? input)
    {
        if (table.RowCount == 0 && Unwrap(input) is IList records)
            table.ExpectedRows = records.Count;
        foreach (PSObject record in Items(input))
            Add(table, record);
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
                    $"Item {table.RowCount + 1} of the input, {Engine.Wording.Quote(record.ToString())}, is not a "
                        + "record with columns. Read files with Import-AreaData, and pipe its output."
                );
            case var holder when Fields.Of(holder) is { } fields:
                table.IsOrdered &= IsOrdered(holder);
                foreach ((string name, object? value) in fields)
                    table.Set(name, Unwrap(value));

                // What Add-Member has added.
                AddProperties(
                    table,
                    OwnMembers.Of(record).OfType<PSPropertyInfo>().Where(added => added is not PSProperty)
                );
                break;
            default:
                AddProperties(table, record.Properties);
                break;
        }
        table.EndRow();
    }

    /// <summary>
    /// The plain value. An "if" without "else" gives AutomationNull, which is null as a database's are.
    /// </summary>
    public static object? Unwrap(object? value) =>
        value switch
        {
            null or double or string => value,
            PSObject when ReferenceEquals(value, AutomationNull.Value) => null,
            PSObject { BaseObject: not PSCustomObject } wrapped => Unwrap(wrapped.BaseObject),
            INullable sql => Fields.ValueOf(sql),
            _ => value,
        };

    private static bool Exists(object? item) => item is not (null or DataRow { RowState: DataRowState.Deleted });

    private static IEnumerable<PSObject> Existing(IEnumerable items) =>
        items.Cast<object>().Where(item => Exists(Unwrap(item))).Select(PSObject.AsPSObject);

    private static bool IsOneRecord(IEnumerable item) =>
        item is string or IDictionary or IDictionary<string, object> or XmlElement;

    private static bool IsOrdered(object record) =>
        record is not IDictionary or IOrderedDictionary or IList || record.GetType().Name == "OrderedHashtable";

    private static void AddProperties(TableBuilder table, IEnumerable<PSPropertyInfo> properties)
    {
        foreach (PSPropertyInfo property in properties)
        {
            if (IsData(property) && property.IsGettable)
                table.Set(property.Name, Unwrap(property.Value));
        }
    }

    /// <summary>
    /// The quick way for a record that is plain notes, one for each column that earlier records showed.
    /// </summary>
    private static bool TryAddNotes(TableBuilder table, PSObject record)
    {
        if (OwnMembers.InPlace(record) is not { } members)
            return false;
        int count = 0;
        lock (members)
        {
            for (int i = 0; i < members.Count; i++)
            {
                if (members[i] is not PSNoteProperty note)
                    return false;
                if (!IsData(note))
                    continue;
                table.Set(note.Name, Unwrap(note.Value));
                count++;
            }
        }
        return count == table.ColumnCount;
    }

    /// <summary>Jobs and remoting add these three to every row.</summary>
    private static bool IsData(PSPropertyInfo property) =>
        property.Name is not ("RunspaceId" or "PSComputerName" or "PSShowComputerName");
}
