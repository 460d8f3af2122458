  using System.Diagnostics;
  using static World;

  // Compiled in Release only.
  public class Optimized
  {
      [Run(1)] public static int DebugFailIsCompiledAway(int count)
      {
~         if (count < 0)
          {
              Debug.Fail("Negative.");
!             return Work();
          }
          return count;
      }

      [Run(1)] public static int SwitchBehindAMarker(int kind)
      {
          Work(); // nocover
          switch (kind)
          {
              case 1: return 1;
!             default: return 2;
          }
      }
  }
