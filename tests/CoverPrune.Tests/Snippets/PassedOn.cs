  using static World;

  public class PassedOn
  {
      public static Result<string> Repackaged(Result<int> step)
      {
*         if (step.IsFailure)
-             return Result.Fail<string>(step.Error);
*         if (step.IsFailure)
-             return Result.Fail<string>("Could not count: " + step.Error.Trim());
*         if (step.IsFailure)
-             return step.ConvertFailure<string>();
*         if (step.IsFailure)
-             return new InvalidOperationException($"Step: {step.Error}");
*         if (step.IsFailure)
-             return new Result<string>(default, step.Error ?? "unknown");
*         if (step.IsFailure)
-         {
-             var message = $"Could not count: {step.Error}";
-             Console.Error.WriteLine(message);
-             return Result.Fail<string>(message);
          }
*         if (step.IsFailure)
-             return Checked.Fail(step.Error);
*         if (step.IsFailure)
-             return step.ToResult(kind: "text");
!         return "none";
      }

      public static Result<string> Behaviour(Result<int> step, Result<string> fallback, Sink sink)
      {
!         if (step.IsFailure)
!             return Result.Fail<string>("Something else.");
!         if (step.IsFailure)
!             return fallback;
!         if (step.IsFailure)
!             return step.Error;
!         if (step.IsFailure)
!             return step.Error.ToResult();
!         if (step.IsFailure)
!             return Result.Ok(step.Error);
!         if (step.IsFailure)
!             return Recover(step.Error);
!         if (step.IsFailure)
!             return Result.Fail<string>(step.Error, 404);
!         if (step.IsFailure)
!             return Result.Fail<string>($"{step.Error} {Work()}");
!         if (step.IsFailure)
!             return Result.Fail<string>($"{step.Value}");
!         if (step.IsFailure)
!             return sink.Fail(step.Error);
!         if (step.IsFailure)
!             return Counting.Fail(step.Error);
!         if (step.IsFailure)
!             return Counting.Failure(step.Error);
!         if (step.IsFailure)
!             return Counting.Failed(step.Error);
!         if (step.IsFailure)
!             return new Result<string>(step.Error, null);
!         if (step.IsFailure)
!             return Result.Fail<string>(step.Error.Length > 9 ? "long" : "short");
!         if (step.IsFailure)
!         {
!             Work();
!             return Result.Fail<string>(step.Error);
          }
!         return default;
      }

      public static Result<Result<int>> BecomesAValue(Result<int> step)
      {
!         if (step.IsFailure)
!             return step;
!         return Step();
      }

      public static object BecomesAnObject(Exception error)
      {
!         if (error != null)
!             return error;
!         return 1;
      }

      public static string BecomesText(Result<int> step)
      {
!         if (step.IsFailure)
!             return step.Error;
!         return "fine";
      }

      public static Task<Result<int>> InATask(Result<int> step, Task<Result<int>> earlier)
      {
*         if (step.IsFailure)
-             return Task.FromResult(step);
*         if (earlier.Exception is { } error)
-             return Task.FromException<Result<int>>(error);
*         if (earlier.IsFaulted)
-             return earlier;
!         return StepAsync();
      }

      public static ValueTask<Result<int>> InAValueTask(Result<int> step, Result<int> other)
      {
*         if (step.IsFailure)
-             return new(step);
!         if (other.IsFailure)
!             return new(Step());
!         return default;
      }

      public static async Task<Result<int>> FromAnAsyncMethod(Result<int> other)
      {
!         var step = await StepAsync();
*         if (step.IsFailure)
-             return step;
*         if (other.IsFailure)
-             return await Task.FromResult(other);
!         return 1;
      }

      public static (int Value, string Error) InATuple(Func<(int, string)> read)
      {
!         var (value, error) = read();
*         if (error != null)
-             return (0, error);
*         if (error != null)
-             return (default, $"Reading: {error}");
!         if (error != null)
!             return (value, error);
!         if (error != null)
!             return (-1, error);
!         return (value, null);
      }

      public static (string Value, Exception Error) InTheWrongSlot(Exception error)
      {
!         if (error != null)
!             return (error.Message, null);
!         return default;
      }

      public static Reply HomeMade(Reply reply, Plain plain)
      {
*         if (plain.Error != null)
-             return new Reply(success: false, [plain.Error]);
*         if (!reply.Succeeded)
-             return new Reply(false, reply.Errors.Select(text => "Inner: " + text).ToArray());
!         if (!reply.Succeeded)
!             return new Reply(false, [reply.Errors[0], reply?.Errors.First()]);
*         if (!reply.Succeeded)
-             return new Reply { Succeeded = false, Errors = reply.Errors };
!         if (!reply.Succeeded)
!             return new Reply { Succeeded = true, Errors = reply.Errors };
!         if (!reply.Succeeded)
!             return new Reply(true, reply.Errors);
!         if (!reply.Succeeded)
!             return new Reply(false, reply.Errors.Where(text => text != "minor").ToArray());
!         return reply;
      }

      public static TResult Constrained<TResult>(TResult reply, TResult next) where TResult : Reply
      {
*         if (!reply.Succeeded)
-             return reply;
!         return next;
      }

      [Run] public static Result<int> FromACatch()
      {
          try
          {
              return Work();
          }
-         catch (IOException error)
-         {
-             return Result.Fail<int>(error.Message);
          }
-         catch (FormatException error)
-         {
-             return error;
          }
!         catch (TimeoutException)
!         {
!             return Result.Fail<int>("Too slow.");
          }
!         catch (ArgumentException error)
!         {
!             return error.HResult;
          }
      }

      private static Result<string> Recover(string error) => Result.Fail<string>(error);
  }

  public record Reply(bool Succeeded, string[] Errors)
  {
      public Reply() : this(true, []) { }

      public Reply(bool success, string[] errors, int _ = 0) : this(Succeeded: success, errors) { }

      public Reply Next(int kind)
      {
!         if (Succeeded)
!             return new Reply();
!         if (Errors.Length > kind)
!             return this;
!         return null;
      }

      public Reply Or(Func<Reply> next)
      {
*         if (Succeeded)
!             return next();
-         return this;
      }
  }

  public record Plain(int Value, string Error);

  public class Sink
  {
      public Result<string> Fail(string error) => Result.Fail<string>(error);
  }

  public static class Checked
  {
      public static Result<string> ToResult(this Result<int> step, string kind)
      {
          var fine = step.IsSuccess;
          return fine ? Result.Ok(kind) : Result.Fail<string>(kind);
      }

      public static Result<string> Fail(string error)
      {
          ArgumentNullException.ThrowIfNull(error);
          var made = Result.Fail<string>("");
          made.Error = error;
          return made;
      }
  }

  public static class Counting
  {
      public static Result<string> Fail(string error) => Result.Fail<string>(error + Count++);

      public static Result<string> Failure(string error) => Result.Ok(error);

      public static Result<string> Failed(string error)
      {
          Work();
          return Result.Fail<string>(error);
      }
  }
