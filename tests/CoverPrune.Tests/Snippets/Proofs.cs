  using static World;

  public class Proofs
  {
      private Result<int> last = 1;

      public static Result<int> Proved(Result<int> a, Result<int> b, Result<int> c, Result<int> d, Result<int> e, Result<int> f, Result<int> g, Result<int> h, bool stop)
      {
*         if (a.IsSuccess == false)
-             return a;
*         if (true == b.IsFailure && b != null)
-             return b;
*         if (!(c is null || c.IsSuccess))
-             return c;
*         if (d is { IsFailure: true })
-             return d;
*         if (e is not { IsSuccess: true })
-             return e;
*         if (f.Error is not null)
-             return f;
*         if (g?.IsFailure == true)
-             return g;
*         if (h.IsFailure || h.Error != null)
-             return h;
!         return 1;
      }

      public static Result<int> BesideComparisons(Result<int> a, Result<int> b, int count)
      {
*         if (a.Error != default)
-             return a;
!         if (count > 9 || !(count == 0))
!             return b;
!         return 1;
      }

      public static Result<int> Named(Result<int> a, Result<int> b)
      {
*         if (Step() is { IsFailure: true } failed)
-             return failed;
*         if (a is { IsFailure: true } alias)
-             return alias;
*         if (Step() is { IsSuccess: false, Error: var text, Value: _ })
-             return Result.Fail<int>(text);
*         if (a.Error is { } error)
-             return Result.Fail<int>(error);
*         if ((a = Step()).IsFailure)
-             return a;
!         var broken = b.IsFailure;
*         if (broken is true)
-             return b;
!         return 1;
      }

      public static Result<int> InTheElse(Result<int> step)
      {
*         if (step.IsSuccess)
!             step = Step();
          else
-             return step;
!         return 1;
      }

      public static Result<int> AfterEarlyReturns(Result<int> step, bool cached)
      {
!         if (cached)
!             return 0;
*         else if (step.IsSuccess)
          {
!             return step.Value + 1;
          }
-         return step;
      }

      public static Result<int> AfterNestedReturns(Result<int> step, bool twice)
      {
*         if (((Result<int>)(object)step).IsSuccess)
          {
!             if (twice)
!                 return 2;
              else
!                 return 1;
          }
-         return step!;
      }

      public static Result<Exception> AnExceptionAsTheValue(Result<Exception> found)
      {
!         if (found.Value != null)
!             return found;
!         return null;
      }

      public static Result<int> AfterAnEarlyElse(Result<int> step)
      {
!         if (step.IsFailure)
!             Work();
          else
!             return 1;
-         return step;
      }

      public static Result<int> InLoops(Result<int> step, Result<int> other)
      {
*         while (other.IsFailure)
-             return other;
*         while (step.IsSuccess)
!             step = Step();
-         return step;
      }

      public static Result<int> InSwitches(Result<int> a, Result<int> b, Result<int> c)
      {
*         switch (a)
          {
              case { IsFailure: true }:
-                 return a;
          }
*         switch (b.IsSuccess)
          {
              case true:
!                 break;
              default:
-                 return b;
          }
*         switch (c.Value)
          {
*             case > 0 when c.IsFailure:
-                 return c;
          }
!         return 1;
      }

      public static Exception Exceptions(Exception error, object state, (int Value, Exception Error) pair)
      {
*         if (error != null)
-             return error;
*         if (state is Exception thrown)
-             return thrown;
*         if (pair.Error is not (null or null))
-             return pair.Error;
*         if (pair is (_, { } second))
-             return second;
!         return null;
      }

      public Result<int> AField()
      {
!         if (last.IsFailure)
!             return last;
!         return 1;
      }

      public static Result<int> NotProved(Result<int> a, Result<int> b, Result<int> c, bool stop)
      {
!         if (a.IsFailure || stop)
!             return a;
!         if (a.IsFailure || b.IsFailure)
!             return b;
!         if (c?.IsSuccess != true)
!             return c;
!         if (a.Value > 3)
!             return a;
!         if (a is var any && stop)
!             return any;
!         if (b.IsSuccess)
!             return b;
!         if (Step().IsFailure)
!             return Step();
!         return a;
      }

      public static Exception NoErrors(Exception error, int[] codes)
      {
!         if (error is IOException)
!             return error;
!         if (error is TimeoutException late)
!             return late;
!         if (error.InnerException != null)
!             return error.InnerException;
!         if (codes is [1, ..])
!             return error;
!         return null;
      }

      public static Result<int> ChoosesByKind(Result<int> a, Result<int> b, Result<int> c)
      {
!         if (a.IsFailure && a.Error == "fatal")
!             return a;
!         if (c is { IsFailure: true, Error: "fatal" })
!             return c;
!         if (b.IsFailure)
          {
!             switch (b.Error)
              {
                  case "late":
                  case "lost":
!                     return b;
                  case "gone":
!                     return Result.Fail<int>(b.Error);
              }
*             if (b.Error == "missing")
!                 return 0;
-             return b;
          }
!         return 1;
      }

      public static Result<int> Changed(Result<int> a, Result<int> b, Result<int> c, Result<int> d, Result<int> e, bool again)
      {
!         if (a.IsFailure)
          {
!             if (again)
!                 a = Step();
!             return a;
          }
!         if (b.IsFailure && Retry(ref b))
!             return b;
!         if (c.IsFailure)
          {
!             if (again)
!                 c.Forgive();
!             return c;
          }
!         if (d.IsFailure)
          {
!             for (var round = 0; round < 3; round++)
              {
!                 if (again)
!                     return d;
!                 d = Step();
              }
          }
!         Action reset = () => e = Step();
!         if (e.IsFailure)
          {
!             if (again)
!                 reset();
!             return e;
          }
!         return 1;
      }

      public static Result<int> ThroughAReference(Result<int> step, bool again)
      {
!         ref var same = ref step;
!         if (step.IsFailure)
          {
!             if (again)
!                 same = Step();
!             return step;
          }
!         return 1;
      }

      public Result<int> AFieldThatMayChange(bool again)
      {
!         if (last.IsFailure)
          {
!             if (again)
!                 Reload();
!             return last;
          }
!         return 1;
      }

      public static Result<int> JumpedTo(Result<int> step, bool skip)
      {
!         if (skip)
!             goto done;
!         if (step.IsSuccess)
!             return 1;
          done:
!         return step;
      }

      public static Func<Result<int>> InALambda(Result<int> step)
      {
!         if (step.IsFailure)
!             return () => step;
!         return null;
      }

      private void Reload() => last = Step();

      private static bool Retry(ref Result<int> step) => (step = Step()).IsSuccess;
  }
