  using System.Diagnostics;
  using static World;

  // Less usual shapes of passing an error on, each beside one that does more.
  public class Shapes
  {
      [Run] public static Result<int> BehindBlocks(Result<int> step)
      {
+         if (step.IsSuccess)
          {
              lock (step)
                  try { return Work(); } finally { Work(); }
          }
-         return step;
      }

      [Run] public static Result<int> BehindABlockThatMayGoOn(Result<int> step)
      {
~         if (step.IsSuccess)
          {
              try
              {
                  return Work();
              }
!             catch (IOException)
!             {
!             }
!         }
!         return step;
      }

      public static Result<int> BehindADoLoop(Result<int> step)
!     {
          do
!             step = Step();
*         while (step.IsSuccess);
-         return step;
!     }

      [Run] public static Result<int> BehindASwitch(Result<int> step)
      {
+         switch (step)
          {
              case { IsSuccess: true }:
                  return 1;
          }
-         return step;
      }

      [Run] public static Result<int> BesideAGotoCase(Result<int> step)
      {
+         if (step.IsFailure)
-             return step;
~         switch (Count)
          {
              case -1:
!                 Count++;
!                 goto default;
              default:
                  return 1;
          }
      }

      public static Result<int> Indexed(Result<int>[] steps, int index)
!     {
*         if (steps[index].IsFailure)
-             return steps[index];
!         if (steps[index].IsFailure)
!         {
!             index++;
!             return steps[index];
          }
!         return 1;
!     }

      public static (int, string Error) Deconstructed(Func<(int, string)> load)
!     {
!         var (value, loadError) = load();
*         if (loadError is not null)
-             return (0, loadError);
!         return (value, null);
!     }

      public static Choice Unions(Choice a, Choice b, Choice c, Choice d)
!     {
*         if (a is Failure failure)
-             return failure;
*         if (b is Failure)
-             return b;
!         if (c is not Failure)
!             return c;
!         return d;
!     }

      public static System.Net.Http.HttpResponseMessage Http(System.Net.Http.HttpResponseMessage response)
!     {
*         if (!response.IsSuccessStatusCode)
-             return response;
!         return null;
!     }

      public static ParseError OutError(ParseError given)
!     {
!         Parse(out var error);
*         if (error is not null)
-             return error;
*         if (given is not null)
-             return given;
!         return null;
!     }

      [Run(1)] public static bool TryBoth(int count, out int low, out int high)
      {
+         if (!TryOne(count))
-         {
-             low = high = 0;
-             return false;
          }
          low = high = count;
          return true;
      }

      [Run] public static void Completes(TaskCompletionSource source, Activity activity, IObserver<int> observer)
      {
          try
          {
              Work();
          }
-         catch (IOException error)
-         {
-             activity?.SetStatus(ActivityStatusCode.Error, error.Message);
-             source.TrySetException(error);
-         }
!         catch (FormatException error)
!         {
!             Work();
!             source.SetException(error);
!         }
!         catch (TimeoutException)
!         {
!             source.SetException(new IOException());
!         }
      }

      [Run(1)] public static int[] ChoosesTheError(int count, Queue<int> spare)
      {
+         if (count < 0)
-         {
-             if (spare == null)
-                 throw Negative(count);
-             throw new ShelfException("None.", count);
          }
~         if (count > 9)
!         {
+             if (spare.TryDequeue(out _))
-                 throw new Exception();
-             throw new Exception();
          }
~         if (count == 4)
!         {
!             spare.Clear();
+             if (spare.Count > 0)
-                 throw new Exception();
-             throw new Exception();
          }
+         if (count == 5)
-         {
-             Refuse();
-             return Array.Empty<int>();
          }
          return [];
      }

~     public static bool TryOne(int count) => count > 0 && count < 9;

!     private static void Parse(out ParseError error) => error = null;

-     private static void Refuse() => throw new Exception();

-     private static Exception Negative(int count) => new ArgumentException($"{count} is negative.");

!     private static Exception ForStatus(int status) => status == 404 ? new FileNotFoundException() : new IOException();

!     private static Exception Innermost(Exception error) => error.GetBaseException();
  }

  public abstract class Choice;

  public class Failure : Choice;

  public class ParseError;

  public class ShelfException : Exception
  {
      private readonly int slot;

-     public ShelfException(string message, int slot) : base(message) => this.slot = slot;

!     public ShelfException() => Count++;

!     public ShelfException(int slot) : base($"{Work()}") { }
  }
