using System.Reflection;

namespace SaeTools.Studies;

/// <summary>Marks the static method that prints a study, under the name that build.ps1 Study takes.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class StudyAttribute(string name) : Attribute
{
    public string Name => name;

    public static IEnumerable<(string Name, Action Run)> All() =>
        from type in typeof(StudyAttribute).Assembly.GetTypes()
        from method in type.GetMethods(BindingFlags.Public | BindingFlags.Static)
        let study = method.GetCustomAttribute<StudyAttribute>()
        where study is not null
        orderby study.Name
        select (study.Name, method.CreateDelegate<Action>());
}
