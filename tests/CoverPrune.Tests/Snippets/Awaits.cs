  // These tags hold with state machines, and where .NET 11 runs the methods without one.
  using static World;

  public class Awaits
  {
      [Run(1), Run(9)]
      public static async Task<int> CleansUp(int count)
      {
          await using var stream = new MemoryStream();
          try
          {
              await Task.Yield();
              if (count > 3)
                  return await WorkAsync();
          }
          finally
          {
              await stream.FlushAsync();
          }
          return count;
      }

      [Run(1)]
      public static async Task<int> OneWay(int count)
      {
          await Task.Yield();
~         if (await WorkAsync() > 0 && count > 3)
!             await Task.Delay(1);
          return count;
      }

      [Fails]
      public static async Task NeverComesBack()
      {
          await Task.FromException(new IOException());
!         Work();
!     }

      [Run]
      public static async Task Rethrows()
      {
          try
          {
              await WorkAsync().ConfigureAwait(false);
          }
-         catch (IOException)
-         {
-             throw;
          }
!         catch (FormatException)
!         {
!             await WorkAsync();
!             throw;
          }
      }

      [Run]
      public static async Task<Result<int>> PassesOn()
      {
          var result = await StepAsync();
+         if (result.IsFailure)
-             return result;
          return await StepAsync();
      }

      [Run]
      public static async Task<int> GoesThrough()
      {
          var sum = 0;
          await foreach (var item in ItemsAsync())
              sum += await Twice(item);
          return sum;

          static async ValueTask<int> Twice(int item) { await Task.Yield(); return 2 * item; }
      }

      [Run]
      public static async Task NeverCalled()
      {
~         Func<Task> later = async () => await WorkAsync();
          await Task.Yield();
      }

      [Run]
      public static void FailsLater()
      {
          _ = FailAsync();
          Work();
      }

      private static async Task FailAsync() => throw new IOException();

      private static async IAsyncEnumerable<int> ItemsAsync()
      {
          await Task.Yield();
          yield return 1;
      }
  }
