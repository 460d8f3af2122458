  using System.Diagnostics;
  using static World;

  public class Throws
  {
      [Run("a")] public static int Guard(string name)
      {
+         if (name is null)
-         {
-             throw new ArgumentNullException(nameof(name));
          }
          return name.Length;
      }

      [Fails(null)] public static int OnlyTheThrowIsTested(string name)
      {
~         if (name is null)
              throw new ArgumentNullException(nameof(name));
!         return name.Length;
      }

      [Run("a", "b", 1)] public static int AnyOfThree(string first, string second, int count)
      {
+         if (first == null || second == null || count < 0) throw new ArgumentException("All are required.");
          return count;
      }

      [Run("a", "b"), Fails("a", null)] public static int OneWayInIsTested(string first, string second)
      {
+         if (first == null || second == null)
              throw new ArgumentException("Both are required.");
          return 1;
      }

      [Run(false, 1)] public static int BothMustHold(bool strict, int count)
      {
*         if (strict && count < 0)
-             throw new ArgumentOutOfRangeException(nameof(count));
          return count;
      }

      [Run(1, 1)] public static int Negated(int low, int high)
      {
+         if (!(low > 0 && high > 0))
-             throw new ArgumentOutOfRangeException(nameof(low));
          return low;
      }

      [Run(1)] public static int InTheElse(int count)
      {
+         if (count > 0)
              return count;
          else
-             throw new ArgumentOutOfRangeException(nameof(count));
      }

      [Run("a")] public static int ThroughANullConditional(string name)
      {
+         if (name?.Trim() == null)
-             throw new ArgumentNullException(nameof(name));
          return 1;
      }

      [Fails(false)] public static void WorksOnTheWay(bool ready)
      {
*         if (ready && Work() > 0)
-             throw new InvalidOperationException("Too early.");
          throw new InvalidOperationException("Too late.");
      }

      [Fails(true, true)] public static void AssignsOnTheWay(bool outer, bool inner)
      {
          var code = 0;
~         if (outer)
~             code = inner ? 1 : 2;
          throw new InvalidOperationException($"{code}");
      }

      [Run(true, true)] public static int PastABrace(bool outer, bool inner)
      {
+         if (outer)
          {
+             if (inner)
                  return 1;
          }
-         throw new InvalidOperationException("Neither.");
      }

+     [Run("a")] public static string Coalesce(string name) => name ?? throw new ArgumentNullException(nameof(name));

~     [Fails(null)] public static string CoalesceFailed(string name) => name ?? throw new ArgumentNullException(nameof(name));

*     [Run("a", "b")] public static string CoalesceTwice(string first, string second) => first ?? second ?? throw new ArgumentNullException(nameof(second));

+     [Run("a")] public static string CoalesceAfterAccess(string name) => name?.Trim() ?? throw new ArgumentNullException(nameof(name));

+     [Run("a")] public static string MadeElsewhere(string name) => name ?? throw Missing();

+     [Run("a")] public static string Qualified(string name) => name ?? throw new System.IO.IOException();

-     private static Exception Missing() => new KeyNotFoundException();

+     [Run(1)] public static int Conditional(int count) => count > 0 ? count : throw new ArgumentOutOfRangeException(nameof(count), count == 0 ? "zero" : "negative");

*     [Run("a", false)] public static int SharesALine(string name, bool twice) => (name ?? throw new ArgumentNullException(nameof(name))).Length * (twice ? 2 : 1);

+     [Run("a")] public static int InALambda(string text) => new[] { text }.Sum(name => (name ?? throw new ArgumentException("null")).Length);

*     [Run("a")] public static int BesideALambdaThatDecides(string text) => (text ?? throw new ArgumentException("null")).Sum(letter => letter == 'a' ? Work() : 0);

      [Run("a")] public static async Task<int> InAnAsyncMethod(string name)
      {
          await Task.Yield();
+         var known = name ?? throw new ArgumentNullException(nameof(name));
+         if (await WorkAsync() < 0 || known.Length > 9)
-             throw new InvalidOperationException("Negative.");
          return 1;
      }

      [Run] public static int Iterates() => InAnIterator(1).Sum();

      private static IEnumerable<int> InAnIterator(int count)
      {
+         if (count < 0)
-             throw new ArgumentOutOfRangeException(nameof(count));
          yield return count;
      }

      [Run(Size.Small), Run(Size.Medium), Run(Size.Large)] public static int Switch(Size size)
      {
+         switch (size)
          {
              case Size.Small: return 1;
              case Size.Medium: return 2;
              case Size.Large: return 3;
-             default: throw new UnreachableException();
          }
      }

      [Run(Size.Medium)] public static int SwitchStartsWithAThrow(Size size)
      {
*         switch (size)
          {
              case Size.Small:
-                 throw new NotSupportedException();
              case Size.Medium:
                  return 2;
              default:
!                 return 3;
          }
      }

      [Run("a", 1)] public static int SwitchBehindAGuard(string name, int kind)
      {
+         if (name == null)
-             throw new ArgumentNullException(nameof(name));
~         switch (kind)
          {
              case 1: return 1;
!             case 2: return 2;
              case 3:
!             default: return 3;
          }
      }

      [Run(1)] public static int CaseWithAFilter(object value)
      {
+         switch (value)
          {
*             case string text when text.Length > 3: throw new ArgumentException("Too long.");
              default: return 1;
          }
      }

+     [Run(Size.Small), Run(Size.Large)] public static int SwitchExpression(Size size) => size switch
      {
          Size.Small => 1,
-         Size.Medium => throw new NotSupportedException(),
          Size.Large => 3,
-         _ => throw new UnreachableException(),
      };

+     [Run(Size.Small), Run(Size.Medium), Run(Size.Large)] public static int CompilersArm(Size size) => size switch
      {
          Size.Small => 1,
          Size.Medium => 2,
          Size.Large => 3,
      };

*     [Run(Size.Small)] public static int MissesARealArm(Size size) => size switch
      {
          Size.Small => 1,
          Size.Large => 3,
      };

      public static int NeverCalledOnOneLine(int count)
!     {
*         if (count < 0) throw new ArgumentOutOfRangeException(nameof(count));
!         return count;
!     }

-     public static void Stub() => throw new NotImplementedException();

      public static void StubWithABlock()
-     {
-         throw new NotImplementedException();
      }

-     public int OnlyThrows { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

!     public int HalfThrows { get => Count; set => throw new NotSupportedException(); }

      public static Func<int> LambdaThatOnlyThrows(bool wanted) =>
!         Keep(
-             () => throw new NotSupportedException());

      private static Func<int> Keep(Func<int> work) => work;

!     public static void CountsAsItThrows() => throw new InvalidOperationException($"Attempt {++Count}");

      [Run(1)] public static int UnderADefine(int count)
      {
  #if TRACE
+         if (count < 0)
-             throw new ArgumentOutOfRangeException(nameof(count));
  #endif
          return count;
      }
  }

  public class Retired : Exception
  {
-     public Retired() => throw new NotSupportedException();

!     public Retired(int code) : base($"{Work()}")
-     {
-         throw new NotSupportedException();
      }
  }
