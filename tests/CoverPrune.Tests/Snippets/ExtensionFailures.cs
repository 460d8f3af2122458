  // An extension's name says nothing of its receiver, which is an argument like any other.
  public static class Failures
  {
      [Run] public static int Starts() => 1;

      extension<T>(Result<T> result)
      {
          public bool Failed => result.Value is null;
          public bool IsError => result.Error is not null;
          public bool Succeeded => !result.IsFailure;
          public bool IsFaulted => result.Error == "late";
          public bool IsFail { get { return World.Work() > 0; } }
          public string PublicError => "Something went wrong.";
          public Result<string> Text()
          {
*             if (result.IsFailure)
-                 return Result.Fail<string>(result.Error);
              return "fine";
          }
      }

      extension<T>(T value) { public Result<T> ToFailure() => new(value, null); }
      extension(string error) { public Result<T> Failure<T>() => new(default, error); }
      extension(Exception error)
      {
          public string Detail => "Something went wrong.";
          public Result<int> Err() { World.Work(); return error; }
      }

      public static Result<int> Flags(Result<int> a, Result<int> b, Result<int> c, Result<int> d, Result<int> e)
      {
          if (a.Failed)
!             return a;
          if (b.IsFaulted)
!             return b;
          if (c.IsFail)
!             return c;
*         if (d.IsError)
-             return d;
*         if (!e.Succeeded)
-             return e;
          return 0;
      }

      public static Result<int> Redacts(Result<int> result)
      {
          if (result.IsFailure)
!             return Result.Fail<int>(result.PublicError);
          try { return World.Work(); }
          catch (IOException error)
          {
!             return Result.Fail<int>(error.Detail);
          }
          catch (FormatException error)
          {
!             return Failures.Err(error);
          }
      }

      public static Result<int> Passes(Result<string> result)
      {
*         if (result.IsFailure)
-             return result.Error.Failure<int>();
          return 0;
      }

      public static Result<int> Replaces(Result<int> result)
      {
          if (result.IsFailure)
!             return "Something went wrong.".Failure<int>();
          return 0;
      }

      public static Result<Exception> MakesASuccess()
      {
          try { return Result.Ok<Exception>(null); }
          catch (Exception error)
          {
!             return error.ToFailure();
          }
      }
  }
