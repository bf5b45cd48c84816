namespace FracBem.Dsl.Tests.Emit;

public class NameTests
{
    [Fact]
    public void Any_name_can_be_a_param_or_a_let()
    {
        (string Name, string Property)[] names =
        [
            ("alpha", "Alpha"), ("wave_speed", "WaveSpeed"), ("a", "a"), ("A", "A"), ("class", "class"), ("Class", "Class"),
            ("int", "Int"), ("Solve", "SolveValue"), ("info", "info"), ("Run", "RunValueValue"), ("RunValue", "RunValue"),
            ("item", "item"), ("test", "test"), ("toString", "toString"), ("Math", "Math"), ("Field", "Field"),
            ("Special", "Special"), ("values", "Values"), ("value", "Value"), ("i", "I"), ("s", "S"), ("v1", "V1"), ("c1", "C1"),
            ("ux", "ux"), ("Ux_", "Ux_"), ("_", "_"), ("γ1", "Γ1"), ("k₀", "K0"), ("𝛼", "__"), ("gamma", "Gamma"), ("D", "D"),
            ("get_A", "_get_A"), ("GetA", "GetA"), ("Source", "Source"), ("args", "Args"), ("nameof", "Nameof"),
        ];
        string sum = string.Join(" + ", names.Select(item => $"{item.Name} * x"));
        var model = Built.Model(string.Join('\n', names.Select(item => $"param {item.Name} = 0")) + $"\ninitial u = gamma(1) * ({sum})");
        var properties = model.GetType().GetProperties().Where(property => property.DeclaringType == model.GetType()).ToList();
        Assert.Equal(names.Select(item => item.Property), properties.Select(property => property.Name));

        foreach (var (i, property) in properties.Index())
            property.SetValue(model, Math.Pow(2, i));
        Assert.Equal(names.Select((_, i) => Math.Pow(2, i)), names.Select(item => model[item.Name]));
        Assert.Equal(Math.Pow(2, names.Length) - 1, model.ToProblem().Initial[0].Value.At(1, 0, 0));

        string lets = string.Join('\n', names.Select((item, i) => $"let {item.Name} = sin(x + {i})"));
        Numerically.Close(
            names.Select((_, i) => Math.Sin(1 + i)).Sum(), Built.Problem($"{lets}\ninitial u = {sum}").Initial[0].Value.At(1, 0, 0));
    }

    [Fact]
    public void Any_file_or_model_name_gives_a_class_beside_the_users_own_types()
    {
        (string File, string Statement, string Class)[] models =
        [
            ("a/heat-flow_2d.v2.fpde", "", "HeatFlow2dV2"), ("2 wells.fpde", "", "Model2Wells"), ("model.fpde", "", "Model"),
            ("run.fpde", "", "RunModel"), ("wärme.fpde", "", "Wärme"), ("*/ <b>\n\"&.fpde", "", "B"),
            ("x.fpde", "model class", "class"), ("x.fpde", "model heat", "heat"), ("math.fpde", "", "Math"),
            ("formulas.fpde", "", "Formulas"), ("system.fpde", "", "SystemModel"), ("solve.fpde", "", "Solve"),
            ("x.fpde", "model FracBem", "FracBemModel"),
        ];
        var sources = models.Select(model => Models.Source(Models.With(model.Statement + "\ninitial u = sin(x)"), path: model.File));
        var assembly = Built.Assembly([.. sources, "class Point; class Math; namespace Tests { class Field; class Problem; }"]);
        Assert.Equal(
            models.Select(model => "Tests." + model.Class).Order(), assembly.GetExportedTypes().Select(type => type.FullName).Order());
    }

    [Theory]
    [InlineData("", "Test")]
    [InlineData("my-app.1st.event", "my_app._1st.event.Test")]
    public void Any_root_namespace_will_do(string root, string expected)
    {
        string source = ModelCompiler.Compile("test.fpde", Models.With(""), root, _ => "").Source!;
        Assert.Equal(expected, Built.Assembly(source).GetExportedTypes().Single().FullName);
    }

    [Fact]
    public void A_class_in_the_global_namespace_hides_nothing_that_the_formulas_need()
    {
        string[] names = ["System", "FracBem", "var", "Math", "Field", "Problem", "Point", "Model", "Special", "Span", "Shape", "_"];
        var sources = names.Select(name =>
            ModelCompiler.Compile("test.fpde", Models.With($"model {name}\ninitial u = erf(sin(x))"), "", _ => "").Source!);
        Assert.Equal(names.Length, Built.Assembly(sources).GetExportedTypes().Length);
    }

    [Fact]
    public void A_models_text_stays_text()
    {
        const string Statements = "param a = # */ </c> & \\\" {0} \u0085\0\u202E\uD800\uFFFF\r\n 1\nhole disk((0, 0), 1) as '\"); \\ <b>'";
        var model = Built.Model(Statements);
        Assert.Equal(Models.With(Statements), model.Info.Text);
        Assert.Equal("\"); \\ <b>", model.ToProblem().Holes[0].Pieces[0].Name);
    }
}
