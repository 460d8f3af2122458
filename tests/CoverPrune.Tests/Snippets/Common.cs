// Compiled with every snippet, and left out of its result.
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public class RunAttribute(params object[] arguments) : Attribute
{
    public object[] Arguments => arguments ?? [null];
}

public class FailsAttribute(params object[] arguments) : RunAttribute(arguments);

public enum Size { Small, Medium, Large }

public class Result<T>(T value, string error)
{
    public T Value => value;
    public string Error { get; set; } = error;
    public bool IsFailure => Error != null;
    public bool IsSuccess => Error == null;
    public void Forgive() => Error = null;
    public Result<TOther> ConvertFailure<TOther>() => new(default, Error);
    public static implicit operator Result<T>(T value) => new(value, null);
    public static implicit operator Result<T>(Exception error) => new(default, error.Message);
}

public static class Result
{
    public static Result<T> Ok<T>(T value) => new(value, null);
    public static Result<T> Fail<T>(string error) => new(default, error);
    public static Result<T> Fail<T>(string error, int code) => new(default, error + code);
    public static Result<T> ToResult<T>(this T value) => new(value, null);
}

public static class World
{
    public static int Count;
    public static int Work() => ++Count;
    public static Task<int> WorkAsync() => Task.FromResult(Work());
    public static Result<int> Step() => 1;
    public static Task<Result<int>> StepAsync() => Task.FromResult(Step());
}

// The arguments that a [Run] leaves out: successes, and otherwise defaults.
public static class Given
{
    public static object Value(Type type) =>
        type == typeof(Result<int>) ? World.Step()
        : type == typeof(Result<string>) ? Result.Ok("fine")
        : type == typeof(Task<int>) ? Task.FromResult(1)
        : type.IsValueType ? Activator.CreateInstance(type)
        : null;
}
