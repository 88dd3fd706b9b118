using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using SaeTools.Engine;
using SaeTools.Engine.Files;

namespace SaeTools.Pipeline;

/// <summary>Completes column names where the line names a file or a variable. It runs nothing that the user typed.</summary>
public sealed class ColumnCompleter : IArgumentCompleter
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        var session = (SessionState)ScriptBlock.Create("$ExecutionContext.SessionState").Invoke()[0].BaseObject;
        IEnumerable<Ast> sources =
            commandAst.Parent is PipelineAst pipeline
            && commandName is not "Import-AreaData"
            && (commandName, parameterName) is not ("Join-AreaData", "Area")
                ? pipeline.PipelineElements.TakeWhile(element => element != commandAst)
                : [commandAst];
        IEnumerable<string> names = sources
            .SelectMany(source => Columns(source, session))
            .Concat(FieldsOf(fakeBoundParameters[parameterName == "PopulationSize" ? "Population" : "InputObject"]));
        return
        [
            .. names
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
                .Select(name => new CompletionResult(Quoted(name), name, CompletionResultType.ParameterValue, name)),
        ];
    }

    private static IEnumerable<string> Columns(Ast source, SessionState session)
    {
        if (source is CommandExpressionAst { Expression: VariableExpressionAst variable })
            return FieldsOf(session.PSVariable.GetValue(variable.VariablePath.UserPath));
        if (
            source is not CommandAst command
            || command.GetCommandName()?.ToUpperInvariant()
                is not ("IMPORT-AREADATA" or "JOIN-AREADATA" or "IMPORT-CSV")
        )
            return [];
        Dictionary<string, ParameterBindingResult> bound = StaticParameterBinder
            .BindCommand(command, true)
            .BoundParameters;
        if (
            (
                (bound.GetValueOrDefault("Path") ?? bound.GetValueOrDefault("LiteralPath"))?.Value
                as StringConstantExpressionAst
            )?.Value
            is not { } path
        )
            return [];
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            return
            [
                .. TableFile
                    .Read(
                        session.Path.GetUnresolvedProviderPathFromPSPath(path),
                        new ImportOptions(),
                        new RunContext(timeout.Token)
                    )
                    .Columns.Select(column => column.Name),
            ];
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
