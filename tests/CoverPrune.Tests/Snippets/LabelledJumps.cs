  // A labelled break or continue leaves an outer statement, and a label that no goto names is no way in.
  using System.Diagnostics.CodeAnalysis;

  public class Searches
  {
      [Run(1), Run(4)]
      public int Find(int wanted)
      {
          var found = 0;
          rows:
          foreach (var row in new[] { new[] { 0, 9 }, [1, 2], [3] })
          {
              foreach (var cell in row)
              {
                  if (cell == 0)
                      continue rows;
                  if (cell == wanted)
                      break rows;
                  found++;
              }
          }
          return found;
      }

      [Run(5)]
      public int NeverLeft(int wanted)
      {
          var found = 0;
          rows: for (var row = 0; row < 2; row++)
          {
              for (var cell = 0; cell < 2; cell++)
              {
~                 if (cell == wanted)
!                     break rows;
~                 if (row == wanted)
!                     continue rows;
                  found++;
              }
          }
          return found;
      }

      [Run(1)]
      public int ThrowsBehindTheLoop(int wanted)
      {
          rows:
+         for (var row = 0; row < 2; row++)
          {
              if (row != wanted)
                  continue rows;
              return World.Work();
          }
-         throw new KeyNotFoundException();
      }

      public void DeadJump(int[] rows, int[] cells)
      {
          rows:
          foreach (var row in rows)
          {
              foreach (var cell in cells)
              {
*                 if (cell < 0)
-                 {
-                     Stop();
-                     break rows;
                  }
                  World.Work();
              }
          }
      }

-     private static void Stop() => throw new IOException();
  }

  public class Results
  {
      public Result<int> SkipsTheExit(int[] jobs, int[] spares)
      {
          jobs:
          foreach (var job in jobs)
          {
              var result = World.Step();
              if (result.IsFailure)
              {
                  foreach (var spare in spares)
                  {
                      if (spare == job)
                          continue jobs;
                  }
!                 return result;
              }
          }
          return 0;
      }

      public Result<int> LeavesFromASwitch(int[] jobs)
      {
          jobs:
          foreach (var job in jobs)
          {
              var result = World.Step();
              if (result.IsFailure)
              {
                  switch (job)
                  {
                      case 1:
                          break jobs;
                  }
!                 return result;
              }
          }
          return 0;
      }

      public Result<int> LeavesTheSwitch(Result<int> result, int[] rows)
      {
          outcome:
          switch (result.IsSuccess)
          {
              case true:
                  foreach (var row in rows)
                      break outcome;
                  return 0;
          }
!         return result;
      }

      public Result<int> GuardBeforeTheLabel(Result<int> result, int[] rows)
      {
          if (result.IsSuccess)
              return 0;
          rows:
*         foreach (var row in rows)
          {
              if (World.Work() > row)
                  break rows;
          }
-         return result;
      }

      public Result<int> AlsoAGoto(Result<int> result, int[] rows)
      {
          if (rows.Length > 3)
              goto rows;
          if (result.IsSuccess)
              return 0;
          rows:
          foreach (var row in rows)
          {
              if (World.Work() > row)
                  break rows;
          }
!         return result;
      }

      public Result<int> LeftWithASuccess(Result<int> result, int[] rows)
      {
          steps:
          while (result.IsSuccess)
          {
              foreach (var row in rows)
              {
                  if (row < 0)
                      break steps;
              }
              result = World.Step();
          }
!         return result;
      }

      public Result<int> OnlySeemsToLeave(Result<int> result, int[] rows)
      {
          if (result.IsSuccess)
          {
              waiting:
              while (true)
              {
                  foreach (var row in rows)
                  {
                      if (World.Work() > row)
                          break waiting;
                  }
              }
          }
!         return result;
      }

      public Result<int> StopsAtTheFirstFailure(Result<int> result, int[] rows)
      {
          rows:
          foreach (var row in rows)
          {
              foreach (var cell in rows)
              {
                  result = World.Step();
                  if (result.IsFailure)
                      break rows;
              }
          }
*         if (result.IsFailure)
-             return result;
          return 0;
      }

      public Result<int> GivesUp(Result<int> result, int[] steps)
      {
          for (var attempt = 0; attempt < 3; attempt++)
          {
              steps:
              foreach (var step in steps)
              {
                  result = World.Step();
                  if (result.IsFailure)
                      break steps;
              }
          }
          if (result.IsFailure)
!             return result;
          return 0;
      }

      public Result<int> OnlyIfThereAreAny(int[] listeners)
      {
          Result<int> result;
          polling:
          while (true)
          {
              result = World.Step();
              if (result.IsFailure)
              {
                  foreach (var listener in listeners)
                      break polling;
              }
          }
!         return result;
      }
  }

  public class Calls
  {
      public void Throw(int kind, int[] rows)
      {
          if (kind == 1)
!             ComesBack(rows);
*         if (kind == 2)
-             Searches(rows);
          if (kind == 3)
!             Spins(rows);
*         if (kind == 4)
-             throw new IOException($"{Position(rows)}");
          World.Work();
      }

      private static int Position(int[] rows)
      {
          var position = 0;
          rows:
          foreach (var row in rows)
          {
              switch (row)
              {
                  case 0: break rows;
              }
              position++;
          }
          return position;
      }

      [DoesNotReturn]
      private static void ComesBack(int[] rows)
      {
          outer:
          while (true)
          {
              foreach (var row in rows)
                  break outer;
              lock (rows) throw new IOException();
          }
      }

      private static void Searches(int[] rows)
      {
          rows:
*         foreach (var row in rows)
          {
              while (true)
                  continue rows;
          }
-         throw new IOException();
      }

      private static void Spins(int[] rows)
      {
          if (rows.Length > 0)
          {
              while (true)
              {
                  inner:
                  foreach (var row in rows)
                      break inner;
              }
          }
          lock (rows) throw new IOException();
      }
  }

  public class Marked
  {
      public void Loops(int[] rows)
      {
          // nocover
-         first:
-         foreach (var row in rows)
-             break first;
!         World.Work();
-         second: // nocover
-         foreach (var row in rows)
-             continue second;
!         World.Work();
      }

      [Run]
      public int Rest()
      {
          rows:
+         for (var row = 0; row < 3; row++)
          {
              if (row == 0)
                  continue rows;
              return World.Work();
          }
-         return World.Work(); // nocover
      }
  }
