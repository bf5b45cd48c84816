using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FracBem.Benchmarks;

if (args is ["ratios"])
    return Ratios.Report() ? 0 : 1;

if (args is ["sparse"])
    return SparseRatios.Report() ? 0 : 1;

var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault();
BenchmarkSwitcher.FromAssembly(typeof(Ratios).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
return 0;
