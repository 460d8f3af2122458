  using System.Runtime.ExceptionServices;
  using static World;

  public class Rethrows
  {
      [Run] public static void Removed(CancellationToken token)
      {
          try
          {
              Work();
          }
-         catch (FormatException)
-         {
-             throw;
          }
-         catch (IOException error)
-         {
-             var wrapper = new InvalidOperationException("Could not read.", error);
-             throw wrapper;
          }
-         catch (AggregateException error)
-         {
-             ExceptionDispatchInfo.Capture(error.InnerException ?? error).Throw();
-         }
-         catch (OperationCanceledException error) when (token.IsCancellationRequested || error.CancellationToken == token)
-         {
-             throw error;
          }
-         catch (SystemException error) when (error is ArgumentException && !(error is ArgumentNullException other))
-         {
-             throw Wrap(error);
          }
-         catch (Exception error) when (error is not (TimeoutException or KeyNotFoundException))
-         {
-             Console.Error.WriteLine(error);
-             throw;
          }
      }

      [Run] public static int Kept(IDisposable resource)
      {
          try
          {
              return Work();
          }
!         catch (FormatException)
!         {
!             resource.Dispose();
!             throw;
          }
!         catch (TimeoutException)
!         {
!             return 0;
          }
!         catch (KeyNotFoundException error)
!         {
!             Console.Error.WriteLine(error);
!         }
!         catch (ArgumentException error)
!         {
!             error = new ArgumentException("Another.");
!             throw error;
          }
*         catch (IOException error) when (error.HResult == 17)
-         {
-             throw;
          }
*         catch (SystemException error) when (error.InnerException is IOException)
-         {
-             throw;
          }
*         catch (Exception error) when (error is AggregateException { InnerExceptions.Count: 1 })
-         {
-             throw;
          }
*         catch (Exception) when (Work() > 0)
-         {
-             throw;
          }
          return 1;
      }

      [Run(false), Fails(true)] public static async Task AwaitsInACatch(bool fail)
      {
          try
          {
              await Attempt(fail);
          }
          catch (IOException error) when (error.HResult != 0)
          {
              await WorkAsync();
              throw;
          }
      }

      [Run(false), Fails(true)] public static async Task AwaitsInAFinally(bool fail)
      {
          try
          {
              await Attempt(fail);
          }
          finally
          {
              await WorkAsync();
          }
      }

      private static Task Attempt(bool fail) => fail ? throw new IOException() : Task.CompletedTask;

-     private static Exception Wrap(Exception error) => new InvalidOperationException("Wrapped.", error);
  }
