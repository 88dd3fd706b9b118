using System.Management.Automation;
using System.Reflection;
using System.Runtime.InteropServices;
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

    /// <summary>
    /// For the life of the process: rows outlive Remove-Module, and other runspaces may be using the engine.
    /// </summary>
    private static PrivateContext Register()
    {
        Assembly module = typeof(EngineLoader).Assembly;
        var context = new PrivateContext(Path.Join(Path.GetDirectoryName(module.Location), "lib"));
        AssemblyLoadContext.GetLoadContext(module)!.Resolving += (_, name) =>
            name.Name == Engine ? context.LoadFromAssemblyName(name) : null;
        Rehearsal.Start();
        return context;
    }

    private sealed class PrivateContext(string folder) : AssemblyLoadContext(Engine)
    {
        /// <summary>ReadyToRun code suits one version of .NET on one platform. The portable copies suit all.</summary>
        private readonly string _nativeFolder = Path.Join(
            folder,
            $"net{Environment.Version.Major}.0-{RuntimeInformation.RuntimeIdentifier}"
        );

        protected override Assembly? Load(AssemblyName assemblyName) =>
            LoadFrom(_nativeFolder, assemblyName) ?? LoadFrom(folder, assemblyName);

        private Assembly? LoadFrom(string directory, AssemblyName assemblyName)
        {
            string path = Path.Join(directory, assemblyName.Name + ".dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
