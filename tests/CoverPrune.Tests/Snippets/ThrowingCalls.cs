  using System.Diagnostics.CodeAnalysis;
  using static World;

  public class ThrowingCalls
  {
      [Run(1)] public static int Marked(int count)
      {
+         if (count < 0)
-         {
-             Refuse();
-         }
          return count;
      }

      [Run(1)] public static int GivenConstants(int count)
      {
+         if (count < 0)
-             RefuseNamed(nameof(count), 1);
~         if (count > 9)
!             RefuseWith("converted");
          return count;
      }

-     private static void RefuseNamed(string name, long limit) => throw new ArgumentException(name);

-     private static void RefuseWith(Ticket ticket) => throw new ArgumentException();

      private sealed class Ticket
      {
          private static int last;

!         public static implicit operator Ticket(string text) => last++ > 0 ? null : new Ticket();
      }

      [Run(1)] public static int EveryPathThrows(int count)
      {
+         if (count < 0)
-         {
-             Explain(count);
-             return -1;
          }
          return count;
      }

      [Run(1), Fails(-1)] public static int TheCallRan(int count)
      {
          if (count < 0)
          {
              Indirect();
-             return 0;
          }
          return count;
      }

      [Run(1)] public static int BeforeABreak(int count)
      {
+         switch (count)
          {
              case 1:
                  break;
              default:
-                 BySize((Size)count);
-                 break;
          }
          return count;
      }

      [Run(1)] public static int AfterWork(int count)
      {
~         if (count < 0)
!         {
!             Work();
!             Refuse();
-         }
          return count;
      }

      [Run(true)] public static void LastInAMethodThatAlsoReturns(bool done)
      {
+         if (done)
              return;
-         Refuse();
      }

      public static void NeverCalled(bool done)
!     {
*         if (done)
!             return;
-         Refuse();
!     }

      [Run(1)] public static int FailsFast(int count)
      {
+         if (count < 0)
-             Environment.FailFast("Corrupt.");
          return count;
      }

+     [Run("a")] public static string InACoalesce(string name) => name ?? Missing<string>();

+     [Run(1)] public static int InAConditional(int count) => count > 0 ? count : Missing<int>();

      [Run(1)] public static int ALocalFunction(int count)
      {
+         return count > 0 ? count : Never();

-         static int Never() => throw new InvalidOperationException();
      }

      [Run(1)] public int LookAlikes(int count)
      {
~         if (count == 2)
!             ArgumentNullException.ThrowIfNull(this);
~         if (count == 3)
!             ThrowHelper();
~         if (count == 4)
!             Overridable();
~         if (count == 5)
!             Environment.Exit(1);
~         if (count == 6)
!             Quit();
~         if (count == 7)
!             Serve();
~         if (count == 8)
!             Refuse(count);
~         if (count == 9)
!             _ = Later();
~         if (count == 10)
!             Later();
~         if (count == 11)
!             Lazily();
          return count;
      }

-     [DoesNotReturn] private static void Refuse() => throw new ArgumentException("Refused.");

      private static void Refuse(int count)
      {
*         if (count > 0)
              return;
-         throw new ArgumentException("Refused.");
      }

      private static void Explain(int count)
      {
-         if (count < -9)
-         {
-             throw new ArgumentException("Far too small.");
          }
          else
-             throw new ArgumentException("Too small.");
      }

      private static void BySize(Size size)
      {
+         switch (size)
          {
-             case Size.Small: throw new ArgumentException("Small.");
-             default: throw new ArgumentException("Large.");
          }
      }

      private static void Indirect() => Tested();

      private static void Tested() => throw new ArgumentException("Tested.");

      private static T Missing<T>()
-     {
-         Absent<T>();
-         return default;
-     }

      private static T Absent<T>()
-     {
-         return Never<T>();
-     }

-     private static T Never<T>() => throw new KeyNotFoundException();

-     private static Exception ThrowHelper() => new ArgumentException("Only made.");

-     public virtual void Overridable() => throw new NotSupportedException();

      [DoesNotReturn] private static void Quit()
!     {
!         Environment.Exit(2);
!         throw new InvalidOperationException();
      }

      [DoesNotReturn] private static void Serve()
!     {
          while (true) Work();
      }

-     private static async Task Later() => throw new NotSupportedException();

      private static IEnumerable<int> Lazily()
!     {
!         yield return 1;
!         throw new NotSupportedException();
      }
  }
