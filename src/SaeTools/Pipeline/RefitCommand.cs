using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Management.Automation.Language;

namespace SaeTools.Pipeline;

/// <summary>Writes a cmdlet's call as PowerShell text that fits the same model to the same input.</summary>
internal static class RefitCommand
{
    private static readonly string[] NoPartOfTheModel = ["InputObject", "ThrottleLimit", .. Cmdlet.CommonParameters];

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
            IList list => Literals(list),
            _ => null,
        };

    private static string? Literals(IList list)
    {
        string[] items = [.. list.Cast<object?>().Select(Literal).TakeWhile(item => item is not null)!];
        return list.Count > 0 && items.Length == list.Count ? string.Join(", ", items) : null;
    }
}
