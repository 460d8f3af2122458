  using System.Diagnostics;
  using System.Diagnostics.CodeAnalysis;

  // With keepNewErrors and the extensions in SnippetTests.
  public class Configured
  {
      [Run(0)] public static void ProgrammingErrors(int kind)
      {
+         if (kind == 1)
-             throw new ArgumentOutOfRangeException(nameof(kind));
+         if (kind == 2)
-             throw new ObjectDisposedException("this");
+         if (kind == 3)
-             throw new BugException();
+         if (kind == 4)
-             Environment.FailFast("Corrupt.");
+         if (kind == 5)
-             Bug();
      }

      [Run] public static IAnswer Answers(Result<int> a, Result<int> b, Result<int> c)
      {
+         if (a.IsFailure)
-             return Answer.BadRequest(a.Error);
+         if (b.IsFailure)
-             return Answer.Problem(b.Error, status: 409);
~         if (c.IsFailure)
!             return Answer.BadRequest("Something else.");
          return null;
      }

      public static IAnswer MoreAnswers(Result<int> a, Result<int> b, Result<int> c, Result<int> d)
      {
*         if (!a.IsDefined(out _))
-             return a.ToProblem();
*         if (b.IsFailure)
-             return Answer.BadRequest(new { reason = b.Error });
!         if (c.IsDefined(out _))
!             return c.ToProblem();
!         if (d.IsFailure)
!             return a.ToProblem();
!         return null;
      }

      public interface IAnswer;

      public class Answer : IAnswer
      {
          public object Value { get; }

          public static Answer BadRequest(object error) => new();

          public static Answer Problem(string detail, int? status = null) => new();
      }

      [Run(0)] public static void NewErrors(int kind, Exception error)
      {
~         if (kind == 1)
!             throw new InvalidOperationException();
~         if (kind == 2)
!             throw error;
~         if (kind == 3)
!         {
!             Refuse();
-         }
~         if (kind == 4)
!             System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(error);
      }

*     [Run("a", "b")] public static string OneOfTwo(string a, string b) => (a ?? throw new ArgumentNullException(nameof(a))) + (b ?? throw new IOException());

+     [Run(true), Run(false)] public static int CompilersArm(object value) => value switch { true => 1, false => 0 };

      [Run] public static void Catches()
      {
          try
          {
              World.Work();
          }
-         catch (IOException error)
-         {
-             Audit.Note("Failed");
-             Telemetry.Send(1);
-             error.Send();
-             throw new InvalidOperationException("Wrapped.", error);
          }
!         catch (FormatException error)
!         {
!             throw new InvalidOperationException(error.Message);
          }
!         catch (TimeoutException)
!         {
!             Audit.Charge();
!             throw;
          }
      }

      public static Either<string, long> Eithers(Either<string, long> a, Either<string, int> b)
      {
*         if (a.IsLeft)
-             return a;
*         if (b.IsLeft)
-             return Either<string, long>.FromLeft(b.Left);
!         return null;
      }

      public static Status Statuses(Status a, Status b, Status c)
      {
*         if (a != Status.Ok)
-             return a;
*         if (b is Status.Broken)
-             return b;
!         if (c == Status.Pending)
!             return c;
!         return Status.Ok;
      }

      public static int Integers(int a, int b)
      {
*         if (a != Codes.Zero)
-             return a;
!         if (b != 0)
!             return b;
!         return 0;
      }

      public static Reply Instances(Reply a, Reply b, Replies replies)
      {
*         if (!a.Fine)
-             return replies.Refuse(a.Message);
*         if (b.State == Status.Broken)
-             return b;
!         return null;
      }

-     private static void Bug() => Unreachable();

-     private static void Unreachable() => throw new UnreachableException();

!     [DoesNotReturn] private static void Refuse() => throw new IOException();
  }

  public static class Answering
  {
      public static bool IsDefined(this Result<int> result, out int value) => (value = result.Value) > 0;

      public static Configured.IAnswer ToProblem<T>(this Result<T> result) => Configured.Answer.Problem(result.Error);
  }

  public class BugException : Exception;

  public enum Status { Ok, Pending, Broken }

  public static class Codes { public const int Zero = 0; }

  public record Reply(bool Fine, string Message, Status State);

  public class Replies { public Reply Refuse(string message) => new(false, message, Status.Broken); }

  public record Either<TLeft, TRight>(bool IsLeft, TLeft Left, TRight Right)
  {
      public static Either<TLeft, TRight> FromLeft(TLeft left) => new(true, left, default);
  }

  public static class Audit
  {
      public static void Note(string text) { }

      public static void Charge() { }
  }

  public static class Telemetry
  {
      public static void Send(int count) { }

      extension(Exception error) { public void Send() { } }
  }
