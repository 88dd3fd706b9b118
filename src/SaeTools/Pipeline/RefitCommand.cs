using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Management.Automation.Language;

namespace SaeTools.Pipeline;

/// <summary>Writes a cmdlet's call as PowerShell text that does the same to the same input.</summary>
internal static class RefitCommand
{
    private static readonly string[] NoPartOfTheModel = ["InputObject", "ThrottleLimit", .. Cmdlet.CommonParameters];

    public static string Of(InvocationInfo call) => Of(call.MyCommand.Name, call.BoundParameters);

    public static string Of(string cmdlet, IEnumerable<KeyValuePair<string, object>> parameters) =>
        string.Join(
            ' ',
            parameters
                .Where(parameter => !NoPartOfTheModel.Contains(parameter.Key))
                .Select(parameter => Argument(parameter.Key, parameter.Value))
                .Prepend(cmdlet)
        );

    /// <summary>A table cannot be spelt out, so it stands as a variable with the parameter's name.</summary>
    private static string Argument(string name, object value) =>
        value switch
        {
            SwitchParameter { IsPresent: true } => $"-{name}",
            SwitchParameter => $"-{name}:$false",
            _ => $"-{name} {Literal(value) ?? "$" + name}",
        };

    /// <returns>Null for a value that has none.</returns>
    private static string? Literal(object? value) =>
        Records.Unwrap(value) switch
        {
            string text => $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'",
            FileInfo file => Literal(file.FullName),
            PathInfo path => Literal(path.Path),
            IFormattable number when number.GetType().IsPrimitive || number is decimal => number.ToString(
                null,
                CultureInfo.InvariantCulture
            ),
            IDictionary entries => Entries(entries),
            IList list => Literals(list),
            _ => null,
        };

    private static string? Entries(IDictionary entries)
    {
        (string? Key, string? Value)[] pairs =
        [
            .. entries.Keys.Cast<object>().Select(key => (Literal(key), Literal(entries[key]))),
        ];
        if (Array.Exists(pairs, pair => pair.Key is null || pair.Value is null))
            return null;
        // A hashtable's own order differs from one process to the next.
        IEnumerable<string> lines = pairs.Select(pair => $"{pair.Key} = {pair.Value}").Order(StringComparer.Ordinal);
        return $"@{{ {string.Join("; ", lines)} }}";
    }

    private static string? Literals(IList list)
    {
        // Hashtables in a list are the records of a table.
        IEnumerable<object?> values = list.Cast<object?>().TakeWhile(item => Records.Unwrap(item) is not IDictionary);
        string[] items = [.. values.Select(Literal).TakeWhile(item => item is not null)!];
        return list.Count > 0 && items.Length == list.Count ? string.Join(", ", items) : null;
    }
}
