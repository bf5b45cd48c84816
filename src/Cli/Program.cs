using FracBem.Cli;
using FracBem.Cli.Loading;
using FracBem.Hosting.Terminals;

var cache = ModelCache.OfUser();
var profile = new JitProfile(cache);
profile.Start(args);

using var terminal = Terminal.OfProcess();
int status = new Tool(terminal, cache).Run(args);
profile.Finish(solved: status == 0);
return status;
