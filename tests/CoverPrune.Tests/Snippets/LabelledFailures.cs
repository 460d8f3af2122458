  // A labelled jump may skip the return of a failure, or lead to it past the test that proves one.
  public class Results
  {
      [Run] public static int Starts() => 1;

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
