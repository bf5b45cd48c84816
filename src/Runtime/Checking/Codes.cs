namespace FracBem.Checking;

/// <summary>The codes of the faults that show only once a model's numbers are known.</summary>
internal static class Codes
{
    public const string ShapeNotFinite = "FPDE0301";
    public const string BadRadius = "FPDE0302";
    public const string OpenShape = "FPDE0303";
    public const string NoArea = "FPDE0304";
    public const string SelfCrossing = "FPDE0305";
    public const string MisplacedHole = "FPDE0306";
    public const string ShapeTooDetailed = "FPDE0307";
    public const string GapClosed = "FPDE0308";
    public const string CannotTile = "FPDE0309";

    public const string BadEndTime = "FPDE0310";
    public const string BadTolerance = "FPDE0311";
    public const string ProbeOutside = "FPDE0312";
    public const string ProbeTimeOutside = "FPDE0313";
    public const string TooManyProbes = "FPDE0314";

    public const string BadOrder = "FPDE0320";
    public const string HighOrder = "FPDE0321";
    public const string NoTimeTerm = "FPDE0322";
    public const string WeightChangesSign = "FPDE0323";
    public const string OpposedWeight = "FPDE0324";
    public const string MissingInitial = "FPDE0325";

    public const string NotFinite = "FPDE0330";
    public const string NegativeDiffusion = "FPDE0331";
    public const string IndefiniteDiffusion = "FPDE0332";
    public const string NoDiffusion = "FPDE0333";

    public const string VanishingCondition = "FPDE0340";
    public const string TangentialCondition = "FPDE0341";
    public const string ExactDisagrees = "FPDE0342";
}
