  using System.Diagnostics;
  using static World;

  // Compiled in Debug only.
  public class Asserts
  {
      [Run(1, "a")] public static void Asserted(int count, string name)
      {
+         Debug.Assert(count > 0 && count < 9 && name.Length > 0);
+         Debug.Assert(!(count < 0 || count > 9), "Out of range.");
+         Debug.Assert(name?.Length > 0);
+         Debug.Assert(count > 0, $"Bad: {name ?? "none"}");
~         Debug.Assert(count > 0 || name.Length > 0);
~         Debug.Assert(!(count > 0 && count > 9));
~         Debug.Assert((count > 0 && count < 9) == (name.Length > 0));
~         Debug.Assert(Holds(count > 0 && count < 9));
~         Debug.Assert(count > 0, count > 0 ? "None." : "Tried " + Work());
~         Assert(count > 0 && count < 9);
      }

      [Run(1)] public static void CannotHappen(int count)
      {
+         if (count < 0)
-             Debug.Assert(false, "Negative.");
      }

      private static bool Holds(bool value) => true;

      private static void Assert(bool value) { }
  }
