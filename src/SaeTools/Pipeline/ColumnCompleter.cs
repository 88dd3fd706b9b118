using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using SaeTools.Engine;
using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Pipeline;

/// <summary>
/// Completes column names where the line names a file or a variable. It runs nothing that the user typed.
/// </summary>
public sealed class ColumnCompleter : IArgumentCompleter
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly string[] Readers = ["Import-AreaData", "Join-AreaData", "Import-Csv"];

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        var session = (SessionState)ScriptBlock.Create("$ExecutionContext.SessionState").Invoke()[0].BaseObject;
        string tableParameter = parameterName == "PopulationSize" ? "Population" : "InputObject";
        IEnumerable<string> names = Sources(commandName, parameterName, commandAst)
            .SelectMany(source => Columns(source, session))
            .Concat(FieldsOf(fakeBoundParameters[tableParameter]));
        string typed = wordToComplete.Trim('\'', '"');
        return
        [
            .. names
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
                .Select(name => new CompletionResult(Quoted(name), name, CompletionResultType.ParameterValue, name)),
        ];
    }

    /// <summary>
    /// The parts of the line that give the parameter its table: the command itself, or those before it.
    /// </summary>
    private static IEnumerable<Ast> Sources(string commandName, string parameterName, CommandAst command)
    {
        bool isOfOwnFile = (commandName, parameterName) is ("Import-AreaData", _) or ("Join-AreaData", "Area");
        if (isOfOwnFile || command.Parent is not PipelineAst pipeline)
            return [command];
        return pipeline.PipelineElements.TakeWhile(element => element != command);
    }

    private static IEnumerable<string> Columns(Ast source, SessionState session)
    {
        if (source is CommandExpressionAst { Expression: VariableExpressionAst variable })
            return FieldsOf(session.PSVariable.GetValue(variable.VariablePath.UserPath));
        if (source is CommandAst command && FileOf(command) is { } path)
            return ColumnsOfFile(path, session);
        return [];
    }

    /// <summary>Null unless the command reads a table from a path that is spelt out.</summary>
    private static string? FileOf(CommandAst command)
    {
        if (!Readers.Contains(command.GetCommandName(), StringComparer.OrdinalIgnoreCase))
            return null;
        StaticBindingResult binding = StaticParameterBinder.BindCommand(command, resolve: true);
        Dictionary<string, ParameterBindingResult> bound = binding.BoundParameters;
        ParameterBindingResult? path = bound.GetValueOrDefault("Path") ?? bound.GetValueOrDefault("LiteralPath");
        return (path?.Value as StringConstantExpressionAst)?.Value;
    }

    private static string[] ColumnsOfFile(string path, SessionState session)
    {
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            string file = EscapedPath.Plain(session.Path.GetUnresolvedProviderPathFromPSPath(path));
            Table table = TableFile.Read(file, new ImportOptions(), new RunContext(timeout.Token));
            return [.. table.Columns.Select(column => column.Name)];
        }
        catch (Exception error) when (error is SaeException or OperationCanceledException or RuntimeException)
        {
            // The command itself will say what is wrong with the file.
            return [];
        }
    }

    private static IEnumerable<string> FieldsOf(object? records) =>
        Records.Items(records).FirstOrDefault() switch
        {
            null => [],
            { BaseObject: AreaEstimate estimate } => estimate.Set.Input.Table.Columns.Select(column => column.Name),
            { BaseObject: IDictionary fields } => fields.Keys.OfType<string>(),
            PSObject record => record.Properties.Select(property => property.Name),
        };

    private static string Quoted(string name) =>
        char.IsLetter(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
            ? name
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'";
}
