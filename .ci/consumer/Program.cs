using Tentpole.Backends.Highs;
using Tentpole.Discrete;
using Tentpole.IO;
using Tentpole.Plots;

var data = DataFile.ReadLattice("crimtab.csv");
var fit = LatticeMle.Fit(data.Data);
Figure.Of(fit, data.Axes).Save("crimtab.png");
Console.WriteLine(FormattableString.Invariant($"{fit.MeanLogLikelihood:F10}"));

// A native backend must agree with the certified method.
var small = LatticeSample.FromValues([0, 1, 3], weights: [1, 5, 2]);
var native = LatticeMle.Fit(small, new() { Optimizer = new HighsBundleOptimizer() });
return Math.Abs(native.MeanLogLikelihood - LatticeMle.Fit(small).MeanLogLikelihood) < 1e-4 ? 0 : 1;
