  using static World;

  public class Markers
  {
      [Run(0)] public static void OnTheirOwnLine(int kind)
      {
          // nocover: a whole statement
+         if (kind == 1)
-             Work();
          else
              Work();
+         if (kind < 3)
              Work();
          /* NOCOVER */
          else
-             Work();
+         if (kind == 4)
          // nocover
-         {
-             Work();
-         }
          try
          {
              Work();
          }
          // nocover
-         catch (IOException error) when (error.HResult == 1)
-         {
-             Work();
-         }
+         switch (kind)
          {
              // nocover
              case 5:
-                 Work();
-                 break;
          }
      }

      [Run(0)] public static void BehindCode(int kind)
      {
+         if (kind == 1) Work(); // nocover
+         if (kind == 2) // nocover
-         {
-             Work();
-         }
+         if (kind == 3) // nocover
-             Work();
+         if (kind == 4)
-         { // nocover
-             Work();
-         }
+         if (kind < 5)
              Work();
          else // nocover
-             Work();
+         if (kind == 6)
-         {
-             Work(); Work(); // nocover
-             Console.WriteLine(
-                 Work()); // nocover
-         }
+         switch (kind)
          {
              case 7: // nocover
-                 Work();
-                 break;
          }
          try
          {
              Work();
          }
-         catch (IOException) // nocover
-         {
-             Work();
-         }
      }

      [Run(0)] public static void OnlyWhatIsMarked(int kind)
      {
~         if (kind == 1)
!         {
-             Work(); // nocover
!             Work();
!         }
~         if (kind == 2)
!         {
!             Work();
-         } // nocover
~         if (kind == 3 && // nocover
              Count > 0)
!             Work();
      }

      [Run(true)] public static void AfterAJoin(bool first)
      {
~         if (first)
              Work();
          Work(); // nocover
      }

      [Run(true)] public static int AfterAnEarlyReturn(bool first)
      {
+         if (first)
              return 1;
          // nocover
-         return 2;
      }

      [Run(1)] public static int MarkedSwitch(int kind)
      {
          // nocover
+         switch (kind)
          {
              case 1: return 1;
-             case 2: return 2;
          }
!         return 3;
      }

+     [Run(1)] public static int Arms(int kind) => kind switch
      {
          1 => Work(),
-         2 => Work() + 2, // nocover
          // nocover
-         _ => Work() + 3,
      };

      public static void Ranges()
!     {
!         Work();
          // nocover:start a reason
-         Work();
          // nocover:end
!         Work();
          // NoCover: Start
-         Work();
          // nocover: end
!         Work();
          // nocover: start-up code, and no range
-         Work();
!         Work();
          // dotCover disable
-         Work();
          // dotcover enable
          // dotcover disable next line
-         Work();
!         Work();
          ////ncrunch: no coverage start
-         Work();
          //ncrunch: no coverage end
-         Work(); //ncrunch: no coverage
!         Work();
!     }

      public static void AsInCourtney(int kind)
!     {
*         if (kind == 1)
-         {
              // notest
-             Work();
-             Work();
-         }
!         if (kind == 2)
!         {
!             Work();
-             Work(); // notest
-             Work();
-         }
*         if (kind == 3) // notest
-             Work();
*         switch (kind)
          {
              case 4:
                  // notest
-                 Work();
-                 break;
              // notest
              case 5:
-                 Work();
-                 break;
              default:
!                 Work();
!                 break;
          }
!     }

      public static void NotMarkers()
!     {
!         Console.WriteLine("// nocover");
          // nocoverage
!         Work();
          // see nocover
!         Work();
          /// nocover
!         Work();
          // nocover-like
!         Work();
  #if NEVER
          // nocover
  #endif
!         Work();
          // nocover
!     }

      // nocover
      [Obsolete]
      public static void AboveAttributes()
-     {
-         Work();
-     }

      [Obsolete]
      // nocover
-     public static int BelowAttributes() => Work();

      [Obsolete] // nocover
-     public static int BehindAttributes() => Work();

      public static void BehindAHeader() // nocover
-     {
-         Work();
-     }

      public static int BehindAnArrow() => // nocover
-         Work();

      public static int BeforeAnArrow() // nocover
-         => Work();

      public static int AboveAnArrow()
          // nocover
-         => Work();

      public static int Accessors
      {
!         get => Work();
-         set => Work(); // nocover
      }

      public static int WholeProperty
      { // nocover
-         get => Work();
      }

      public static int[] InAnInitializer()
!     {
!         Work();
-         var all = new[] { // nocover
-             Work() };
!         return all;
!     }

      public static void AllStatementsMarked()
-     {
-         Work(); // nocover
-     }
  }

  // nocover
  public class MarkedType
  {
-     public int One() => Work();
  }

  public class RestOfAType
  {
!     public int One() => Work();
      // notest
-     public int Two() => Work();
  }

  public class Unmarked
  {
!     public int One() => Work();
  }

  // notest
  public class RestOfTheFile
  {
-     public int One() => Work();
  }
