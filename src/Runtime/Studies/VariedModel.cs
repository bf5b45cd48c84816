using FracBem.Classic.Nodes;
using FracBem.Modeling;
using FracBem.Solutions;

namespace FracBem.Studies;

/// <summary>A model with some of its params free to change, and the work that can be kept while they do.</summary>
internal sealed class VariedModel
{
    private readonly Model _model;

    public VariedModel(Model model, IReadOnlyList<string> names)
    {
        if (names.Count == 0 || names.Distinct().Count() < names.Count)
            throw new ArgumentException("Name at least one param, and none twice.", nameof(names));
        _model = model.Copy();
        Start = [.. names.Select(name => model[name])];
        Parameters = [.. names.Select(name => model.Info.Parameters.First(parameter => parameter.Name == name))];
        var varied = Influence.None;
        foreach (var parameter in Parameters)
            varied |= parameter.Influence;
        Workspace = new Workspace(varied);
        MeshOrigin.Set(Workspace, _model.ToProblem);
    }

    public ParameterInfo[] Parameters { get; }

    public double[] Start { get; }

    public Workspace Workspace { get; }

    /// <exception cref="ModelException">A value is outside its param's range.</exception>
    public Model At(IReadOnlyList<double> values)
    {
        var model = _model.Copy();
        for (int i = 0; i < Parameters.Length; i++)
            model[Parameters[i].Name] = values[i];
        return model;
    }
}
