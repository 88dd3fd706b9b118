using System.Management.Automation;
using System.Reflection;
using System.Runtime.Loader;

namespace SaeTools;

/// <summary>
/// Keeps the engine and its libraries in a load context of their own, so that another module's CsvHelper or MathNet
/// neither breaks ours nor is broken by it. No public signature may therefore use an engine type.
/// </summary>
public sealed class EngineLoader : IModuleAssemblyInitializer
{
    private const string Engine = "SaeTools.Engine";

    private static readonly Lazy<PrivateContext> Context = new(Register);

    public void OnImport() => _ = Context.Value;

    /// <summary>For the life of the process: rows outlive Remove-Module, and other runspaces may be using the engine.</summary>
    private static PrivateContext Register()
    {
        Assembly module = typeof(EngineLoader).Assembly;
        var context = new PrivateContext(Path.Join(Path.GetDirectoryName(module.Location), "lib"));
        AssemblyLoadContext.GetLoadContext(module)!.Resolving += (_, name) =>
            name.Name == Engine ? context.LoadFromAssemblyName(name) : null;
        return context;
    }

    private sealed class PrivateContext(string folder) : AssemblyLoadContext(Engine)
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            Path.Join(folder, assemblyName.Name + ".dll") is var path && File.Exists(path)
                ? LoadFromAssemblyPath(path)
                : null;
    }
}
