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
    <NuGetAudit>false</NuGetAudit>
  </PropertyGroup>
  <ItemGroup>
    <Reference Include="lib/*.dll" />
    <DirectPInvoke Include="libc" Condition="$([MSBuild]::IsOSPlatform('Linux'))" />
    <!-- In hexadecimal, 32 MB: a short run ends before its first collection. -->
    <IlcArg Include="--runtimeopt:GCgen0size=2000000" />
  </ItemGroup>
</Project>
