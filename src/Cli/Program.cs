using FracBem.Cli;
using FracBem.Cli.Loading;
using FracBem.Hosting;
using FracBem.Hosting.Terminals;

HeapPages.PreferHuge();
using var terminal = Terminal.OfProcess();
return new Tool(terminal, ModelCache.OfUser()).Run(args);
