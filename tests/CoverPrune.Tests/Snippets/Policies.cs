  // Returns and rethrows that look like passing an error on, and decide something.
  public record ParseError(string Code, string Message);

  public class Checked(IEnumerable<string> errors)
  {
      public IEnumerable<string> Errors { get; } = errors;
      public bool HasErrors => Errors.Any();
      public static Checked Fail(IEnumerable<string> errors) => new([.. errors]);
      public static Checked Fail(string error) => new([error]);
  }

  public class Redacting
  {
      private static string Hide(string text) => "Sorry.";

      public Checked Of(Checked a, Checked b, Checked c, Checked d, Checked e, Checked f)
      {
          if (a.HasErrors)
!             return Checked.Fail(a.Errors.Select(Hide));
          if (b.HasErrors)
!             return Checked.Fail(b.Errors.Select(text => text.Length > 9 ? "Long." : text));
          if (c.HasErrors)
!             return Checked.Fail(c.Errors.Select(_ => "Sorry."));
          if (d.HasErrors)
!             return Checked.Fail(d.Errors.First());
*         if (e.HasErrors)
-             return Checked.Fail(e.Errors.Select(text => $"Inner: {text}"));
*         if (f.HasErrors)
-             return f;
          return new([]);
      }

      public ParseError Of(ParseError a, ParseError b, ParseError c, ParseError d)
      {
          if (a is not null)
!             return new ParseError(a.Code, "Something went wrong.");
          if (b is not null)
!             return new ParseError("size", $"{b.Message.Length} letters");
*         if (c is not null)
-             return new ParseError(c.Code, $"Inner: {c.Message}");
*         if (d is not null)
-             return d;
          return null;
      }
  }

  public class Retrying(int limit)
  {
      private int attempts;

      public Result<int> ByKindAndCount()
      {
          for (var attempt = 1; ; attempt++)
          {
              var step = World.Step();
              if (step.IsSuccess)
                  return 1;
              if (step.Error == "busy" && attempt < 3)
                  continue;
!             return step;
          }
      }

      public Result<int> ByAField()
      {
          while (true)
          {
              var step = World.Step();
              if (step.IsSuccess)
                  return 1;
              if (step.Error.Length < attempts)
                  continue;
!             return step;
          }
      }

      public Result<int> BehindTheLoop()
      {
          Result<int> step;
          do
              step = World.Step();
          while (step.IsFailure && ++attempts < limit);
          if (step.IsFailure)
!             return step;
          return 1;
      }

      public Result<int> InAFilter()
      {
          while (true)
          {
              try
              {
                  return World.Work();
              }
              catch (IOException) when (++attempts < limit)
              {
              }
              catch (IOException error)
              {
!                 return error;
              }
          }
      }

      public Result<int> OnlyIfAsked(Result<int> step, bool failFast)
      {
          if (failFast)
          {
              if (step.IsFailure)
!                 return step;
          }
          return 1;
      }
  }

  public class Breaker(Result<int> given)
  {
      private readonly Result<int> fixedResult = given;
      private Exception openedBy;
      private Result<int> last;

      public Result<int> Call()
      {
          if (openedBy is not null)
!             return openedBy;
          if (last.IsFailure)
!             return last;
*         if (fixedResult.IsFailure)
-             return fixedResult;
          return last = World.Step();
      }

      public void Open(Exception error) => openedBy = error;
  }

  public class Job { public bool IsFailed { get; set; } public string Error { get; set; } }
  public record Delivery(bool IsFailed, string Reason);
  public class Answer { public bool Success { get; set; } public string Message { get; set; } public int Data { get; set; } }

  public abstract record Union<T>
  {
      public sealed record Done(T Value) : Union<T>;
      public sealed record Failure(ParseError Error) : Union<T>;
  }

  public class Shapes
  {
      public Job Find(Job job)
      {
          if (job.IsFailed)
!             return job;
          return null;
      }

      public Delivery Find(Delivery delivery)
      {
          if (delivery.IsFailed)
!             return delivery;
          return null;
      }

      public Answer Pass(Answer answer)
      {
*         if (!answer.Success)
-             return answer;
          return new();
      }

      public Union<string> Pass(Union<int> union)
      {
*         if (union is Union<int>.Failure failed)
-             return new Union<string>.Failure(failed.Error);
          return new Union<string>.Done("");
      }
  }

  public class Shielding
  {
      public int FromASwallowingOne()
      {
          try
          {
              return World.Work();
          }
          catch (OperationCanceledException)
          {
!             throw;
          }
          catch (Exception)
          {
              return 0;
          }
      }

      public int FromNoOne()
      {
          try
          {
              return World.Work();
          }
-         catch (OperationCanceledException)
-         {
-             throw;
          }
          catch (IOException)
          {
              return 0;
          }
      }
  }

  public class Trying(Dictionary<string, int> values)
  {
      public bool TryLookUp(string key, out int value) => values.TryGetValue(key, out value);
      public bool TryThrough(string key) => TryOwn(key);
      public bool TryShort(string key) => key != null && key.Length < 3;
      public virtual bool TryVirtual(string key) => false;

      public bool TryOwn(string key)
      {
          if (key is null)
              return false;
          return true;
      }

      public static bool TryNumber(string key) => int.TryParse(key, out _);
      public static bool TryIn(HashSet<string> keys) => keys.Contains("a");
      public static bool TryInAll() => TryIn([]);
      public static bool TryLate(dynamic keys) => keys.Has();

      public bool TryAll(string key)
      {
*         if (!TryNumber(key))
-             return false;
          if (!TryInAll())
!             return false;
          if (!TryLate((object)key))
!             return false;
          if (!TryLookUp(key, out _))
!             return false;
          if (!TryVirtual(key))
!             return false;
*         if (!TryThrough(key))
-             return false;
*         if (!TryShort(key))
-             return false;
          return true;
      }
  }

  public class Kinds(Result<int> given)
  {
      private static int tolerance;

      private Result<int> Latest => given;

      public Result<int> AgainstAParameter(Result<int> step, int limit)
      {
          if (step.IsSuccess)
              return 1;
          if (step.Error.Length < limit)
              return 0;
!         return step;
      }

      public Result<int> AgainstASetting(Result<int> step)
      {
          if (step.IsSuccess)
              return 1;
          if (step.Error.Length < tolerance)
              return 0;
!         return step;
      }

      public Result<int> AgainstTheClock(Result<int> step)
      {
          if (step.IsSuccess)
              return 1;
          if (step.Error.Length < DateTime.UtcNow.Hour)
              return 0;
!         return step;
      }

      public Result<int> AgainstConstants(Result<int> step)
      {
          const int Short = 3;
          if (step.IsSuccess)
              return 1;
*         if (step.Error.Length < Short || step.Error.Any(letter => char.IsDigit(letter)) || step.Error == string.Empty)
              return 0;
-         return step;
      }

      public Result<int> FromAGetter()
      {
          if (Latest.IsFailure)
!             return Latest;
          return 1;
      }
  }

  public static class Shared
  {
      private static readonly Result<int> Last = Result.Fail<int>("");

      public static Result<int> Of(Result<int> a, Result<int> b)
      {
          if (a.IsFailure)
!             return Fail(a.Error);
*         if (b.IsFailure)
-             return Failure(b.Error);
          return 1;
      }

      private static Result<int> Failure(string error) => new IOException(error);

      private static Result<int> Fail(string error)
      {
          var last = Last;
          last.Error = error;
          return last;
      }
  }
