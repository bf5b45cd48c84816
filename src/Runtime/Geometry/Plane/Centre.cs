using System.Numerics;

namespace FracBem.Geometry.Plane;

/// <summary>A place that is to be resolved to a given spacing: a narrow peak of the data, or a multiquadric's centre.</summary>
internal readonly record struct Centre(Complex Position, double Spacing);
