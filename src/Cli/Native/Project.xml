<!-- The project that `fracbem build` publishes. The tool copies the libraries into lib/ and passes IlcInstructionSet. -->
<Project Sdk="Microsoft.NET.Sdk">
  <Import Project="Tuning.props" />
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <AssemblyName>solver</AssemblyName>
    <PublishAot>true</PublishAot>
    <OptimizationPreference>Speed</OptimizationPreference>
    <InvariantGlobalization>true</InvariantGlobalization>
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
    <!-- With a nursery of 32 MB (in hexadecimal), a short run ends before its first collection. -->
    <IlcArg Include="--runtimeopt:GCgen0size=2000000" />
  </ItemGroup>
</Project>
