namespace FracBem.Hosting.Formatting;

/// <summary>A model's name with the values of its params, to head a summary or a picture.</summary>
internal static class ModelTitle
{
    public static string Of(Model model)
    {
        var settings = model.Info.Parameters.Select(parameter => $"{parameter.Name} = {Numbers.Rounded(model[parameter.Name], 12)}");
        return model.Info.Parameters.Count == 0 ? model.Info.Name : $"{model.Info.Name}, with {string.Join(", ", settings)}";
    }
}
