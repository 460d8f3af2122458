  using System.Diagnostics;
  using static World;

  // What is an outcome, and which of them lead to pruned code alone.
  public class Outcomes
  {
      [Run(true)] public static async Task IfInAsync(bool vip)
      {
          await WorkAsync();
~         if (vip)
              Work();
      }

      [Run(0), Run(1)] public static int LastOperand(int count)
      {
~         if (count > 0 && Work() > 0)
              return 1;
          return 0;
      }

~     [Run(1)] public static int LambdaOnItsLine(int count) => new int[count].Where(each => each > 0).Select(each => each - 1).Sum();

+     [Run(1)] public static int LambdaThatOnlyThrows(int count) => count + new int[0].Sum(int (each) => throw new NotSupportedException());

      [Run] public static int CatchOnItsLine()
      {
~         try { return Work(); } catch (IOException) { return -1; }
      }

      [Run] public static int RethrowOnItsLine()
      {
+         try { return Work(); } catch (IOException) { throw; }
      }

      [Run] public static int MarkedLambdaOnItsLine()
      {
+         Work(); return new int[0].Sum(each => each); // nocover
      }

      [Run(2), Run(3)] public static void CaseWithoutCode(int kind)
      {
~         switch (kind)
          {
              case 1: break;
              case 2: Work(); break;
          }
      }

      [Fails(true)] public static void SkipsWorkBeforeAThrow(bool charged)
      {
~         if (charged)
              Work();
          throw new InvalidOperationException();
      }

      [Run] public static int SkipsWorkBeforeAThrowThatNeverRan()
      {
~         if (Work() > 0)
          {
              var count = Work();
~             if (count > 0)
                  return count;
!             Work();
          }
-         throw new InvalidOperationException();
      }

      [Fails(1), Run(2)] public static void NoMatchSkipsWork(int kind)
      {
~         switch (kind)
          {
              case 1: Work(); break;
              case 2: return;
          }
          throw new InvalidOperationException();
      }

      [Run(1)] public static int SkipsOnlyADecision(int count)
      {
+         if (count > 0)
          {
+             if (count < 9)
                  return count;
          }
-         throw new InvalidOperationException();
      }

      [Run(1)] public static void GuardInALoop(int count)
      {
          foreach (var value in new[] { count })
          {
+             if (value < 0 || value > 9)
-                 throw new ArgumentException();
              Work();
          }
      }
  }
