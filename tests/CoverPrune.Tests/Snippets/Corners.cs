  using System.Diagnostics.CodeAnalysis;
  using static World;

  public class Corners
  {
      private Result<int> last = Step();

      public Result<int> SharedInALoop()
      {
          if (last.IsFailure)
          {
              while (true)
              {
                  Work();
!                 return last;
              }
          }
!         return 1;
      }

      public static Result<int> Captured(Result<int> step)
      {
          var failed = step.IsFailure;
          Func<Result<int>> later = () =>
          {
              if (failed)
!                 return step;
!             return 1;
          };
          step = Step();
!         return later();
      }

      public static Result<int> WrittenByALambda(Result<int> step)
      {
          Action forgive = () => step = 1;
          if (step.IsFailure)
!             return step;
!         return 1;
      }

      public static Result<int> LeavesTheLoop(Result<int> step, int[] counts)
      {
          foreach (var count in counts)
          {
              if (step.IsFailure)
              {
                  switch (count) { case 3: continue; }
!                 return step;
              }
          }
          if (step.IsFailure)
          {
              for (var turn = 0; turn < counts.Length; turn++)
!                 return step;
          }
!         return 1;
      }

      public static Result<int> Picked(Result<int> step, Either either, object any)
      {
          if (step.IsFailure)
!             return Result.Fail<int>(step.Error.Format());
          if (step.IsFailure)
!             return Result.Fail<int>(string.Concat(step.Error, Work()));
          if (step is { IsFailure: true, Value: var value })
!             return value;
          if (any is Outcome.Failure failure)
!             return 0;
          if (either is Either.Failure)
!             return 0;
!         return 1;
      }

      public static Made Initialized(Result<int> step, bool flag)
      {
          if (step.IsFailure)
!             return new Made { Error = step.Error, IsSuccess = flag };
          if (step.IsFailure)
!             return new Made { Error = step.Error, IsSuccess = true };
          if (step.IsFailure)
!             return new Made { Error = step.Error, Notes = { "Failed." } };
!         return null;
      }

      public static Label Converted(Exception error)
      {
          if (error != null)
!             return error;
!         return null;
      }

      public static (int Value, Exception Cause) Tuple(Exception error)
      {
*         if (error != null)
-             return (0, error);
!         return (1, null);
      }

      public static bool Try() => Work() > 0 && Count > 0;

      public static bool TryAgain(Result<int> step)
      {
*         if (!Try())
-             return false;
          if (step.IsFailure)
!             return false;
!         return true;
      }

      public static int Throws(int kind, Refuser refuser, Sealing sealing, Exception other)
      {
          if (kind == 1)
!             refuser.Refuse();
          if (kind == 2)
!             throw refuser.Describe();
*         if (kind == 3)
-             sealing.Stop();
*         if (kind == 4)
-             throw new CheckedException("Checked.");
*         if (kind == 5)
          {
-             Never();
!             return Count = 1;
          }
          if (kind == 6)
          {
!             Report("Failed.");
!             throw new IOException();
          }
          if (kind == 7)
          {
              Work();
+             if (kind > Count)
-                 throw new IOException();
-             throw new FormatException();
          }
          if (kind == 8)
!             throw new IOException(Pending().ConfigureAwait(false).ToString());
!         return 1;
      }

      private static readonly Action<string> Report = _ => Work();

      private static Task Pending() => WorkAsync();

-     private static void Never() => throw new IOException();
  }

  public abstract class Refuser
  {
      [DoesNotReturn] public abstract void Refuse();
      public abstract Exception Describe();
      public virtual void Stop() { }
  }

  public abstract class Sealing : Refuser
  {
-     public sealed override void Stop() => throw new IOException();
  }

  public class CheckedException : Exception
  {
-     public CheckedException(string text) : base(text) => ArgumentNullException.ThrowIfNull(text);
  }

  public class Either
  {
      public class Failure : Either;
  }

  public abstract class Outcome
  {
      public class Failure : Outcome;
  }

  public class Made
  {
      public bool IsSuccess { get; set; }
      public string Error { get; set; }
      public List<string> Notes { get; } = [];
  }

  public class Label
  {
!     public static implicit operator Label(Exception error) => new();
  }

  public static class Texts
  {
!     public static string Format(this string text) => "Redacted.";
  }
