<!-- The project that `fracbem build` publishes. The tool copies the libraries into lib/ and passes IlcInstructionSet. -->
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <AssemblyName>solver</AssemblyName>
    <PublishAot>true</PublishAot>
    <OptimizationPreference>Speed</OptimizationPreference>
    <InvariantGlobalization>true</InvariantGlobalization>
    <ConcurrentGarbageCollection>false</ConcurrentGarbageCollection>
    <!-- Tables laid out at link time are not unpacked or relocated at each start, which saves a third of an empty run. -->
    <IlcDehydrate>false</IlcDehydrate>
    <PositionIndependentExecutable Condition="$([MSBuild]::IsOSPlatform('Linux'))">false</PositionIndependentExecutable>
    <UseSharedCompilation>false</UseSharedCompilation>
    <RunAnalyzers>false</RunAnalyzers>
    <NoWarn>$(NoWarn);IL2104</NoWarn>
    <NuGetAudit>false</NuGetAudit>
  </PropertyGroup>
  <ItemGroup>
    <Reference Include="lib/*.dll" />
    <DirectPInvoke Include="libc" Condition="$([MSBuild]::IsOSPlatform('Linux'))" />
    <!-- With a nursery of 32 MB (in hexadecimal) that takes matrices of up to 2 MB too, a short run ends before its first collection. -->
    <RuntimeHostConfigurationOption Include="System.GC.LOHThreshold" Value="2097152" />
    <IlcArg Include="--runtimeopt:GCgen0size=2000000" />
  </ItemGroup>
</Project>
