using System.Reflection;
using FlightMonitor.Api;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Api;

internal sealed class PublicSurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    // A line may be added to the file. Changing or removing one breaks a promise.
    [Test]
    public void The_library_offers_what_was_promised_and_nothing_else()
    {
        var surface = string.Concat(
            typeof(Spec)
                .Assembly.GetExportedTypes()
                .OrderBy(type => type.Name, StringComparer.Ordinal)
                .SelectMany(Describe)
                .Select(line => line + "\n")
        );
        Assert.That(surface, Is.EqualTo(File.ReadAllText(Project.File("flight-tests/Api/public-surface.txt"))), surface);
    }

    [Test]
    public void No_other_assembly_has_a_public_type()
    {
        var inner = Directory
            .GetFiles(Path.GetDirectoryName(Project.Program)!, "FlightMonitor.*.dll")
            .Append(Project.Program)
            .Select(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)))
            .ToList();
        Assert.That(inner, Has.Count.GreaterThan(6));
        Assert.That(inner.SelectMany(assembly => assembly.GetExportedTypes()), Is.Empty);
    }

    private static IEnumerable<string> Describe(Type type) =>
        type.IsEnum
            ? [$"enum {type.FullName}: {string.Join(", ", Enum.GetValues(type).Cast<object>().Select(entry => $"{entry} = {(int)entry}"))}"]
            : type.GetMembers(Declared)
                .Select(member =>
                    member switch
                    {
                        MethodBase method when method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly =>
                            $"  {(method.IsStatic ? "static " : "")}{Name((method as MethodInfo)?.ReturnType ?? type)} {method.Name}({string.Join(", ", method.GetParameters().Select(Describe))})",
                        FieldInfo field when field.IsPublic || field.IsFamily => $"  {Name(field.FieldType)} {field.Name}",
                        _ => null,
                    }
                )
                .OfType<string>()
                .Order(StringComparer.Ordinal)
                .Prepend($"{(type.IsSealed ? "sealed" : "open")} class {type.FullName} : {type.BaseType!.Name}");

    private static string Describe(ParameterInfo parameter) =>
        $"{Name(parameter.ParameterType)} {parameter.Name}{(parameter.IsOptional ? " = default" : "")}";

    private static string Name(Type type) =>
        type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Name))}>" : type.Name;
}
