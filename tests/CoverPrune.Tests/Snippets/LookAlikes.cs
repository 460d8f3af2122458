  using System.Diagnostics.CodeAnalysis;
  using static World;

  public static partial class LookAlikes
  {
      public static void Filters(Exception other, bool retry)
      {
          try { Work(); }
*         catch (Exception error) when (retry && error is IOException)
-         {
-             throw;
          }
!         catch (Exception error) when (error is { Message: "x" } or IOException)
-         {
-             throw;
          }
*         catch (Exception) when (other is IOException { })
-         {
-             throw;
          }
*         catch when (other is IOException)
-         {
-             throw;
          }
      }

      public static Result<int> NotLeft(Result<int> a, Result<int> b, Result<int> c, Result<int> d)
      {
          if (a.IsSuccess) { if (Count > 0) Work(); else return 1; }
!         if (Count == 1) return a;
          if (b.IsSuccess) { try { Work(); } catch (IOException) { return 1; } }
!         if (Count == 2) return b;
          if (c.IsSuccess) { switch (Count) { case 1: return 1; } }
!         if (Count == 3) return c;
          if (d.IsSuccess) { do { Work(); } while (Count < 9); }
!         return d;
      }

      public static Result<int> Locals(Result<int> step, Result<int> other, object any, (bool IsSuccess, string Error) pair)
      {
          if (any is bool flag && flag)
!             return step;
          if ((Count > 0) is var named && named)
!             return step;
          var changed = step.IsFailure;
          changed = Count > 0;
          if (changed)
!             return step;
          var early = other.Error;
          other = Step();
          if (other.IsFailure)
!             return Result.Fail<int>(early);
          var (fine, _) = pair;
          pair = (true, null);
          if (!fine)
!             return Result.Fail<int>(pair.Error);
          var (made, error) = Pair();
*         if (!made)
-             return Result.Fail<int>(error);
!         return 1;
      }

      public static Result<int> Skipped(Result<int> step, int[] counts)
      {
          foreach (var count in counts)
          {
              if (step.IsFailure)
              {
                  if (count > 3)
                      continue;
!                 return step;
              }
          }
          if (step.IsFailure && -Count > 0)
!             return step;
          if (step.IsFailure && Step() != null)
!             return step;
!         return 1;
      }

      public static (int Value, Exception Error) Tuples(Exception error, Exception other)
      {
          if (error != null)
!             return (0, other);
!         return (1, null);
      }

      public static Result<int> Factories(Result<int> step)
      {
          if (step.IsFailure)
!             return Ticketed.Fail(step.Error);
          if (step.IsFailure)
!             return Deep.Fail(step.Error);
!         return 1;
      }

      public static void Calls(int kind, Door door, TextWriter writer, TaskCompletionSource task, Exception other, Sink sink)
      {
          if (kind == 1)
!             door.Slam();
          if (kind == 2)
!             Spin();
          if (kind == 3)
!             Recurse(kind);
*         if (kind == 4)
-             kind.Refuse();
*         if (kind == 5)
-             Declared();
*         if (kind == 6)
-             Logged();
          if (kind == 7)
          {
!             writer.WriteLine("Failed.");
!             throw new IOException();
          }
          if (kind == 8)
          {
!             Console.Error.Flush();
!             throw new IOException();
          }
          if (kind == 9)
          {
!             Notify(kind, other);
!             throw new IOException();
          }
          if (kind == 10)
          {
!             Source()?.SetStatus(System.Diagnostics.ActivityStatusCode.Error);
!             throw new IOException();
          }
          if (kind == 11)
!             throw new IOException("Outer.", new TicketException());
          try { Work(); }
!         catch (IOException error) { task.SetException(other); }
!         catch (FormatException error) { sink.SetException(error); }
!         catch { task.SetException(other); }
      }

      private static (bool IsSuccess, string Error) Pair() => (true, null);

      private static readonly Action<int, Exception> Notify = (_, _) => Work();

      private static System.Diagnostics.Activity Source() => Work() > 0 ? null : System.Diagnostics.Activity.Current;

      [DoesNotReturn]
      private static void Spin()
      {
          again:
          if (Work() > 0)
              goto again;
!         throw new IOException();
      }

      [DoesNotReturn]
!     private static void Recurse(int depth) => Recurse(depth + 1);

-     private static void Refuse(this int kind) => throw new IOException();

      static partial void Declared();

-     static partial void Declared() => throw new IOException();

      private static void Logged()
-     {
-         Console.Error.WriteLine("Failed.");
-         throw new IOException();
      }
  }

  public class Gate
  {
      public virtual void Slam() { }
  }

  public class Door : Gate
  {
-     public override void Slam() => throw new IOException();
  }

  public class Sink
  {
      public void SetException(Exception error) => Work();
  }

  public class Ticket
  {
      public Ticket() => Work();
  }

  public class TicketException : Exception
  {
!     static TicketException() { }

!     public TicketException() => Data["ticket"] = new Ticket();
  }

  public class NoException
  {
!     public NoException(int code) { }

!     public static NoException Make() => new NoException(1);
  }

  public static class Ticketed
  {
      public static Result<int> Fail(string error)
      {
          _ = new Ticket();
!         return new Result<int>(0, error);
      }
  }

  public static class Deep
  {
!     public static Result<int> Fail(string error) => Fail(error + "!");
  }
