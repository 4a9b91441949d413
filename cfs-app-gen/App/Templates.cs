using Scriban;
using Scriban.Runtime;

namespace FlightMonitor.CfsAppGen.App;

/// <summary>Fills the files in <c>Templates/</c>. A member <c>FooBar</c> of the model is <c>foo_bar</c> there, and <c>P</c> is the C prefix.</summary>
internal sealed class Templates
{
    private readonly ScriptObject globals = [];

    public Templates(object model, string prefix, Func<string, string> banner)
    {
        globals.Import(model);
        globals.Import("banner", banner);
        globals["P"] = prefix;
    }

    public string Fill(string name)
    {
        using var text = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream($"Templates/{name}.sbn")!);
        var context = new TemplateContext
        {
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            LoopLimit = 0,
            LimitToString = 0,
            NewLine = "\n",
        };
        context.PushGlobal(globals);
        return Template.Parse(text.ReadToEnd(), name).Render(context);
    }
}
