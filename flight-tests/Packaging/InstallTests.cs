using System.Runtime.InteropServices;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Tests.Support;

namespace FlightMonitor.Tests.Packaging;

/// <summary>Builds everything once in a clone of the working tree, and deletes the clone before anything is used.</summary>
internal sealed class InstallTests : IDisposable
{
    private static readonly string Platform =
        $"{(OperatingSystem.IsMacOS() ? "osx" : "linux")}-{RuntimeInformation.OSArchitecture}".ToLowerInvariant();

    private readonly Scratch scratch = new();
    private string? changedByPackaging;

    [OneTimeSetUp]
    public void Package()
    {
        var (origin, clone) = (scratch.PathOf("origin.git"), scratch.PathOf("a clone"));
        string[] tree = [$"--git-dir={origin}", $"--work-tree={Project.Root}"];
        Run.Tool("git", "init", "--bare", origin).Expect();
        Run.Tool("git", [.. tree, "add", "--all"]).Expect();
        Run.Tool(
                "git",
                [
                    .. tree,
                    "-c",
                    "user.name=test",
                    "-c",
                    "user.email=test@example.invalid",
                    "-c",
                    "commit.gpgsign=false",
                    "commit",
                    "-m",
                    "test",
                ]
            )
            .Expect();
        Run.Tool("git", "clone", $"file://{origin}", clone).Expect();
        Run.ToolIn(scratch.Folder, Path.Combine(clone, "package"), "--install", "from git").Expect();
        Run.ToolIn(scratch.Folder, Path.Combine(clone, "package"), "library", Platform).Expect();
        changedByPackaging = Run.ToolIn(clone, "git", "status", "--porcelain").Expect().Out;
        Directory.Move(Path.Combine(clone, "artifacts/packages"), scratch.PathOf("packages"));
        Directory.Move(Path.Combine(clone, "artifacts/packaging/feed"), scratch.PathOf("feed"));
        Directory.Delete(clone, recursive: true);
        scratch.Write("flight.tlog", SyntheticFlight.Tlog());
    }

    [Test]
    public void Packaging_leaves_the_checkout_and_its_lock_files_alone() => Assert.That(changedByPackaging, Is.Empty);

    [Test]
    public void The_tool_installed_from_a_git_url_does_the_main_jobs() => DoesTheMainJobs(scratch.PathOf("from git/monitor"));

    [Test]
    public void The_tool_installed_from_its_package_does_the_main_jobs()
    {
        Run.ToolIn(scratch.Folder, "dotnet", "tool", "install", "FlightMonitor.Tool", "--tool-path", "from package", "--source", "feed")
            .Expect();
        DoesTheMainJobs(scratch.PathOf("from package/monitor"));
    }

    [Test]
    public void The_single_file_does_the_main_jobs_with_no_dotnet_installed()
    {
        Assert.That(Directory.GetFiles(scratch.PathOf($"packages/{Platform}")), Has.Length.EqualTo(1));
        DoesTheMainJobs("env", "-i", "DOTNET_ROOT=/nonexistent", $"HOME={scratch.Folder}", scratch.PathOf($"packages/{Platform}/monitor"));
    }

    // The installed tool holds only the parts of .NET that it is known to use, so each library that reflects is tried in it.
    [TestCase("test SPECS/examples/battery.yaml SPECS/packs/copter.yaml SPECS/packs/px4.yaml")]
    [TestCase("init FLIGHT")]
    [TestCase("inspect FLIGHT --json -")]
    [TestCase("report copter --html -")]
    [TestCase("replay copter FLIGHT --engine c --json -")]
    [TestCase("prove SPECS/proofs/tank.yaml --reals --json -")]
    [TestCase("import-c stdlib.h -I /usr/include --only div_t -o -")]
    public void The_installed_tool_answers_as_the_checkout_does(string command)
    {
        Project.Tool("cc");
        string[] words =
        [
            .. command
                .Split(' ')
                .Select(word => word == "FLIGHT" ? scratch.PathOf("flight.tlog") : word.Replace("SPECS", Project.File("specs"))),
        ];

        var (installed, built) = (Run.Tool(scratch.PathOf("from git/monitor"), words).Expect(0, 1), Run.Monitor(words));

        Assert.That((installed.Status, installed.Out), Is.EqualTo((built.Status, built.Out)));
    }

