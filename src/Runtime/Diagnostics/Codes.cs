namespace FracBem.Diagnostics;

/// <summary>The codes of the faults that show only once a model's numbers are known.</summary>
internal static class Codes
{
    public const string ParameterOutOfRange = "FPDE0300";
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
    public const string SolutionJumps = "FPDE0334";
    public const string MeaninglessJump = "FPDE0335";

    public const string VanishingCondition = "FPDE0340";
    public const string TangentialCondition = "FPDE0341";
    public const string ExactDisagrees = "FPDE0342";
    public const string ExactJumps = "FPDE0343";

    public const string UnreadableTable = "FPDE0400";
    public const string NoHeader = "FPDE0401";
    public const string RepeatedColumn = "FPDE0402";
    public const string MisalignedRow = "FPDE0403";
    public const string NotANumber = "FPDE0404";
    public const string AmbiguousNumber = "FPDE0405";
    public const string NoMeasurements = "FPDE0406";
    public const string RowWithoutValue = "FPDE0407";
    public const string MisplacedMeasurement = "FPDE0410";
    public const string TooFewMeasurements = "FPDE0411";
    public const string FitOnBound = "FPDE0420";
    public const string FitNotIdentifiable = "FPDE0421";
    public const string FitWithoutEffect = "FPDE0422";
    public const string FitWorseThanConstant = "FPDE0423";
    public const string FitWithoutErrors = "FPDE0424";

    public const string ClassicOutOfRange = "FPDE0501";
    public const string ClassicTooCoarse = "FPDE0502";
    public const string ClassicVaryingTerms = "FPDE0503";
    public const string ClassicObliqueCondition = "FPDE0504";
    public const string ClassicSingular = "FPDE0505";
    public const string ClassicNotFinite = "FPDE0506";
    public const string ConditionTooLarge = "FPDE0507";

    public const string NotFiniteWhileSolving = "FPDE0601";
    public const string LevelTooLarge = "FPDE0602";
    public const string NoRoomToStart = "FPDE0603";
    public const string MethodCannotTake = "FPDE0604";
    public const string LevelsShareSource = "FPDE0610";
}
