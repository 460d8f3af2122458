  using static World;

  // Measured by coverlet's own recorder in Release, and loaded from its JSON.
  public class FromCoverlet
  {
~     [Run("a")] public static int SharesACounterWithALambda(string text) => (text ?? throw new ArgumentException("null")).Sum(letter => letter == 'a' ? Work() : 0);

+     [Run("a")] public static int BesideACachedLambda(string text) => (text ?? throw new ArgumentException("null")).Sum(letter => new[] { 1 }.Sum(one => one));

      [Run(1)] public static int SwitchBehindAMarker(int kind)
      {
~         Work(); // nocover
          switch (kind)
          {
              case 1: return 1;
!             default: return 2;
          }
      }

      [Run(1)] public static int SwitchThatThrows(int kind)
      {
+         Work();
          switch (kind)
          {
              case 1: return 1;
-             default: throw new ArgumentException("Unknown.");
          }
      }
  }
