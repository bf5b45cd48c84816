namespace FracBem;

/// <summary>A point of the plane, in the model's own coordinates.</summary>
public readonly record struct Point(double X, double Y);

/// <summary>A place and a time.</summary>
public readonly record struct Sample(double X, double Y, double T);
