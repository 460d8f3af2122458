namespace Shop;

public sealed record Result<T>(T? Value, string? Error)
{
    public bool IsFailure => Error is not null;
}

public static class Result
{
    public static Result<T> Ok<T>(T value) => new(value, null);

    public static Result<T> Fail<T>(string error) => new(default, error);
}
