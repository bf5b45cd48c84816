using FracBem.Cli;
using FracBem.Cli.Loading;
using FracBem.Hosting.Terminals;

using var terminal = Terminal.OfProcess();
return new Tool(terminal, ModelCache.OfUser()).Run(args);
