using System.Reflection;
using NetArchTest.Rules;

namespace SaeTools.Engine.Tests;

public class ArchitectureTests
{
    private const string Root = "SaeTools.Engine";

    /// <summary>From bytes to reports. A folder may use the engine's root and the folders before it.</summary>
    private static readonly string[] Order =
    [
        "Numerics",
        "Tables",
        "Files",
        "Geometry",
        "Formulas",
        "Models",
        "Estimation",
        "Resampling",
        "Publishing",
        "Selection",
        "Survey",
        "Units",
        "Diagnostics",
        "Releases",
        "Reports",
        "Saving",
    ];

    private static readonly Assembly Engine = typeof(SaeException).Assembly;

    private static readonly Types EngineTypes = Types.InAssembly(Engine);

    public static TheoryData<string> Folders => [.. Order];

    [Theory, MemberData(nameof(Folders))]
    public void No_folder_is_used_by_the_root_or_an_earlier_folder(string folder)
    {
        int place = Array.IndexOf(Order, folder);
        IEnumerable<IType> users = EngineTypes.That().HaveDependencyOnAny($"{Root}.{folder}").GetTypes();

        IEnumerable<string> earlierUsers = users
            .Where(type => PlaceOf(type.ReflectionType) < place)
            .Select(type => type.FullName);

        Assert.Empty(earlierUsers);
    }

    /// <summary>Without this, a search that saw nothing would pass the test above.</summary>
    [Fact]
    public void The_search_finds_a_use_that_exists()
    {
        IEnumerable<IType> users = EngineTypes.That().HaveDependencyOnAny($"{Root}.Numerics").GetTypes();

        Assert.Contains(users, type => FolderOf(type.ReflectionType) == "Models");
    }

    [Fact]
    public void Every_folder_has_a_place_in_the_order()
    {
        IEnumerable<string> folders = Engine.GetTypes().Select(FolderOf).OfType<string>();

        Assert.Empty(folders.Except(Order));
    }

    [Fact]
    public void The_engine_does_not_reference_PowerShell()
    {
        IEnumerable<string?> references = Engine.GetReferencedAssemblies().Select(reference => reference.Name);

        Assert.All(references, name => Assert.DoesNotMatch("Management.Automation|PowerShell", name));
    }

    /// <summary>Null for the root.</summary>
    private static string? FolderOf(Type type) =>
        type.Namespace?.Split('.') is ["SaeTools", "Engine", string folder, ..] ? folder : null;

    /// <summary>-1 for the root.</summary>
    private static int PlaceOf(Type type) => Array.IndexOf(Order, FolderOf(type));
}
