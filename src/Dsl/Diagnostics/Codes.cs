namespace FracBem.Dsl.Diagnostics;

/// <summary>The compiler's diagnostic codes. A code never changes its meaning; docs/diagnostics.md explains each.</summary>
internal static class Codes
{
    public const string UnexpectedCharacter = "FPDE0001";
    public const string UnexpectedToken = "FPDE0002";
    public const string MissingOperator = "FPDE0003";
    public const string DecimalComma = "FPDE0004";
    public const string UnbalancedBracket = "FPDE0005";
    public const string UnknownStatement = "FPDE0006";
    public const string BadNumber = "FPDE0007";
    public const string UnclosedString = "FPDE0008";

    public const string UnknownName = "FPDE0101";
    public const string UnknownFunction = "FPDE0102";
    public const string WrongArguments = "FPDE0103";
    public const string ReservedName = "FPDE0104";
    public const string DeclaredTwice = "FPDE0105";
    public const string CircularDefinition = "FPDE0106";
    public const string WrongKind = "FPDE0107";
    public const string ForbiddenDependence = "FPDE0108";
    public const string MissingStatement = "FPDE0109";
    public const string RepeatedStatement = "FPDE0110";
    public const string DefaultOutOfRange = "FPDE0111";
    public const string EmptyRange = "FPDE0112";
    public const string DefaultFromParameter = "FPDE0113";
    public const string OrderOutOfRange = "FPDE0114";
    public const string NoTimeDerivative = "FPDE0115";
    public const string MissingInitial = "FPDE0116";
    public const string BadInitial = "FPDE0117";
    public const string UnknownBoundary = "FPDE0118";
    public const string BoundaryNamedTwice = "FPDE0119";
    public const string BareBoundary = "FPDE0120";
    public const string ConditionWithoutUnknown = "FPDE0121";
    public const string MissingExact = "FPDE0122";
    public const string BadManufacture = "FPDE0123";
    public const string BadTimeInterval = "FPDE0124";
    public const string BadSolveSetting = "FPDE0125";
    public const string NotSupported = "FPDE0130";
    public const string DifferentiatedJump = "FPDE0131";

    public const string UnreadableFile = "FPDE0201";
    public const string BadOutline = "FPDE0202";
    public const string LimitExceeded = "FPDE0210";
    public const string ClassNameClash = "FPDE0220";
    public const string CompilerFault = "FPDE0299";
}
