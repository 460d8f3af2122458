  using static World;

  // Pruned from Cobertura alone, where only line hits tell which outcome was missed.
  public class Loaded
  {
      [Run("a", "b", 1)] public static int Shown(string first, string second, int count)
      {
+         if (first == null || second == null)
-             throw new ArgumentException("Both are required.");
+         if (!(count > 0 && count < 9))
-             throw new ArgumentOutOfRangeException(nameof(count));
+         if (count == 2) throw new ArgumentOutOfRangeException(nameof(count));
+         var known = first ?? throw new ArgumentNullException(nameof(first));
+         switch (count)
          {
              case 1:
                  break;
              default:
-                 throw new NotSupportedException();
          }
+         var doubled = count switch
          {
~             1 => first?.Length ?? 2,
-             _ => throw new NotSupportedException(),
          };
+         foreach (var letter in known)
          {
~             if (letter == 'a')
                  return doubled;
          }
-         throw new InvalidOperationException();
      }

      [Run(false, "a")] public static int PartlyShown(bool strict, string name)
      {
*         if (strict && name == null)
-             throw new ArgumentNullException(nameof(name));
*         if (name?.Trim() == null)
-             throw new ArgumentNullException(nameof(name));
~         if (name?.Trim() == null) throw new ArgumentNullException(nameof(name));
          return 1;
      }

      [Fails(-1)] public static int OnlyTheThrowRan(int count)
      {
~         if (count < 0) throw new ArgumentOutOfRangeException(nameof(count));
!         return count;
      }

      [Fails(null)] public static string OnlyTheCoalesceThrew(string name)
      {
~         var known = name ?? throw new ArgumentNullException(nameof(name));
!         return known;
      }

~     [Run("a")] public static string NothingFollows(string name) => name ?? throw new ArgumentNullException(nameof(name));

*     public static int NeverCalled(int count) => count > 0 ? count : throw new ArgumentOutOfRangeException(nameof(count));

      [Run(1)] public static int UnknownDefines(int count)
      {
~         if (count < 0)
!         {
  #if TRACE
!             Work();
  #endif
!             throw new ArgumentOutOfRangeException(nameof(count));
          }
          return count;
      }

      [Run(1)] public static int MayBeCompiledAway(int count)
      {
~         if (count < 0)
!         {
!             System.Diagnostics.Debug.Fail("Negative.");
!             return 0;
          }
          return count;
      }
  }