    [Test]
    public void The_installed_tool_computes_every_operation_on_every_type_as_the_checkout_does()
    {
        string[] reals = ["float", "double"],
            wholes = ["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"];
        var operations = Enum.GetValues<Op>().Where(op => !op.IsLogical());
        var streams = reals
            .Concat(wholes)
            .SelectMany(type =>
                operations
                    .Where(op => wholes.Contains(type) || op is < Op.Complement or > Op.ShiftRight)
                    .Select(op => $"  {type}_{op}: {Written(op, $"{type}(a)", $"{type}(b)")}\n")
            );
        var spec = scratch.Write("all.yaml", $"monitor: all\ninputs: {{a: double, b: double}}\nstreams:\n{string.Concat(streams)}");
        string[] replay = ["replay", spec, scratch.Write("all.csv", "time,a,b\n0,0.5,3\n1,-100,0\n2,7,2\n"), "--trace", "-"];

        Assert.That(Run.Tool(scratch.PathOf("from git/monitor"), replay).Expect().Out, Is.EqualTo(Run.Monitor(replay).Expect().Out));

        static string Written(Op op, string a, string b) =>
            op switch
            {
                Op.Negate or Op.Complement => $"({op.Spelling()}{a})",
                Op.Min or Op.Max or Op.Pow or Op.Atan2 => $"{op.Spelling()}({a}, {b})",
                >= Op.Abs => $"{op.Spelling()}({a})",
                _ => $"{a} {op.Spelling()} {b}",
            };
    }

    [Test]
    public void The_manuals_ground_station_builds_against_the_library_package_and_runs()
    {
        scratch.Write("station/Program.cs", Manual.Block("library-api.md", "csharp"));
        scratch.Write(
            "station/Station.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <InvariantGlobalization>true</InvariantGlobalization>
                <!-- Not the shared cache, which may hold another build of this version. -->
                <RestorePackagesPath>../restored</RestorePackagesPath>
                <RestoreAdditionalProjectSources>../packages</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="FlightMonitor" Version="VERSION" /></ItemGroup>
            </Project>
            """.Replace("VERSION", typeof(FlightMonitor.Api.Spec).Assembly.GetName().Version!.ToString(3))
        );
        scratch.Write("station/battery.yaml", File.ReadAllText(Project.File("specs/examples/battery.yaml")));
        Assert.That(
            Run.ToolIn(scratch.PathOf("station"), "dotnet", "run").Expect().Out,
            Is.EqualTo(Manual.Block("library-api.md", "text output"))
        );
    }

    public void Dispose() => scratch.Dispose();

    private void DoesTheMainJobs(params string[] program)
    {
        using var work = new Scratch();
        var replay = Monitor("replay", "copter", scratch.PathOf("flight.tlog"), "--json", "result.json", "--html", "report.html").Expect(1);
        Assert.That(replay.Out, Is.EqualTo(Run.Monitor("replay", "copter", scratch.PathOf("flight.tlog")).Out));
        Assert.That(File.ReadAllText(work.PathOf("report.html")), Does.Contain("battery").And.Contain("</html>"));
        Monitor("gen", "cfs", "copter", "-o", "installed").Expect();
        Run.Monitor("gen", "cfs", "copter", "-o", work.PathOf("built")).Expect();
        Assert.That(File.Exists(work.PathOf("installed/CMakeLists.txt")));
        Run.ToolIn(work.Folder, "diff", "-r", "installed", "built").Expect();

        Outcome Monitor(params string[] arguments) => Run.ToolIn(work.Folder, program[0], [.. program[1..], .. arguments]);
    }
}
