  using System.Diagnostics.CodeAnalysis;
  using System.Text;
  using static World;

  // Real behaviour that looks like an error exit, each beside the exit that it looks like.
  public class Behaviour
  {
      public static bool TryInner(int count) => count > 0;

      public static bool TryAfterALoop(int count, int[] others)
!     {
!         if (TryInner(count))
!             return true;
!         foreach (var other in others)
!             if (other > 0)
!                 return true;
!         return false;
!     }

      [Run(1)] public static bool TryWithASecondCondition(int count)
      {
~         if (!TryInner(count) && Count > 9)
!             return false;
~         if (TryInner(count) || Count > 9)
              return true;
!         return false;
      }

      [Run] public static Result<int> SecondConditions(Result<int> a, Result<int> b, Result<int> c, Result<int> d, Result<int> e, int[] none)
      {
~         if (a.IsFailure && Count > 9)
!             return a;
          var stops = b.IsFailure && Count > 9;
~         if (stops)
!             return b;
~         if (c.IsFailure)
!         {
!             if (Count > 9)
!                 return 0;
!             return c;
          }
~         if (d.IsFailure)
!         {
!             foreach (var other in none)
!                 if (other > 0)
!                     return other;
!             return d;
          }
*         if (e != null && e.IsFailure)
-             return e;
          return 1;
      }

      [Run] public static Result<int> KindThroughALocal(Result<int> step)
      {
~         if (step.IsFailure)
!         {
!             var kind = step.Error;
!             if (kind == "Forbidden")
!                 return step;
*             switch (kind)
              {
!                 case "Missing": return 0;
              }
-             return step;
          }
          return 1;
      }

      public static Payment FirstFailed(Payment payment)
!     {
!         if (payment.IsFailed)
!             return payment;
!         return null;
!     }

      [Run(1)] public static void WorksInTheThrow(int count)
      {
~         if (count == 2)
!             throw RollBack();
~         if (count == 3)
!             throw new Exception($"Attempt {Interlocked.Increment(ref Count)}");
~         if (count == 4)
!             Refuse(Work());
~         if (count == 5)
!             throw new Exception(new StringWriter().ToString());
+         if (count == 6)
-             throw Describe(count);
+         if (count == 7)
-             Refuse(Math.Abs(count));
      }

      [Run("a")] public static async Task AwaitsInTheThrow(string body, System.Net.Http.HttpContent content)
      {
~         if (body == "b")
!             throw new IOException($"{await WorkAsync()}");
+         if (body == "c")
-             throw new IOException(await content.ReadAsStringAsync().ConfigureAwait(false));
      }

      [Run] public static Result<int> WorksInTheFactory(Result<int> a, Result<int> b, Stream open)
      {
~         if (a.IsFailure)
!             return Fail(a.Error);
~         if (b.IsFailure)
!             return Failure(b.Error);
          return 1;

          Result<int> Fail(string error)
!         {
!             open?.Dispose();
!             return Result.Fail<int>(error);
!         }

!         Result<int> Failure(string error) => Result.Fail<int>(error + Work());
      }

      [Run] public static (Size Size, string Error) NamesAMember()
      {
          try
          {
              return (Size.Large, Work().ToString());
          }
!         catch (IOException error)
!         {
!             return (Size.Small, error.Message);
          }
      }

      [Run] public static Result<int> Redacts(Result<int> a, Result<int> b)
      {
~         if (a.IsFailure)
!             return Result.Fail<int>(a.Error.Replace("secret", "***"));
~         if (b.IsFailure)
!             return Result.Fail<int>(b.Error.Split(';').Max());
          return 1;
      }

      [Run(1)] public static void NeverComesBack(int count)
      {
~         if (count == 2)
!             Serve();
~         if (count == 3)
!             Usage();
+         if (count == 4)
-             LoopsThenThrows();
      }

      [Run(true, false)] public static int MarkerOnOneArm(bool vip, bool legacy)
      {
*         return vip ? Work()
              : legacy ? Work() - 1 // nocover
              : Work() + 1;
      }

      [Run] public static Action[] MarkerOnOneCallback()
      {
          return
          [
              () =>
!             {
!                 Work();
!             },
-             () => Work(), // nocover
          ];
      }

      private static Exception RollBack()
!     {
!         Work();
!         return new Exception();
!     }

      private static Exception Describe(int count)
!     {
!         var text = new StringBuilder();
!         for (var index = 0; index < count; index++)
!             text.Append(index).Append(' ');
!         var error = new Exception(text.ToString());
!         error.Data["count"] = count;
!         return error;
!     }

-     private static void Refuse(int code) => throw new Exception();

      [DoesNotReturn] private static void Serve()
!     {
*         if (Count < 0)
-             throw new Exception();
!         while (true)
!             Work();
      }

      private static void Usage()
!     {
!         Quit();
!         throw new Exception();
      }

!     private static void Quit() => Environment.Exit(64);

      private static void LoopsThenThrows()
!     {
          for (; ; )
!             if (Count > 0)
!                 break;
-         throw new Exception();
      }
  }

  public class Payment(bool failed)
  {
!     public bool IsFailed => failed;
  }
