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
