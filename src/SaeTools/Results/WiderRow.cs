using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using SaeTools.Engine.Tables;

namespace SaeTools;

/// <summary>
/// Gives a row further columns after its area, as the properties of a subclass that is made once for each set of names.
/// Note properties would not do. PowerShell files those of a .NET object in a table that never shrinks, which slows
/// every later garbage collection; and notes kept on the wrapper alone are lost in a List[object].
/// </summary>
/// <typeparam name="TRow">Has a property Area, and an internal constructor that copies a row.</typeparam>
internal static class WiderRow<TRow>
    where TRow : class
{
    /// <summary>The project file opens this assembly's internals to that name.</summary>
    private const string AssemblyName = "SaeTools.Rows";

    private const MethodAttributes Accessor =
        MethodAttributes.Public | MethodAttributes.SpecialName | MethodAttributes.HideBySig;

    private static readonly string[] Leading = [ColumnNames.Area, "Name"];

    private static readonly ConcurrentDictionary<string, Func<TRow, object?[], TRow>> Made = new();

    /// <param name="view">Follows the row's type name after a #, and so can select a default view.</param>
    /// <param name="columns">Names that differ from each other and from the row's own.</param>
    /// <returns>What makes the wider row from a row and its values of the columns.</returns>
    public static Func<TRow, object?[], TRow> With(string view, string[] columns) =>
        Made.GetOrAdd(string.Join('\0', [view, .. columns]), _ => Define(view, columns));

    private static Func<TRow, object?[], TRow> Define(string view, string[] columns)
    {
        TypeBuilder type = AssemblyBuilder
            .DefineDynamicAssembly(new AssemblyName(AssemblyName), AssemblyBuilderAccess.Run)
            .DefineDynamicModule(AssemblyName)
            .DefineType($"{typeof(TRow).FullName}#{view}", TypeAttributes.Public | TypeAttributes.Sealed, typeof(TRow));
        FieldBuilder values = type.DefineField("_values", typeof(object[]), FieldAttributes.Private);
        MethodBuilder factory = DefineFactory(type, DefineConstructor(type, values));

        // A subclass's properties are listed first, and the area and its name should still lead.
        foreach (string leading in Leading.Where(name => typeof(TRow).GetProperty(name) is not null))
            Repeat(type, leading);
        for (int i = 0; i < columns.Length; i++)
            DefineColumn(type, columns[i], values, i);
        return type.CreateType()
            .GetMethod(factory.Name, BindingFlags.Static | BindingFlags.NonPublic)!
            .CreateDelegate<Func<TRow, object?[], TRow>>();
    }

    /// <summary>Wider(row, values) : base(row) { _values = values; }</summary>
    private static ConstructorBuilder DefineConstructor(TypeBuilder type, FieldBuilder values)
    {
        ConstructorInfo copy = typeof(TRow).GetConstructor(
            BindingFlags.Instance | BindingFlags.NonPublic,
            [typeof(TRow)]
        )!;
        ConstructorBuilder constructor = type.DefineConstructor(
            MethodAttributes.Private,
            CallingConventions.Standard,
            [typeof(TRow), typeof(object[])]
        );
        ILGenerator code = constructor.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Call, copy);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_2);
        code.Emit(OpCodes.Stfld, values);
        code.Emit(OpCodes.Ret);
        return constructor;
    }

    /// <summary>static Create(row, values) => new Wider(row, values);</summary>
    private static MethodBuilder DefineFactory(TypeBuilder type, ConstructorBuilder constructor)
    {
        MethodBuilder factory = type.DefineMethod(
            "Create",
            MethodAttributes.Private | MethodAttributes.Static,
            typeof(TRow),
            [typeof(TRow), typeof(object[])]
        );
        ILGenerator code = factory.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Newobj, constructor);
        code.Emit(OpCodes.Ret);
        return factory;
    }

    /// <summary>new string Area => base.Area;</summary>
    private static void Repeat(TypeBuilder type, string name)
    {
        MethodBuilder getter = type.DefineMethod($"get_{name}", Accessor, typeof(string), []);
        ILGenerator code = getter.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Call, typeof(TRow).GetProperty(name)!.GetMethod!);
        code.Emit(OpCodes.Ret);
        DefineProperty(type, name, typeof(string)).SetGetMethod(getter);
    }

    /// <summary>object Name { get => _values[index]; set => _values[index] = value; }</summary>
    private static void DefineColumn(TypeBuilder type, string name, FieldBuilder values, int index)
    {
        MethodBuilder getter = type.DefineMethod($"get_{name}", Accessor, typeof(object), []);
        ILGenerator read = LoadPlace(getter, values, index);
        read.Emit(OpCodes.Ldelem_Ref);
        read.Emit(OpCodes.Ret);

        MethodBuilder setter = type.DefineMethod($"set_{name}", Accessor, typeof(void), [typeof(object)]);
        ILGenerator write = LoadPlace(setter, values, index);
        write.Emit(OpCodes.Ldarg_1);
        write.Emit(OpCodes.Stelem_Ref);
        write.Emit(OpCodes.Ret);

        PropertyBuilder property = DefineProperty(type, name, typeof(object));
        property.SetGetMethod(getter);
        property.SetSetMethod(setter);
    }

    /// <summary>Starts an accessor with the array and the index on the stack.</summary>
    private static ILGenerator LoadPlace(MethodBuilder accessor, FieldBuilder values, int index)
    {
        ILGenerator code = accessor.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldfld, values);
        code.Emit(OpCodes.Ldc_I4, index);
        return code;
    }

    /// <summary>Only with HasThis does its signature match, and so hide, the base's property of that name.</summary>
    private static PropertyBuilder DefineProperty(TypeBuilder type, string name, Type valueType) =>
        type.DefineProperty(name, PropertyAttributes.None, CallingConventions.HasThis, valueType, []);
}
