  using static World;

  public static class Applications
  {
      public static Result<string> Deconstructed(Result<int> step, (bool IsSuccess, string Error) pair)
      {
          var (failed, value, error) = step;
*         if (failed)
-             return Result.Fail<string>(error);
*         if (failed == true)
-             return step.ConvertFailure<string>();
          (var fine, var text) = pair;
*         if (!fine)
-             return Result.Fail<string>(text);
!         if (!fine)
!             return Result.Fail<string>(error);
!         if (!failed)
!             return Result.Fail<string>(error);
!         if (failed && value > 0)
!             return Result.Fail<string>(error);
!         return "fine";
      }

      public static Result<string> Reassigned(Result<int> first, Result<int> second, Loan loan)
      {
          var (failed, _, error) = first;
          error = "Something else.";
!         if (failed)
!             return Result.Fail<string>(error);
          var (stale, _, reason) = second;
          stale = Count > 0;
!         if (stale)
!             return Result.Fail<string>(reason);
          var busy = Count > 0;
!         if (busy)
!             return Result.Fail<string>(reason);
          var (late, note) = loan;
!         if (late)
!             return Result.Fail<string>(note);
!         return "fine";
      }

      public static Result<int> Indexed(List<Result<int>> steps, Result<int>[] more, int at)
      {
*         if (steps[at].IsFailure)
-             return steps[at];
*         if (more[0].IsFailure)
-             return more[0];
!         if (more[0].IsFailure)
!             return more[1];
!         if (steps[at++].IsFailure)
!             return steps[at];
!         return 1;
      }

      public static Result<int> Constructed(int kind, Result<int> step)
      {
*         if (kind == 1)
-             throw new CodedException(kind);
!         if (kind == 2)
!             throw new CountedException();
!         if (kind == 3)
!             throw new InheritedException();
!         if (kind == 4)
!             throw new PrimaryException(kind);
!         if (kind == 6)
!             throw new WrappingException();
!         if (kind == 5)
!             RollBackAndThrow();
!         if (step.IsFailure)
!             return new CountedException(step.Error);
*         if (step.IsFailure)
-             return new CodedException(step.Error);
!         return 1;
      }

      private static void RollBackAndThrow()
!     {
!         Work();
!         throw new IOException();
      }

      public static void Deconstruct<T>(this Result<T> result, out bool isFailure, out T value, out string error) =>
          (isFailure, value, error) = (result.IsFailure, result.Value, result.Error);
  }

  public record Loan(bool IsFailed, string Note);

  public class CodedException : Exception
  {
-     public CodedException(int code) : this($"Code {code}") { (Code, Data["code"]) = (code, code); Data.Add("id", Guid.NewGuid()); }

-     public CodedException(string message) : base(message) { }

      public int Code { get; }
  }

  public class CountedException : Exception
  {
!     public CountedException() { Count++; }

!     public CountedException(string message) : this() { }
  }

  public class InheritedException : CountedException;

  public class WrappingException : Exception
  {
!     public WrappingException() : base("Outer.", new CountedException()) { }
  }

  public class PrimaryException(int code) : CountedException($"{code}");
