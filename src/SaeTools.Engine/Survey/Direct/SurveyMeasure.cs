using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Survey;

/// <summary>One estimate in each area: a figure of a column, or the share of one of its categories.</summary>
/// <param name="Column">As the records spell it.</param>
internal sealed record SurveyMeasure(string Column, Figure Figure, string? Category = null)
{
    public string Name => Category is null ? Column + Figure.Suffix : $"{Column}_{Category}";
}
