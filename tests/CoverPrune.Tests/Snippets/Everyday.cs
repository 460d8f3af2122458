  using System.Diagnostics;
  using static World;

  // Shapes that cut across the rules, as applications write them.
  public class Everyday
  {
      private readonly object gate = new();

      [Run("a")] public static int OtherBraces(string name) {
+         if (string.IsNullOrEmpty(name)) {
-             throw new ArgumentException("Empty.");
+         } else if (name.Length > 9 || name[0] == ' ') { throw new ArgumentException("Odd."); }
          return 1;
      }

      [Run(1)] public int InALock(int count)
      {
          lock (gate)
          {
+             if (count < 0)
-                 throw new ArgumentOutOfRangeException(nameof(count));
              return count;
          }
      }

      [Run(1)] public static int InAUsing(int count)
      {
          using var stream = new MemoryStream();
+         if (count < 0)
-         {
-             throw new ArgumentOutOfRangeException(nameof(count));
          }
          return count;
      }

      [Run(1)] public static int InATry(int count)
      {
          try
          {
+             if (count < 0)
-                 throw new ArgumentOutOfRangeException(nameof(count));
              return count;
          }
          finally
          {
              Work();
          }
      }

      [Run(5)] public static int Patterns(object value)
      {
+         if (value is not int count)
-             throw new ArgumentException("Not a number.");
+         if (count is < 0 or > 9)
-             throw new ArgumentOutOfRangeException(nameof(value));
+         if (value is not IComparable { } known || known is string)
-             throw new ArgumentException("Not comparable.");
          return count;
      }

      [Run(1)] public static int NullableValues(int? count)
      {
+         var known = count ?? throw new ArgumentNullException(nameof(count));
+         if (count is null || count < 0)
-             throw new ArgumentOutOfRangeException(nameof(count));
          return known;
      }

+     [Run("a")] public static int NullableAfterAccess(string name) => name?.Length ?? throw new ArgumentNullException(nameof(name));

      [Run("a"), Run("b"), Run("c")] public static int StringSwitch(string kind)
      {
+         switch (kind)
          {
              case "a":
              case "b":
                  return 1;
              case "c":
              {
                  return 2;
              }
              default:
-             {
-                 throw new UnreachableException();
              }
          }
      }

      [Run(1), Run("a")] public static int TypeSwitch(object value)
      {
          Work();
+         var size = value switch
          {
              int count => count,
              string text => text.Length,
-             null => throw new ArgumentNullException(nameof(value)),
-             _ => throw new NotSupportedException(),
          };
          return size;
      }

      [Run("a", Size.Small), Run("a", Size.Large)] public static int SwitchExpressionBehindAGuard(string name, Size size)
      {
+         if (name == null)
-             throw new ArgumentNullException(nameof(name));
+         return size switch
          {
              Size.Small => 1,
              Size.Large => 2,
-             _ => throw new UnreachableException(),
          };
      }

      [Run("a", Size.Small)] public static int MissedArmBehindAGuard(string name, Size size)
      {
+         if (name == null)
-             throw new ArgumentNullException(nameof(name));
*         return size switch
          {
              Size.Small => 1,
!             Size.Large => 2,
-             _ => throw new UnreachableException(),
          };
      }

      [Run(2)] public static Result<int> InALoop(int rounds)
      {
          for (var round = 0; round < rounds; round++)
          {
              var step = Step();
+             if (step.IsSuccess)
                  continue;
-             return step;
          }
          return 1;
      }

      [Run] public static async Task<Result<int>> AsyncSteps()
      {
          try
          {
              var step = await StepAsync().ConfigureAwait(false);
+             if (!step.IsSuccess)
-             {
-                 Trace.TraceWarning(step.Error);
-                 return Result.Fail<int>(step.Error);
              }
              return step.Value;
          }
-         catch (Exception error) when (error is not OperationCanceledException)
-         {
-             return error;
          }
      }

      [Run] public static Result<int> ByPattern(Result<int> step) =>
+         step switch
          {
-             { IsFailure: true } => step,
              _ => Step(),
          };

      [Run] public static Result<int> TheRestByPattern(Result<int> step) =>
+         step switch
          {
              { IsSuccess: true } => Step(),
-             _ => step.ConvertFailure<int>(),
          };

      [Run] public static Result<int> ByKind(Result<int> step) =>
*         step switch
          {
              { IsSuccess: true } => Step(),
!             { Error: "late" } => step,
-             _ => step,
          };

      [Run] public static int Constructs() => new Named("a").Name.Length + new Checked("b").Name.Length;

      [Run] public static async Task<int> Streams()
      {
          var sum = 0;
          await foreach (var value in Values(1))
              sum += value;
          return sum;
      }

      private static async IAsyncEnumerable<int> Values(int count)
      {
+         if (count < 0)
-             throw new ArgumentOutOfRangeException(nameof(count));
          yield return await WorkAsync();
      }
  }

  public class Named(string name)
  {
+     public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));
  }

  public class Checked : Named
  {
      public Checked(string name)
+         : base(name ?? throw new ArgumentNullException(nameof(name)))
      {
      }
  }
