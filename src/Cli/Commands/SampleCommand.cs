using System.CommandLine;
using Tentpole.IO;

namespace Tentpole.Cli;

/// <summary><c>tentpole sample</c>: draws from a saved model.</summary>
internal sealed class SampleCommand : Verb
{
    private readonly Argument<string> model = new("model") { Description = "A model that --save wrote; - is standard input." };
    private readonly Option<int?> count = CommonOptions.Whole("-n", "How many rows to draw. The default is 10.", least: 0);
    private readonly Option<int?> seed = CommonOptions.Seed("The same seed gives the same rows. The default is a new one each time.");
    private readonly OutputOptions outputs;

    public SampleCommand() : base("sample", "Draw random rows from a saved model, as CSV.", "tentpole sample model.json -n 1000 --seed 1")
    {
        Add(model);
        Add(count);
        Add(seed);
        outputs = new(this, table: "Write the rows to a file instead of printing them.");
    }

    public override ExitCode Run(Call call)
    {
        var paths = outputs.Check(call, call.Get(model));
        var saved = (SavedPmf)call.Read(call.Get(model), SavedModel.Load);
        var random = call.Get(seed) is { } given ? new Random(given) : new Random();
        if (paths.Table is null)
            Draw(new(call.Out));
        else
            CsvWriter.ToFile(paths.Table, Draw);
        return ExitCode.Done;

        void Draw(CsvWriter csv)
        {
            csv.Labels(saved.Axes.Select(axis => axis.Name)).EndRow();
            foreach (var point in saved.Pmf.Sample(call.Get(count) ?? 10, random))
            {
                foreach (var (axis, coordinate) in saved.Axes.Zip(point))
                    csv.Number(axis.ValueAt(coordinate));
                csv.EndRow();
            }
        }
    }
}
