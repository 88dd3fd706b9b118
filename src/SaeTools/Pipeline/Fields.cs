using System.Collections;
using System.Data;
using System.Data.SqlTypes;
using System.Xml;

namespace SaeTools.Pipeline;

/// <summary>Reads the records that keep their data in fields of their own kind, and not in their properties.</summary>
internal static class Fields
{
    /// <summary>Null for any other object.</summary>
    public static IEnumerable<(string Name, object? Value)>? Of(object record) =>
        record switch
        {
            IDictionary entries => OfEntries(entries),
            IDictionary<string, object?> entries => entries.Select(entry => (entry.Key, entry.Value)),
            DataRow row => OfColumns(row.Table, index => row[index]),
            DataRowView view => OfColumns(view.Row.Table, index => view[index]),
            IDataRecord row => Enumerable
                .Range(0, row.FieldCount)
                .Select(i => (row.GetName(i), (object?)row.GetValue(i))),
            XmlElement element => OfXml(element),
            _ => null,
        };

    /// <summary>A SqlInt32 or one of its kin, as the plain value that it wraps.</summary>
    public static object? ValueOf(INullable value) =>
        value switch
        {
            { IsNull: true } => null,
            SqlByte number => number.Value,
            SqlInt16 number => number.Value,
            SqlInt32 number => number.Value,
            SqlInt64 number => number.Value,
            SqlSingle number => number.Value,
            SqlDouble number => number.Value,
            SqlMoney number => number.Value,
            SqlDecimal number => number.ToDouble(),
            SqlBoolean truth => truth.Value,
            SqlDateTime date => date.Value,
            SqlString text => text.Value,
            _ => value,
        };

    private static IEnumerable<(string, object?)> OfEntries(IDictionary entries)
    {
        foreach (DictionaryEntry entry in entries)
            yield return (entry.Key.ToString() ?? "", entry.Value);
    }

    private static IEnumerable<(string, object?)> OfColumns(DataTable table, Func<int, object?> cell) =>
        table.Columns.Cast<DataColumn>().Select(column => (column.ColumnName, cell(column.Ordinal)));

    /// <summary>Its attributes, then the text of its child elements.</summary>
    private static IEnumerable<(string, object?)> OfXml(XmlElement element) =>
        element
            .Attributes.Cast<XmlNode>()
            .Where(attribute => attribute.Name != "xmlns" && attribute.Prefix != "xmlns")
            .Concat(element.ChildNodes.OfType<XmlElement>())
            .Select(node => (node.LocalName, (object?)node.InnerText));
}
