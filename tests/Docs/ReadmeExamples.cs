using Tentpole.Discrete;
using Tentpole.IO;

namespace Tentpole.Docs.Tests;

public class ReadmeExamples
{
    [Fact]
    public void AConditionalIsItsRowOfTheJointPmfRescaled()
    {
        // <fit>
        var data = DataFile.ReadLattice("samples/crimtab.csv");
        var fit = LatticeMle.Fit(data.Data);
        double p = fit.Pmf.Probability([116, 66]);
        var heights = fit.Pmf.Given(axis: 0, value: 116);
        // </fit>

        Assert.Equal(p / fit.Pmf.Marginal(0).Probability([116]), heights.Probability([66]), 1e-14);
    }
}
